import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import burnin as bi
from tests.strategies import bathtubs, lifetimes, log_uniform, shares, time_units

prices = st.one_of(log_uniform(0.01, 100), st.just(0.0))
costs = st.builds(
    bi.Costs,
    major=prices,
    minor=prices,
    setup=prices.map(lambda price: price / 100),
    per_time=prices,
    repair=prices,
    field=log_uniform(1, 1000),
)
periods = log_uniform(0.05, 5)
failure_free = st.one_of(st.builds(bi.Renewing, periods), st.builds(bi.NonRenewing, periods))
rebates = st.builds(
    bi.Rebate, periods, log_uniform(100, 1000), shares, shares | st.sampled_from([0, 1]), prices
)


@st.composite
def problems(draw, lives=lifetimes, warranties=failure_free | rebates):
    major = draw(lives | st.none())
    minor = draw(lives if major is None else lives | st.none())
    warranty = draw(warranties)
    assume(major is None or major.cumulative_hazard(warranty.period) < 30)
    return bi.WarrantyCost(major, minor, draw(costs), warranty)


@given(problems())
def test_no_time_on_a_dense_grid_beats_the_plan(problem):
    plan = problem.solve()
    life = problem.major or problem.minor
    count = 15 if isinstance(problem.warranty, bi.NonRenewing) else 150
    times = life.inverse_cumulative_hazard(np.geomspace(1e-4, 8, count))
    times = np.append(times, plan.time * np.array([0.9, 0.999, 1.001, 1.1]))
    least = problem.objective(times[np.isfinite(times)]).min()
    assert plan.value <= min(least, plan.baseline) + 1e-6 * abs(least) + 1e-12
    assert plan.value == pytest.approx(problem.objective(plan.time), rel=1e-9)


@given(problems(), time_units)
def test_rescaling_time_rescales_the_plan(problem, unit):
    major, minor = (life and life.time_scaled(1 / unit) for life in (problem.major, problem.minor))
    scaled = bi.WarrantyCost(
        major,
        minor,
        replace(problem.costs, per_time=problem.costs.per_time / unit),
        replace(problem.warranty, period=problem.warranty.period * unit),
    ).solve()
    plan = problem.solve()
    assert scaled.verdict == plan.verdict
    assert scaled.value == pytest.approx(plan.value, rel=1e-6)
    assert scaled.time / unit == pytest.approx(plan.time, rel=1e-5)


@given(problems(bathtubs, failure_free))
def test_theorem_1_holds_when_there_is_no_set_up_cost(problem):
    problem = replace(problem, costs=replace(problem.costs, setup=0))
    plan = problem.solve()
    lives = [life for life in (problem.major, problem.minor) if life is not None]
    assert plan.time <= max(life.breakpoints[0] for life in lives)
    if problem.falling_cost_condition().holds:
        assert plan.verdict == "burn-in"
        assert abs(problem.slope(plan.time)) <= 1e-5 * abs(problem.slope(0))


@given(problems(warranties=failure_free))
def test_burn_in_never_pays_without_a_field_cost(problem):
    assert replace(problem, costs=replace(problem.costs, field=0)).solve().verdict == "none"


@given(problems())
def test_the_manufacturing_cost_never_falls(problem):
    made = problem.manufacturing_cost([0, *np.geomspace(1e-3, 10, 20), math.inf])
    assert (made[1:] >= made[:-1] * (1 - 1e-9)).all()


@given(st.lists(bathtubs, min_size=2, max_size=4))
def test_lemma_2_holds_when_the_flat_parts_overlap(items):
    starts, ends = zip(*(item.breakpoints for item in items), strict=True)
    assert bi.change_points(bi.Series(items)) == pytest.approx((max(starts), min(ends)))
