import numpy as np
import pytest
from hypothesis import given

import burnin as bi
from tests.strategies import bathtubs, lifetimes, time_units


@given(bathtubs, bathtubs, time_units)
def test_bathtubs_in_series_are_flat_where_both_are(first, second, unit):
    starts, ends = zip(first.breakpoints, second.breakpoints, strict=True)
    found = bi.change_points(bi.Series([first, second]).time_scaled(1 / unit))
    assert found == pytest.approx((max(starts) * unit, min(ends) * unit), rel=1e-9, abs=0)


@given(lifetimes)
def test_the_hazard_never_falls_after_the_first_wear_out_point(life):
    first, second = bi.wear_out_points(life)
    assert 0 <= first <= second
    if first < np.inf:
        rates = life.hazard(first * (1 + 1e-6) + np.geomspace(1e-6, 100, 2000))
        assert (rates[1:] >= rates[:-1] * (1 - 1e-7)).all()


@given(lifetimes, time_units)
def test_wear_out_points_stretch_with_the_unit_of_time(life, unit):
    expected = [age * unit for age in bi.wear_out_points(life)]
    found = bi.wear_out_points(life.time_scaled(1 / unit))
    assert found == pytest.approx(expected, rel=2e-6, abs=0)
