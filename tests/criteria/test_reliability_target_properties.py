import numpy as np
import pytest
from hypothesis import given

import burnin as bi
from tests.strategies import lifetimes, log_uniform, scales, shares, time_units

TIMES = np.append(0, np.geomspace(1e-6, 300, 1500))


@given(lifetimes, scales, shares)
def test_no_time_beats_the_plan(life, mission, target):
    problem = bi.ReliabilityTarget(life, mission, target)
    plan, values = problem.solve(), problem.objective(TIMES)
    if plan.verdict == "unreachable":
        assert values.max() < target
        assert values.max() <= plan.value * (1 + 1e-7)
    else:
        assert plan.value >= target * (1 - 1e-14)
        assert (values[plan.time * (1 - 1e-6) > TIMES] < target).all()


@given(lifetimes, scales, shares, time_units)
def test_rescaling_time_rescales_the_plan(life, mission, target, unit):
    plan = bi.ReliabilityTarget(life, mission, target).solve()
    other = bi.ReliabilityTarget(life.time_scaled(1 / unit), mission * unit, target).solve()
    assert other.verdict == plan.verdict
    assert other.time / unit == pytest.approx(plan.time, rel=1e-6)
    assert other.value == pytest.approx(plan.value, rel=1e-8)


@given(log_uniform(0.2, 5), scales, shares)
def test_burn_in_helps_a_weibull_exactly_when_its_shape_is_below_1(shape, scale, share):
    problem = bi.ReliabilityTarget(bi.Weibull(shape, scale), share * scale, 1)
    assert problem.solve().time == (np.inf if shape < 1 else 0)
