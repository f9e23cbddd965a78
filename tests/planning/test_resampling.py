import math

import numpy as np
import pytest
from scipy import stats

import burnin as bi
from burnin.planning.resampling import design_of, draw_units

LIFE = bi.Weibull(0.7, 100)
PEER = stats.weibull_min(0.7, scale=100)


def rerun(data, life=LIFE):
    generator = np.random.default_rng(1)
    return design_of(data, generator).run(life, generator)


def failures(data):
    return data.upper[data.upper < math.inf]


def test_a_complete_sample_stays_complete():
    again = rerun(bi.LifeData([5, 9], counts=[1000, 1000]))
    assert (again.units, again.survivors) == (2000, 0)
    assert stats.kstest(failures(again), PEER.cdf).pvalue > 0.01


def test_a_timed_test_ends_at_the_same_time():
    again = rerun(bi.LifeData([3, 8, 50], [1, 1, 0], [1, 1, 4998]))
    assert again.units == 5000
    assert again.lower[again.upper == math.inf].tolist() == [50]
    assert stats.binomtest(again.failures, 5000, PEER.cdf(50)).pvalue > 0.01
    assert stats.kstest(failures(again), lambda t: PEER.cdf(t) / PEER.cdf(50)).pvalue > 0.01


def test_late_entrants_fail_only_after_they_enter():
    again = rerun(bi.LifeData([70, 200], [1, 0], [1, 2999], entry=60))
    assert set(again.entry) == {60}

    def truncated(t):
        return (PEER.cdf(t) - PEER.cdf(60)) / (PEER.cdf(200) - PEER.cdf(60))

    assert stats.kstest(failures(again), truncated).pvalue > 0.01


def test_read_outs_keep_their_schedule_even_where_nothing_failed():
    data = bi.LifeData.from_intervals([0, 10, 30, 90], [10, 30, 90, math.inf], [4, 0, 2, 3994])
    again = rerun(data)
    assert set(zip(again.lower, again.upper, strict=True)) == set(
        zip(data.lower, data.upper, strict=True)
    )
    seen = [again.counts[again.lower == start].sum() for start in data.lower]
    expected = 4000 * np.diff(PEER.cdf([0, 10, 30, 90, math.inf]))
    assert stats.chisquare(seen, expected).pvalue > 0.01


def test_read_outs_do_not_go_on_after_the_last_one():
    again = rerun(bi.LifeData.from_intervals([0, 10], [10, 30], [50, 50]))
    assert set(again.upper) == {10, 30, math.inf}


def test_only_failures_before_the_first_check_lose_their_times():
    again = rerun(bi.LifeData.from_intervals([0, 12, 90], [5, 12, math.inf], [2, 1, 500]))
    early = again.upper <= 5
    assert set(zip(again.lower[early], again.upper[early], strict=True)) == {(0, 5)}
    later = ~early & (again.upper < math.inf)
    assert later.any()
    assert (again.lower[later] == again.upper[later]).all()


@pytest.mark.parametrize("latest_entry", [0, 40])
def test_the_true_withdrawal_ages_are_recovered_though_failures_hide_them(latest_entry):
    generator = np.random.default_rng(2)
    entry, limit = generator.uniform(0, latest_entry, 6000), generator.uniform(40, 200, 6000)
    lives = PEER.rvs(6000, random_state=generator)
    seen = lives > entry
    data = bi.LifeData(np.minimum(lives, limit)[seen], (lives <= limit)[seen], entry=entry[seen])
    design = design_of(data, generator)
    assert stats.ks_2samp(np.repeat(design.limit, design.counts), limit[seen]).statistic < 0.025
    assert sorted(np.repeat(design.entry, design.counts)) == sorted(data.entry)


def test_a_billion_survivors_are_not_drawn_one_by_one():
    again = rerun(bi.LifeData([1, 10], [1, 0], [5, 10**9]), bi.Exponential(1e-9))
    assert again.units == 10**9 + 5
    assert again.lower.size < 40


@pytest.mark.parametrize(
    "data",
    [
        bi.LifeData.from_intervals([0, 0, 4, 7], [5, 9, math.inf, math.inf], [30, 30, 20, 20]),
        bi.LifeData([1, 2, 3], counts=[10**9] * 3),
    ],
    ids=["each unit has its own inspection", "too many failures to draw"],
)
def test_other_data_are_resampled_unit_by_unit(data):
    generator = np.random.default_rng(3)
    assert design_of(data, generator) is None
    again = draw_units(data, generator)
    assert again.units == data.units
    assert (again.lower.tolist(), again.upper.tolist()) == (
        data.lower.tolist(),
        data.upper.tolist(),
    )
    assert 0.001 < stats.chisquare(again.counts, data.counts).pvalue < 1
