import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import burnin as bi
from tests.strategies import bathtubs, families, lifetimes, log_uniform, scales, shares, time_units

TIMES = np.append(0, np.geomspace(1e-5, 1e3, 1500))
LIMITS = [0, 1, 4, 30, math.inf]


@given(lifetimes, lifetimes, shares, scales)
def test_no_time_and_limit_beat_solve(strong, weak, fraction, mission):
    problem = bi.Screening(strong, weak, fraction, mission)
    least = min(problem.objective(TIMES, limit).min() for limit in (0, 2, math.inf))
    assert problem.solve().value <= least * (1 + 1e-8) + 1e-280


@given(families, families, shares, scales, time_units)
def test_the_unit_of_time_changes_only_the_time(strong, weak, fraction, mission, unit):
    plan = bi.Screening(strong, weak, fraction, mission).solve()
    lives = strong.time_scaled(1 / unit), weak.time_scaled(1 / unit)
    scaled = bi.Screening(*lives, fraction, mission * unit).solve()
    assert scaled.time / unit == pytest.approx(plan.time, rel=1e-6)
    assert scaled.value == pytest.approx(plan.value, rel=1e-8)
    assert (scaled.verdict, scaled.max_failures) == (plan.verdict, plan.max_failures)


@given(families, families, scales, shares)
def test_theorem_1(strong, weak, time, first):
    problem = bi.ScreeningRisk(strong, weak, time, (first, 1 - first))
    least = problem.objective(np.append(np.arange(500), math.inf)).min()
    assert problem.solve().value <= least * (1 + 1e-9) + 1e-280


@given(families, families, shares, scales, scales)
def test_theorem_2(strong, weak, fraction, mission, time):
    problem = bi.Screening(strong, weak, fraction, mission)
    best = problem.objective(time, problem.best_max_failures(time))
    assert best <= problem.objective(time, LIMITS).min() * (1 + 1e-9)


@given(bathtubs, log_uniform(1.01, 5), st.sampled_from([0, 0.1, 2]), shares, scales)
def test_theorem_3(strong, speed, bend, fraction, mission):
    weak = strong.time_scaled(lambda t: speed * t + bend * t * t)
    problem = bi.Screening(strong, weak, fraction, mission)
    bound, start = problem.upper_bound(), bi.wear_out_points(strong)[0]
    later = problem.objective(bound * np.array([[1.001], [1.5], [10]]), LIMITS)
    assert (later > problem.objective(start, LIMITS)).all()
    assert problem.solve().time <= bound


@given(log_uniform(1.05, 6), log_uniform(1.01, 5), shares, scales)
def test_corollary_2(shape, speed, fraction, mission):
    strong = bi.Weibull(shape, 1)
    problem = bi.Screening(strong, strong.time_scaled(speed), fraction, mission)
    assert not problem.best_max_failures(TIMES).any()
    assert problem.solve().time <= problem.upper_bound()
