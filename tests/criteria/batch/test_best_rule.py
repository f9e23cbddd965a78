"""`BatchStopping.solve` against values found in other ways."""

import math

import mpmath
import numpy as np
import pytest
from scipy import stats

import burnin as bi
from burnin.papers import menezes
from burnin.papers.menezes import board
from tests.criteria.batch.oracles import exponential_optimum, inspected_optimum, pair_optimum
from tests.strategies import bathtub


def unit(life, stress=1.5, count=1):
    return bi.Unit(life.hazard_scaled(stress), life, count)


def mixture(weak, share=0.3, strong=0.02):
    return bi.Mixture([weak, bi.Exponential(strong)], [share, 1 - share])


def dense_times(problem):
    levels = np.concatenate([np.geomspace(1e-9, 0.02, 1000), np.linspace(0.02, 30, 2000)])
    marks = [each.stressed.inverse_cumulative_hazard(levels) for each in problem.units]
    marks += [each.stressed.breakpoints for each in problem.units]
    marks += [np.geomspace(1e-9, 1e3, 3000)]
    marks = np.unique(np.concatenate([[0], *marks]))
    return np.interp(np.arange(8 * marks.size - 7) / 8, np.arange(marks.size), marks)


def test_ten_identical_boards():
    plan = menezes.identical_batch().solve()
    assert plan.verdict == "burn-in"
    assert (plan.baseline, plan.value) == pytest.approx((0.4390779, 0.4004803), abs=5e-8)

    def ratio(t):
        weak, strong = 0.1 * mpmath.exp(-2 * t), 0.9 * mpmath.exp(-t / 50)
        alive = 10 * (weak + strong) ** 1.5
        return (10 + 19 * alive) / (5 + alive * (weak / 2 + 50 * strong) / (weak + strong))

    with mpmath.workdps(30):
        best = mpmath.findroot(lambda t: mpmath.diff(ratio, t), 2.5)
    assert plan.time == pytest.approx(float(best), rel=1e-9)
    assert plan.time == pytest.approx(2.470117, abs=1e-6)
    assert plan.pass_fraction == pytest.approx(board(0.1, 2).stressed.sf(plan.time))


def test_watching_two_different_boards_beats_any_fixed_time():
    problem = menezes.mixed_batch()
    fixed, watched = problem.solve(watch_from=math.inf), problem.solve()
    assert (fixed.baseline, fixed.value) == pytest.approx((0.5204945, 0.4123760), abs=5e-8)
    assert fixed.time == pytest.approx(7.861414, abs=1e-6)
    assert watched.value == pytest.approx(0.4103244, abs=5e-8)
    assert 0 < watched.error < 1e-6 * watched.value


def test_the_stop_if_nothing_fails_is_where_going_on_stops_paying():
    problem = menezes.mixed_batch()
    plan = problem.solve()
    first, second = problem.units

    def worth(unit, t):
        return unit.stressed.sf(t) * (plan.value * unit.field.mean_residual_life(t) - 19)

    def slope(t):
        # If A fails, B is burnt on to its own best time; if B fails, A ships at once.
        later = plan.next_stop(0, [0, 1])
        option = (worth(second, later) - worth(second, t)) / second.stressed.sf(t)
        return problem.drift(plan.value, t).sum() + first.stressed.hazard(t) * option

    assert slope(plan.time * (1 - 1e-6)) > 0 > slope(plan.time * (1 + 1e-6))


