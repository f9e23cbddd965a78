"""The paper's own tools: the drifts, the bounds, the monotone condition and the look-ahead rule."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

import burnin as bi
from burnin.criteria.batch import solver
from burnin.papers import menezes
from burnin.papers.menezes import board


@pytest.mark.parametrize("problem", [menezes.two_wave_batch(), menezes.example_2()])
def test_drift_is_the_slope_of_a_units_mean_worth(problem):
    times = np.array([0.1, 1, 2.5])
    penalty = problem.field_failure_cost - problem.burn_in_failure_cost
    for unit, drift in zip(problem.units, problem.drift(0.4, times), strict=True):
        below, above = (
            unit.stressed.sf(t) * (0.4 * unit.field.mean_residual_life(t) - penalty)
            for t in (times - 1e-5, times + 1e-5)
        )
        assert drift * unit.stressed.sf(times) == pytest.approx((above - below) / 2e-5, rel=1e-6)


def test_drift_at_an_infinite_hazard_has_the_sign_that_follows():
    life = bi.Weibull(0.5, 1)
    problem = bi.BatchStopping([bi.Unit(life.hazard_scaled(2), life)] * 2, 1, 1, 1, 5)
    assert problem.drift(1, 0).tolist() == [math.inf] * 2
    assert problem.drift(9, [[0]]).tolist() == [[[-math.inf]]] * 2


def test_break_even_is_found_at_zero_inside_and_at_infinity():
    assert menezes.identical_batch().highest_break_even() == pytest.approx(
        19 * 1.5 * 0.218 / (1 + 45.05 * 0.5 * 0.218)
    )
    assert menezes.example_2().highest_break_even() == math.inf
    life = bi.Lognormal(0, 0.5)
    peak = 4 * life.hazard(np.linspace(1, 3, 200_001)).max()
    problem = bi.BatchStopping([bi.Unit(life, life)], 1, 1, 1, 5)
    assert problem.highest_break_even() == pytest.approx(peak, rel=1e-9)


def test_both_bounds_can_be_attained():
    assert menezes.example_1(5).bounds() == pytest.approx((1 / 5, 20 / 55))
    assert menezes.example_1(1).bounds() == pytest.approx((20 / 51, 20 / 51))


def test_monotone_condition():
    assert menezes.identical_batch().is_monotone()
    assert not menezes.example_2().is_monotone()
    assert not menezes.two_wave_batch().is_monotone()
    # Each drift changes sign once, but not at the same time, however close the two are.
    assert not menezes.mixed_batch().is_monotone()
    assert not bi.BatchStopping([board(0.1, 2), board(0.1001, 2)], 1, 1, 1, 20).is_monotone()


def test_drifts_that_end_together_make_looking_ahead_best():
    lives = [bi.Piecewise({0: rate, 2: 0.01}) for rate in (0.1, 0.3)]
    problem = bi.BatchStopping([bi.Unit(life, life, 2) for life in lives], 1, 1, 1, 20)
    assert problem.is_monotone()
    plan = problem.look_ahead()
    assert plan.time == 2
    assert plan.value == pytest.approx(problem.solve().value, rel=1e-7)


def test_value_of_looking_ahead_matches_quadrature():
    problem = menezes.mixed_batch()
    plan = problem.look_ahead()

    def shipped(unit, t):
        return unit.stressed.sf(t) * np.array([1, unit.field.mean_residual_life(t)])

    def after_a_failure(t, index, own, other, alone):
        return other.stressed.pdf(t) * shipped(own, max(t, alone))[index]

    total = np.zeros(2)
    for (own, other), alive in (problem.units, [1, 0]), (problem.units[::-1], [0, 1]):
        alone = plan.next_stop(0, alive)
        assert problem.drift(plan.value, alone) @ alive == pytest.approx(0, abs=1e-6)
        total += other.stressed.sf(plan.time) * shipped(own, plan.time)
        for index in 0, 1:
            given = (index, own, other, alone)
            total[index] += quad(after_a_failure, 0, plan.time, given, points=[2.2])[0]
    before, after = problem.drift(plan.value, plan.time * np.array([0.99999, 1.00001])).sum(axis=0)
    assert before > 0 > after
    assert plan.value == pytest.approx((2 + 19 * total[0]) / (1 + total[1]), rel=1e-7)
    assert plan.pass_fraction == pytest.approx(total[0] / 2, rel=1e-5)


def test_looking_ahead_stops_in_the_lull_between_two_waves():
    problem = menezes.two_wave_batch()
    plan, best = problem.look_ahead(), problem.solve()
    assert plan.time < 2 < 13 < best.time
    assert plan.value > 1.1 * best.value


def test_the_least_ratio_that_reproduces_itself_is_taken():
    # At the ratio with no burn-in the drift starts below zero; at a lower one it stays above.
    life = bi.Piecewise({0: 0.1, 1: 1.0})
    problem = bi.BatchStopping([bi.Unit(life, life)], 1, 10, 1, 5)
    assert problem.drift(problem.objective(0), 0) < 0
    assert problem.look_ahead().verdict == "forever"


def test_looking_ahead_blind_is_the_first_local_minimum():
    problem = menezes.mixed_batch()
    for start in 9, math.inf:
        assert problem.look_ahead(watch_from=start).time == pytest.approx(7.861414, abs=1e-6)
    late = problem.look_ahead(watch_from=5)
    assert [late.should_stop(time, [1, 0]) for time in (4.9, 5)] == [False, True]
    assert late.value == pytest.approx(problem.solve(watch_from=5).value, rel=1e-6)


@pytest.mark.parametrize("start", [0, 7])
def test_sampling_agrees_with_induction(monkeypatch, start):
    problem = menezes.mixed_batch(6)
    exact = problem.look_ahead(start)
    monkeypatch.setattr(solver, "MOST_STATES", 4)
    sampled = problem.look_ahead(start)
    assert abs(sampled.value - exact.value) < sampled.error < 1e-4
    assert "estimated by sampling" in sampled.reason


def test_a_huge_batch_gains_nothing_from_being_watched():
    problem = menezes.mixed_batch(10**6)
    plan = problem.look_ahead()
    assert abs(plan.value - 0.4123760) < plan.error + 1e-7 < 1e-5
    assert [plan.should_stop(5, n) for n in ([10**6, 10**6], [10**6, 10])] == [False, True]
