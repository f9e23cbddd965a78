import numpy as np
import pytest

import burnin as bi
from burnin.simulation.minimal_repair import count_failures


def test_each_unit_can_have_its_own_end():
    ends = np.repeat([1.0, 2.0, 3.0], 20_000)
    counts = count_failures(bi.Weibull(2, 1), 1.0, ends, ends.size, np.random.default_rng(1))
    assert counts.reshape(3, -1).mean(axis=1) == pytest.approx([0, 3, 8], rel=0.015)


def test_no_units_have_no_counts():
    assert count_failures(bi.Exponential(1), 0.0, 1e9, 0, np.random.default_rng(1)).size == 0