PAIRS = {
    "infinite at zero": (unit(bi.Weibull(0.3, 20)), unit(mixture(bi.Weibull(0.5, 1)))),
    "nearly a pole": (unit(mixture(bi.Weibull(0.1, 0.01))), board(0.4, 0.5)),
    "jumps": (unit(bi.Piecewise({0: 0.3, 1: 0.02})), unit(bi.Piecewise({0: 0.2, 4: 0.02}))),
    "no hazard at first": (unit(bi.Piecewise({0: 0, 2: 0.5, 3: 0.02})), board(0.1, 2)),
    "a narrow wave": (unit(mixture(bi.Weibull(200, 6))), board(0.1, 2)),
    "two waves": menezes.two_wave_batch().units,
    "scales far apart": (unit(bi.Exponential(1e6)), unit(mixture(bi.Exponential(1e3), 0.4))),
    "bathtubs": (unit(bathtub(1, 1, 0.01, 40, 1e-4)), unit(bathtub(0.3, 6, 0.02, 30, 1e-3))),
    "heavy tail": (unit(bi.Lognormal(1, 2.5), 1), board(0.4, 0.5)),
    "a bounded life": (unit(bi.from_scipy(stats.uniform(0, 3)), 1), board(0.1, 2)),
    "stress that is not proportional": (
        bi.Unit(bi.Weibull(0.5, 20).time_scaled(3), bi.Weibull(0.5, 20)),
        bi.Unit(bi.Series([board(0.4, 0.5).field, bi.Weibull(2, 40)]), board(0.4, 0.5).field),
    ),
}


@pytest.mark.parametrize("name", PAIRS)
def test_pairs_match_quadrature(name):
    problem = bi.BatchStopping(PAIRS[name], 1, 0.5, 1, 20)
    plan = problem.solve()
    assert plan.value == pytest.approx(pair_optimum(problem, dense_times(problem)), rel=1e-6)
    assert plan.error <= 1e-6 * plan.value


def test_a_hazard_may_take_only_scalars():
    lives = [bi.Piecewise({0: lambda t, m=m: 0.02 + m.exp(-t), 9: 0.02}) for m in (math, np)]
    slow, quick = (bi.BatchStopping([unit(life), board(0.1, 2)], 1, 0.5, 1, 20) for life in lives)
    assert slow.solve().value == pytest.approx(quick.solve().value, rel=1e-9)


@pytest.mark.parametrize("rates", [(0.01, 0.3, 2), (1e-5, 1, 1e5), (0.02, 0.03, 0.05)])
def test_exponential_kinds_match_the_embedded_chain(rates):
    units = [unit(bi.Exponential(r), count=n) for r, n in zip(rates, (4, 3, 5), strict=True)]
    problem = bi.BatchStopping(units, 1, 2, 1, 20)
    assert problem.solve().value == pytest.approx(exponential_optimum(problem), rel=1e-6)


def test_three_kinds_match_ever_more_frequent_inspections():
    problem = bi.BatchStopping(
        [board(0.1, 2, 3), board(0.4, 0.5, 2), board(0.2, 1, 2)], 1, 3, 1, 20
    )
    coarse, fine = (inspected_optimum(problem, np.linspace(0, 14, n + 1)) for n in (400, 800))
    assert coarse > fine > problem.solve().value
    assert problem.solve().value == pytest.approx(2 * fine - coarse, rel=1e-6)


def test_a_rule_may_wait_for_a_failure_without_end():
    good, poor = bi.Exponential(1e-3), bi.Exponential(1e3)
    plan = bi.BatchStopping([unit(good), unit(poor)], 1, 1, 1, 20).solve()
    assert (plan.verdict, plan.time) == ("burn-in", math.inf)
    assert plan.pass_fraction == pytest.approx(0.5, rel=1e-5)
    for time in 0, 1, 1e9:
        assert [plan.should_stop(time, n) for n in ([1, 1], [1, 0], [0, 1])] == [False, True, False]


def test_a_state_may_stop_then_go_on_then_stop():
    life = bi.Piecewise({0: 0.5, 1: 0.02, 30: 0.06, 32: 0.02})
    plan = bi.BatchStopping([unit(life), board(0.4, 0.5)], 1, 0.5, 1, 20).solve()
    answers = [plan.should_stop(time, [1, 0]) for time in (0.5, 1, 5, 29, 31, 32, 50)]
    assert answers == [False, True, True, False, False, True, True]
    assert plan.next_stop(29, [1, 0]) == 32


