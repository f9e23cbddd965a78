"""The renewal solver on bare cumulative hazards, against closed forms and series."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from burnin.errors import ConvergenceError
from burnin.numerics.renewal.solver import renewal_function, renewals_and_density_tail


def uniform(t):
    with np.errstate(divide="ignore"):
        return -np.log1p(-np.minimum(t, 1))


def uniform_renewals(t):
    terms = [(k - t) ** k * math.exp(t - k) / math.factorial(k) for k in range(int(t) + 1)]
    return math.fsum([*terms, -1])


def shifted_renewals(t, delay, shape=1.0):
    """Lives of ``delay`` plus a gamma time: k of them take k delays plus a gamma time."""
    k = np.arange(1, t / delay + 1)
    return special.gammainc(k * shape, np.maximum(t - k * delay, 0)).sum()


def test_constant_hazard_over_thirty_decades():
    times = np.geomspace(1e-15, 1e15, 61)
    assert_allclose(renewal_function(lambda t: 3 * t, (), times, 1e-7), 3 * times, rtol=1e-9)


@pytest.mark.parametrize("breakpoints", [(1.0,), ()], ids=["declared", "undeclared"])
def test_uniform_lives_at_and_between_the_kinks(breakpoints):
    times = np.array([1e-3, 0.5, 1 - 1e-6, 1, 1 + 1e-6, 1.5, 2, 3, 4.7, 9])
    expected = [uniform_renewals(t) for t in times]
    assert_allclose(renewal_function(uniform, breakpoints, times, 1e-7), expected, rtol=1e-7)


@pytest.mark.parametrize("delay", [0.013, math.pi / 3, 40.0])
def test_a_stretch_of_zero_hazard(delay):
    times = delay * np.array([0, 0.5, 1, 1 + 1e-9, 1.5, 2, 2.001, 3, 7.3, 100.4, 1e4])
    found = renewal_function(lambda t: np.maximum(t - delay, 0), (delay,), times, 1e-7)
    assert_allclose(found, [shifted_renewals(t, delay) for t in times], rtol=1e-7)


@pytest.mark.parametrize("lives", [30.25, 300.25, 3000.25])
def test_a_ripple_is_seen_from_one_distant_time(lives):
    # A grid fitted to this time alone has many lives in a step, and gives the straight asymptote.
    delay, time = 199.0, 200 * lives
    found = renewal_function(lambda t: np.maximum(t - delay, 0), (delay,), np.array([time]), 1e-7)
    expected = shifted_renewals(time, delay)
    assert abs(lives - 0.5 - expected) > 1e-6 * expected
    assert_allclose(found, expected, rtol=1e-7)


@pytest.mark.parametrize("tolerance", [1e-4, 1e-6, 1e-9])
def test_the_tolerance_is_met_at_a_kink(tolerance):
    found = renewal_function(uniform, (1.0,), np.array([1.0, 2.0]), tolerance)
    assert_allclose(found, [math.e - 1, math.e**2 - math.e - 1], rtol=tolerance)


def test_the_work_does_not_grow_with_the_horizon():
    def evaluations(time):
        sizes = []
        renewal_function(lambda t: sizes.append(t.size) or t**2, (), np.array([time]), 1e-7)
        return sum(sizes)

    assert evaluations(1e4) < 2 * evaluations(1e3) < 100_000


@pytest.mark.parametrize("time", [1e-3, 0.7, 12.0, 1e4])
def test_the_density_tail_of_a_poisson_process(time):
    # v = 1, v * v = t, f = exp(-t) and f * f = t exp(-t).
    renewals, tail = renewals_and_density_tail(lambda t: t, (), time, 1e-7, 1.0)
    assert renewals == pytest.approx(time, rel=1e-9)
    assert tail == pytest.approx(1 + time - (1 + 2 * time) * math.exp(-time), rel=1e-9, abs=1e-12)


def test_detail_that_no_grid_resolves_is_refused():
    def steep(t):
        return np.maximum(t - 1, 0) ** 0.1

    with pytest.raises(ConvergenceError, match="at time 3: it has detail"):
        renewal_function(steep, (1.0,), np.array([3.0]), 1e-7)


def test_a_noisy_cumulative_hazard_is_refused():
    with pytest.raises(ConvergenceError, match="too rough"):
        renewal_function(lambda t: t * (1 + 1e-3 * np.sin(1e12 * t)), (), np.ones(1), 1e-7)


def test_a_time_at_the_limit_of_floating_point_is_refused():
    with pytest.raises(ConvergenceError, match="limit of floating point"):
        renewal_function(lambda t: t / 1e300, (), np.array([1.7e308]), 1e-7)


@pytest.mark.parametrize("time", [1e19, 1e30, 1e150])
def test_one_time_far_beyond_every_life(time):
    found = renewal_function(np.square, (), np.array([time]), 1e-7)
    assert_allclose(found, time / math.gamma(1.5), rtol=1e-9)
