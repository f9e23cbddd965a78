import math

import numpy as np
import pytest
from scipy import optimize, stats

import burnin as bi
from burnin.fitting.nonparametric import nonparametric_cdf

INF = math.inf
intervals = bi.LifeData.from_intervals


def test_kaplan_meier_against_scipy():
    rng = np.random.default_rng(1)
    times, failed = rng.integers(1, 40, 200).astype(float), rng.random(200) < 0.6
    steps = nonparametric_cdf(bi.LifeData(times, failed))
    expected = stats.ecdf(stats.CensoredData.right_censored(times, ~failed)).cdf
    assert steps.lower.tolist() == steps.upper.tolist() == np.unique(times[failed]).tolist()
    assert steps.cdf == pytest.approx(expected.evaluate(steps.upper))


def test_late_entry_by_hand():
    # At risk: 3 units at age 2; at 5 those that entered at 0 and 3, but not yet the one at 5.
    data = bi.LifeData([2, 4, 5, 8, 9, 9], [1, 0, 1, 1, 0, 0], entry=[0, 0, 0, 3, 3, 5])
    steps = nonparametric_cdf(data)
    assert steps.upper.tolist() == [2, 5, 8]
    assert 1 - steps.cdf == pytest.approx([2 / 3, 4 / 9, 8 / 27])


def test_the_estimate_ends_where_nobody_is_left_at_risk():
    steps = nonparametric_cdf(bi.LifeData([1, 2, 7, 8], entry=[0, 0, 5, 5]))
    assert (steps.upper.tolist(), steps.cdf.tolist()) == ([1, 2], [0.5, 1])


def test_read_outs_give_the_observed_shares():
    steps = nonparametric_cdf(
        intervals([0, 2, 20, 50, 200], [2, 20, 50, 200, INF], [3, 2, 0, 1, 4])
    )
    assert (steps.lower.tolist(), steps.upper.tolist()) == ([0, 2, 50], [2, 20, 200])
    assert steps.cdf == pytest.approx([0.3, 0.5, 0.6])


def test_one_inspection_each_gives_the_isotonic_regression():
    ages, dead = np.arange(1.0, 6), np.array([1, 4, 2, 7, 6])
    data = intervals([0] * 5 + [*ages], [*ages] + [INF] * 5, [*dead, *(10 - dead)])
    steps = nonparametric_cdf(data)
    assert steps.upper.tolist() == [1, 2, 4]
    assert steps.cdf == pytest.approx([0.1, 0.3, 0.65], abs=1e-5)


@pytest.mark.parametrize("late", [False, True])
def test_overlapping_intervals_reach_the_maximum_likelihood(late):
    rng = np.random.default_rng(2)
    lower = rng.integers(0, 8, 60)
    upper = np.where(rng.random(60) < 0.3, INF, lower + rng.integers(1, 5, 60))
    entry = rng.integers(0, lower + 1) * (rng.random(60) < 0.5) * late
    ages = np.arange(1, 13)

    def log_likelihood(masses):
        inside = (ages > lower[:, None]) & (ages <= upper[:, None])
        return np.log((inside @ masses) / ((ages > entry[:, None]) @ masses)).sum()

    best = optimize.minimize(lambda x: -log_likelihood(x**2), np.ones(12))
    steps = nonparametric_cdf(intervals(lower, upper, entry=entry))
    masses = np.bincount([*steps.upper.astype(int), 12], np.diff([0, *steps.cdf, 1]))[1:]
    assert log_likelihood(masses) == pytest.approx(-best.fun, abs=1e-4)