@pytest.mark.parametrize("units", [menezes.example_2().units, menezes.mixed_batch().units])
def test_a_large_bonus_burns_in_until_all_have_failed(units):
    plan = bi.BatchStopping(units, 1, 50, 1, 5).solve()
    assert (plan.verdict, plan.time, plan.pass_fraction) == ("forever", math.inf, 0)
    assert plan.value == pytest.approx(len(units) / 50)
    assert not plan.should_stop(1e6, [1] * len(units))
    assert plan.should_stop(0.1, [0] * len(units))


def test_outliving_a_bounded_life_is_called_forever():
    life = bi.from_scipy(stats.uniform(0, 3))
    assert bi.BatchStopping([bi.Unit(life, life)], 1, 50, 1, 5).solve().verdict == "forever"


@pytest.mark.parametrize(("bonus", "verdict"), [(2.6, "none"), (50 / 19, "none"), (2.7, "forever")])
def test_example_1_turns_at_the_corrected_threshold(bonus, verdict):
    plan = menezes.example_1(bonus).solve()
    assert plan.verdict == verdict
    assert plan.value == pytest.approx(min(20 / (50 + bonus), 1 / bonus))


def test_example_2_counterexample():
    plan = menezes.example_2().solve()
    assert (plan.baseline, plan.value) == pytest.approx((1.325397, 0.5), abs=5e-7)


@pytest.mark.parametrize(
    ("prices", "verdict"),
    [
        ((1, 1, 3, 3), "none"),
        ((1, 1, 0, 0), "none"),
        ((1, 1, 0, 9), "forever"),
        ((1, 1, 1, 1e12), "forever"),
        ((1, 0, 1, 20), "burn-in"),
    ],
)
def test_prices_on_the_edge_of_the_model(prices, verdict):
    problem = bi.BatchStopping(menezes.mixed_batch().units, *prices)
    assert problem.solve().verdict == problem.look_ahead().verdict == verdict
    assert problem.bounds()[0] <= problem.solve().value <= problem.bounds()[1]


def test_less_information_never_helps():
    problem = menezes.mixed_batch()
    plans = [problem.solve(watch_from=start) for start in (0, 3, 7, 30, 1e9, math.inf)]
    values = [plan.value for plan in plans]
    assert values[0] < values[1] < values[2] < values[3] == values[4] == values[5]
    assert [plans[2].should_stop(time, [1, 0]) for time in (6.9, 7)] == [False, True]


def test_equal_units_listed_apart_share_their_states():
    apart = [board(*kind) for _ in range(8) for kind in [(0.1, 2), (0.4, 0.5)]]
    plan, grouped = bi.BatchStopping(apart, 1, 8, 1, 20).solve(), menezes.mixed_batch(8).solve()
    assert plan.value == grouped.value
    assert plan.next_stop(0, [1, 0] * 7 + [1, 1]) == grouped.next_stop(0, [8, 1])


def test_units_with_equal_means_are_not_taken_for_equal():
    lives = bi.Exponential(0.1), bi.Gamma(0.5, 20)
    problem = bi.BatchStopping([bi.Unit(life, life) for life in lives], 1, 0.1, 1, 20)
    assert problem.objective(3) == pytest.approx(
        (2 + 19 * sum(life.sf(3) for life in lives))
        / (0.1 + sum(life.sf(3) * life.mean_residual_life(3) for life in lives))
    )


def test_any_number_of_identical_units_needs_no_states():
    plan = bi.BatchStopping([board(0.1, 2, 10**9)], 1, 5e8, 1, 20).solve()
    assert plan.time == pytest.approx(2.470117, abs=1e-6)


@pytest.mark.parametrize(
    "units", [menezes.mixed_batch(141).units, [board(0.1, k + 1) for k in range(70)]]
)
def test_too_many_states_are_refused_before_any_search(units, monkeypatch):
    monkeypatch.delattr("burnin.criteria.batch.model.search_grid")
    with pytest.raises(bi.InputError, match=r"at most 20,000\. Use look_ahead\(\)"):
        bi.BatchStopping(units, 1, 1, 1, 20).solve()
