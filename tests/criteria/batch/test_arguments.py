"""Bad input to the batch criterion, and the shapes of its answers."""

import math
import pickle

import numpy as np
import pytest
from scipy import stats

import burnin as bi
from burnin.papers import menezes

LIFE = bi.Exponential(1)
UNIT = bi.Unit(LIFE, LIFE)
IMMORTAL = bi.LimitedFailure(LIFE, 0.5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1.0, LIFE), "stressed must be a lifetime"),
        ((LIFE, None), "field must be a lifetime"),
        ((LIFE, LIFE, 0), "count must be a whole number, 1 or more"),
        ((LIFE, LIFE, 1.5), "count must be a whole number"),
        ((LIFE, IMMORTAL), "field must have a finite mean life"),
        ((LIFE, bi.from_scipy(stats.lomax(1))), "field must have a finite mean life"),
    ],
)
def test_bad_unit(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        bi.Unit(*arguments)


MIXED = menezes.board(0.1, 2).field
MILDER = {
    "swapped": (bi.Weibull(2, 2), bi.Weibull(2, 1)),
    "slightly": (MIXED.hazard_scaled(0.9999), MIXED),
    "at first": (bi.Piecewise({0: 0.5, 0.001: 2}), LIFE),
    "never failing": (IMMORTAL, LIFE),
    "outliving the field": (LIFE, bi.from_scipy(stats.uniform(0, 3))),
    "in nanoseconds": (bi.Exponential(1e9), bi.Exponential(2e9)),
}


@pytest.mark.parametrize("name", MILDER)
def test_a_burn_in_milder_than_use_is_refused(name):
    with pytest.raises(bi.InputError, match="assumes that burn-in is at least as harsh as use"):
        bi.Unit(*MILDER[name])


def test_the_refusal_says_where_burn_in_is_milder():
    with pytest.raises(bi.InputError, match=r"likelier at age 3\."):
        bi.Unit(bi.Piecewise({0: 0, 3: 9}), LIFE)


def test_an_oven_that_ages_units_faster_is_allowed():
    # Once the weak have gone, this hazard dips below the field's, which is still falling.
    other = menezes.board(0.4, 0.5).field
    units = [bi.Unit(life.time_scaled(3), life) for life in (MIXED, other)]
    problem = bi.BatchStopping(units, 1, 1, 1, 20)
    plan = problem.solve()
    estimate = bi.simulate(problem, plan, 200_000, rng=0)
    assert abs(estimate.mean - plan.value) < 4 * estimate.standard_error
    assert plan.value <= problem.objective(np.geomspace(0.01, 500, 300)).min()
    assert problem.bounds()[0] <= plan.value


def test_there_are_no_bounds_if_waiting_in_the_oven_raises_the_reward():
    unit = bi.Unit(bi.Piecewise({0: 3, 1: 0, 2: 0.01}), bi.Piecewise({0: 1, 2: 0.01}))
    with pytest.raises(bi.InputError, match="bounds assume"):
        bi.BatchStopping([unit], 1, 1, 1, 20).bounds()


@pytest.mark.parametrize(
    ("stressed", "field"),
    [(bi.Gamma(1, 1), LIFE), (LIFE, bi.Weibull(2, 10))],
    ids=["equal but for rounding", "milder only when none is left"],
)
def test_a_shortfall_that_touches_no_unit_is_allowed(stressed, field):
    plan = bi.BatchStopping([bi.Unit(stressed, field)], 1, 0.1, 1, 2).solve()
    assert plan.value == pytest.approx(2 / (0.1 + field.mean()))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([], 1, 1, 1, 2), "units must be a list"),
        (([LIFE], 1, 1, 1, 2), "units must be a list"),
        ((3, 1, 1, 1, 2), "units must be a list"),
        (([UNIT], 0, 1, 1, 2), "reward_rate"),
        (([UNIT], 1, -1, 1, 2), "bonus"),
        (([UNIT], 1, 1, -1, 2), "burn_in_failure_cost"),
        (([UNIT], 1, 1, 1, math.nan), "field_failure_cost"),
        (([UNIT], 1, 1, 3, 2), "assumes that a failure is dearer in the field"),
        (([UNIT], 1, 0, 0, 2), "cannot both be 0"),
    ],
)
def test_bad_problem(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        bi.BatchStopping(*arguments)


@pytest.mark.parametrize(
    ("method", "arguments", "name"),
    [
        ("objective", (-1,), "time"),
        ("solve", (-1,), "watch_from"),
        ("solve", ([1, 2],), "watch_from"),
        ("look_ahead", (math.nan,), "watch_from"),
        ("drift", (-1, 0), "ratio"),
        ("drift", (1, math.inf), "time"),
        ("is_monotone", ("x",), "ratio"),
    ],
)
def test_bad_question(method, arguments, name):
    with pytest.raises(bi.InputError, match=f"^{name} must"):
        getattr(menezes.mixed_batch(), method)(*arguments)


@pytest.fixture(scope="module")
def plan():
    return menezes.mixed_batch(2).solve()


@pytest.mark.parametrize(
    ("time", "survivors", "message"),
    [
        (-1, [1, 1], "time must be 0 or more"),
        (math.nan, [1, 1], "time must be 0 or more"),
        ([1, 2], [1, 1], "time must be one number"),
        (1, [1], "one count for each of the 2 entries"),
        (1, 2, "one count for each of the 2 entries"),
        (1, "11", "survivors must be a number"),
        (1, [1, 3], r"survivors\[1\] must be at most 2"),
        (1, [-1, 1], r"survivors\[0\] must be a whole number"),
        (1, [0.5, 1], r"survivors\[0\] must be a whole number"),
    ],
)
def test_bad_state(plan, time, survivors, message):
    with pytest.raises(bi.InputError, match=message):
        plan.should_stop(time, survivors)


def test_a_plan_stops_at_its_own_time(plan):
    for each in plan, menezes.mixed_batch(2).look_ahead(), pickle.loads(pickle.dumps(plan)):
        assert each.should_stop(each.time, np.array([2, 2])) is True
        assert each.should_stop(each.time * (1 - 1e-12), (2, 2)) is False
        assert each.should_stop(math.inf, (2, 2)) is True


def test_one_kind_takes_a_bare_count():
    assert menezes.identical_batch().solve().should_stop(3, 7)


def test_objective_broadcasts_and_has_a_limit():
    problem = menezes.mixed_batch()
    assert type(problem.objective(1)) is float
    assert problem.objective([[0, 1e9, math.inf]]) == pytest.approx(np.array([[0.5204945, 2, 2]]))
    assert problem.objective([]).shape == (0,)
    assert bi.BatchStopping([UNIT], 1, 0, 1, 2).objective(math.inf) == math.inf
