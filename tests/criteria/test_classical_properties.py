import numpy as np
import pytest
from hypothesis import given

import burnin as bi
from tests.strategies import bathtubs, lifetimes, log_uniform, shares, time_units

TIMES = np.append(0, np.geomspace(1e-6, 300, 600))
targets = log_uniform(0.01, 10)


@given(lifetimes, shares)
def test_no_time_gives_a_longer_life_than_the_plan(life, fraction):
    for problem in (bi.MeanResidualLife(life), bi.PercentileLife(life, fraction)):
        plan = problem.solve()
        assert problem.objective(TIMES).max() <= plan.value * (1 + 1e-7)
        assert problem.objective(plan.time) == pytest.approx(plan.value, rel=1e-7)


@given(lifetimes, shares, shares)
def test_a_percentile_is_the_quantile_of_the_remaining_life(life, fraction, used):
    time = life.ppf(used * life.cdf(np.inf))
    found = bi.PercentileLife(life, fraction).objective(time)
    assert found == pytest.approx(life.after(time).ppf(fraction), rel=1e-7)


@given(lifetimes, targets)
def test_no_shorter_time_meets_a_hazard_target(life, target):
    plan, hazards = bi.HazardTarget(life, target).solve(), life.hazard(TIMES)
    if plan.verdict == "unreachable":
        # A hazard may also get there only at an age beyond floating point.
        lowest = life.hazard(1e290) if plan.time == np.inf else plan.value
        assert lowest >= target * (1 - 1e-9)
        assert hazards.min() > target * (1 - 1e-9)
        assert hazards.min() >= plan.value * (1 - 1e-7)
    else:
        assert plan.value <= target * (1 + 1e-13)
        assert (hazards[plan.time * (1 - 1e-6) > TIMES] > target).all()


@given(bathtubs, shares, targets, time_units)
def test_on_a_bathtub_burn_in_ends_by_the_first_change_point(life, fraction, target, unit):
    def times(life, target):
        problems = bi.MeanResidualLife(life), bi.PercentileLife(life, fraction)
        return np.array([each.solve().time for each in (*problems, bi.HazardTarget(life, target))])

    best = times(life, target)
    assert (best <= life.breakpoints[0] * (1 + 1e-9)).all()
    assert times(life.time_scaled(1 / unit), target / unit) / unit == pytest.approx(best, rel=1e-5)
