import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import burnin as bi
from burnin.numerics.search import TIE
from tests.strategies import bathtubs, lifetimes, log_uniform, scales, shares, time_units

SLACK = 1 + 1e-6


def drifting(start, end, rate):
    return lambda t: end + (start - end) * np.exp(-rate * t)


probabilities = st.one_of(shares, st.builds(drifting, shares, shares, scales))


@given(lifetimes, probabilities)
def test_no_time_beats_the_plan_and_theorem_1_holds(life, probability):
    problem = bi.CatastrophicLife(life, probability)
    plan = problem.solve()
    assert problem.objective(np.geomspace(1e-6, 300, 1500)).max() <= plan.value * (1 + 1e-8)
    assert plan.time <= problem.upper_bound() * SLACK
    if problem.improves_at_once() and plan.time == 0:
        assert problem.objective(np.geomspace(1e-30, 1, 300)).max() <= plan.value * (1 + TIE)


@given(lifetimes, shares, shares, scales, time_units)
def test_rescaling_time_rescales_the_plan(life, start, end, rate, unit):
    plan = bi.CatastrophicLife(life, drifting(start, end, rate)).solve()
    scaled = bi.CatastrophicLife(life.time_scaled(1 / unit), drifting(start, end, rate / unit))
    other = scaled.solve()
    assert other.verdict == plan.verdict
    assert other.time / unit == pytest.approx(plan.time, rel=1e-6)
    assert other.value / unit == pytest.approx(plan.value, rel=1e-8)
    assert other.pass_fraction == pytest.approx(plan.pass_fraction, rel=1e-4)


@given(bathtubs, shares, scales)
def test_corollary_1(life, depth, turn):
    problem = bi.CatastrophicLife(life, lambda t: 1 - depth / (1 + (t - turn) ** 2))
    assert problem.bathtub_bound() == pytest.approx(max(life.breakpoints[0], turn), rel=1e-6)
    assert problem.solve().time <= problem.bathtub_bound() * SLACK


@given(log_uniform(0.1, 10), shares, log_uniform(1.5, 10), shares)
def test_theorem_2(height, ceiling, end, probability):
    pieces = {0: lambda t: 1 + height * (1 - t) ** 2, 1: 1, end: 1 + ceiling * height}
    problem = bi.CatastrophicLife(bi.Piecewise(pieces), probability)
    assert problem.lower_bound() == pytest.approx(1 - np.sqrt(ceiling), rel=1e-8)
    assert problem.lower_bound() <= problem.solve().time <= 1


@given(scales, shares, shares, scales)
def test_corollary_2(rate, start, end, speed):
    plan = bi.CatastrophicLife(bi.Exponential(rate), drifting(start, end, speed)).solve()
    assert plan.verdict == ("forever" if end < start else "none")
