"""The renewal function and its slope, against exact series, mpmath and simulation."""

import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import burnin as bi
from burnin.lifetimes.renewal import renewals_after
from tests.strategies import bathtub

BATHTUB = bathtub(2, 0.2, 0.05, 4, 0.1)


def gamma_renewals(shape, t):
    """A sum of k gamma lives is a gamma life of k times the shape."""
    k = np.arange(1, (t + 10 * math.sqrt(t) + 50) / shape + 2)
    return special.gammainc(k * shape, t).sum()


def weibull_renewals(shape, times, terms=90):
    """The power series in t ** shape: divide the series of the density's transform."""
    with mp.workdps(60):
        gammas = [mp.gamma(1 + k * mp.mpf(shape)) for k in range(terms)]
        density = [-((-1) ** k) * gammas[k] / mp.factorial(k) for k in range(terms)]
        series = [0]
        for k in range(1, terms):
            series.append(density[k] + mp.fsum(density[j] * series[k - j] for j in range(1, k)))
        return [
            float(
                mp.fsum(
                    series[k] / gammas[k] * mp.mpf(t) ** (k * mp.mpf(shape)) for k in range(terms)
                )
            )
            for t in times
        ]


def step_renewals(early, late, jump, t):
    """A hazard with one jump: expand the transform in powers of the delay exp(-s jump)."""
    with mp.workdps(60):
        early, late, jump, t = (mp.mpf(x) for x in (early, late, jump, t))
        total = early * t
        for k in range(1, int(t / jump) + 1):
            rest = t - k * jump
            first, second = (mp.gammainc(n, 0, late * rest, regularized=True) for n in (k, k + 1))
            weight = (mp.exp(-early * jump) * (1 - early / late)) ** k
            total += weight * (first + early * (rest * first - k / late * second))
        return total


def inverted(density_transform, t, **options):
    with mp.workdps(30):
        return mp.invertlaplace(lambda s: (1 / (1 - density_transform(s)) - 1) / s, t, **options)


def aged_root_weibull(age, t):
    """The renewals of Weibull(0.5, 28).after(age), whose transform is an error function."""

    def density_transform(s):
        z = mp.sqrt(s * age) + 1 / mp.sqrt(112 * s)
        return mp.sqrt(mp.pi / (112 * s)) * mp.exp(z**2) * mp.erfc(z)

    return inverted(density_transform, t, method="stehfest", degree=40)


class TestRenewalFunction:
    @pytest.mark.parametrize("shape", [0.2, 0.5, 1, 2, 7.3, 400])
    def test_gamma_from_tiny_times_to_ten_thousand_lives(self, shape):
        times = shape * np.r_[np.geomspace(1e-60, 1e-3, 9), np.geomspace(0.01, 1e4, 31)]
        expected = [gamma_renewals(shape, t) for t in times]
        assert_allclose(bi.Gamma(shape, 1).renewal_function(times), expected, rtol=1e-8)

    def test_erlang_on_a_dense_grid(self):
        times = np.linspace(0, 10, 10_000)
        expected = (2 * times + np.expm1(-2 * times)) / 4
        assert_allclose(bi.Gamma(2, 1).renewal_function(times), expected, rtol=1e-10)

    @pytest.mark.parametrize(("shape", "last"), [(0.2, 100), (0.5, 5), (1.5, 3), (4, 1.8)])
    def test_weibull_power_series(self, shape, last):
        times = last * np.geomspace(1e-12, 1, 25)
        found = bi.Weibull(shape, 1).renewal_function(times)
        assert_allclose(found, weibull_renewals(shape, times), rtol=1e-8)

    def test_a_narrow_life_reaches_its_asymptote(self):
        mean, square = math.gamma(1 + 1 / 20), math.gamma(1 + 2 / 20)
        found = bi.Weibull(20, 1).renewal_function(1e4 * mean)
        assert found == pytest.approx(1e4 + square / (2 * mean**2) - 1, rel=1e-10)

    @pytest.mark.parametrize(
        ("life", "age", "weight"),
        [
            (bi.Lognormal(0, 2), lambda z: mp.exp(2 * z), mp.npdf),
            (bi.Weibull(0.3, 1), lambda z: mp.exp(z / 0.3), lambda z: mp.exp(z - mp.exp(z))),
        ],
        ids=["lognormal", "weibull"],
    )
    @pytest.mark.parametrize("lives", [3, 1e4])
    def test_heavy_tails(self, life, age, weight, lives):
        with mp.workdps(50):
            # The trapezoidal rule converges geometrically for these integrands.
            nodes = [mp.mpf(k) / 20 for k in range(-1000, 240)]
            weights = [weight(z) for z in nodes]
            total = mp.fsum(weights)
            atoms = [(age(z), w / total) for z, w in zip(nodes, weights, strict=True) if w > 1e-30]
        time = lives * life.mean()
        expected = inverted(
            lambda s: mp.fsum(w * mp.exp(-s * x) for x, w in atoms),
            time,
            method="stehfest",
            degree=28,
        )
        assert life.renewal_function(time) == pytest.approx(float(expected), rel=1e-8)

    def test_an_infinite_mean(self):
        # A sum of k Lévy lives is one of k² times the scale.
        times = np.geomspace(0.05, 1e8, 12)
        expected = [special.erfc(np.arange(1, 1e5) / math.sqrt(2 * t)).sum() for t in times]
        assert_allclose(bi.from_scipy(stats.levy()).renewal_function(times), expected, rtol=1e-8)

    def test_a_nearly_singular_survivor(self):
        times = np.geomspace(1e-9, 5.6e5, 8)
        expected = [float(aged_root_weibull(1e-6, t)) for t in times]
        found = bi.Weibull(0.5, 28).after(1e-6).renewal_function(times)
        assert_allclose(found, expected, rtol=1e-8)

    @pytest.mark.parametrize("weak", [1e-3, 0.5, 0.999])
    def test_time_scales_a_million_apart(self, weak):
        life = bi.Mixture([bi.Exponential(1e6), bi.Exponential(1)], [weak, 1 - weak])
        times = np.geomspace(1e-12, 1e4, 49)
        decay, start = weak + (1 - weak) * 1e6, weak * 1e6 + 1 - weak
        rate = 1e6 / decay
        expected = rate * times - (start - rate) * np.expm1(-decay * times) / decay
        assert_allclose(life.renewal_function(times), expected, rtol=1e-8)

    @pytest.mark.parametrize(("early", "late"), [(3, 0.5), (0.2, 4), (0, 2)])
    def test_a_jump_in_the_hazard(self, early, late):
        jump = math.e / 7
        times = jump * np.array([0.3, 1 - 1e-5, 1, 1 + 1e-9, 1.003, 1.7, 2, 2.01, 3, 11.1, 60])
        expected = [float(step_renewals(early, late, jump, t)) for t in times]
        found = bi.Piecewise({0: early, jump: late}).renewal_function(times)
        assert_allclose(found, expected, rtol=1e-7)

    @pytest.mark.parametrize("shape", [0.2, 0.5])
    def test_a_pole_at_zero_together_with_a_jump(self, shape):
        # Some i gamma lives and j delayed exponential ones add up to j delays and a gamma time.
        delay = 0.731
        life = bi.Mixture([bi.Gamma(shape, 1), bi.Piecewise({0: 0, delay: 1})], [0.4, 0.6])
        times = delay * np.array([1e-6, 0.5, 1, 1.0001, 1.02, 2, 2.5, 6])
        i, j = (count.ravel()[1:] for count in np.mgrid[:150, :7])
        chances = special.comb(i + j, j) * 0.4**i * 0.6**j
        expected = [
            chances @ special.gammainc(i * shape + j, np.maximum(t - j * delay, 0)) for t in times
        ]
        assert_allclose(life.renewal_function(times), expected, rtol=1e-6)

    @pytest.mark.parametrize("fraction", [1e-8, 0.3, 0.999])
    def test_units_that_never_fail(self, fraction):
        times = np.r_[np.geomspace(1e-6, 1e9, 16), math.inf]
        expected = -fraction / (1 - fraction) * np.expm1(-(1 - fraction) * times)
        found = bi.LimitedFailure(bi.Exponential(1), fraction).renewal_function(times)
        assert_allclose(found, expected, rtol=1e-8)

    def test_a_bathtub_against_simulation(self):
        times = np.array([0.1, 2, 7, 15])
        failures = BATHTUB.rvs((20_000, 12), rng=5).cumsum(axis=1)
        assert failures[:, -1].min() > times[-1]
        counts = (failures[..., None] <= times).sum(axis=1)
        gap = BATHTUB.renewal_function(times) - counts.mean(axis=0)
        assert (np.abs(gap) < 4 * stats.sem(counts)).all()

    @pytest.mark.parametrize("unit", [1e-200, 1e-9, 3600, 1e200])
    def test_any_time_unit(self, unit):
        times = np.array([1e-5, 0.3, 10, 5e3])
        expected = [gamma_renewals(0.5, t) for t in times]
        assert_allclose(bi.Gamma(0.5, unit).renewal_function(times * unit), expected, rtol=1e-8)

    def test_times_in_any_order_and_shape(self):
        life = bi.Exponential(2)
        times = np.array([[5, 0, math.inf], [1e-3, 5, 0]])
        assert_allclose(life.renewal_function(times), 2 * times, rtol=1e-9)
        assert life.renewal_function(0) == 0
        assert life.renewal_function(math.inf) == math.inf
        assert life.renewal_function([]).shape == (0,)
        assert isinstance(life.renewal_function(1), float)

    def test_the_ends_of_floating_point(self):
        times = np.array([5e-324, 1e-300, 1, 1e300])
        assert_allclose(bi.Exponential(1).renewal_function(times), times, rtol=1e-9)

    def test_a_life_that_never_fails(self):
        assert not bi.Piecewise({0: 0}).renewal_function([0, 1, math.inf]).any()

    @pytest.mark.parametrize("time", [-1, math.nan])
    def test_a_bad_time_is_refused(self, time):
        with pytest.raises(bi.InputError, match="t must"):
            bi.Exponential(1).renewal_function(time)


class TestRenewalsAfter:
    @pytest.mark.parametrize(
        ("life", "ages"),
        [
            (BATHTUB, [0.01, 0.19, 1, 2.5, 6, 30]),
            (bi.Weibull(20, 1), [0.01, 0.5, 1.1]),
            (bi.Mixture([bi.Weibull(0.3, 1), bi.Weibull(3, 5)], [0.2, 0.8]), [1e-3, 0.1, 4]),
            (bi.LimitedFailure(bi.Lognormal(0, 1), 0.4), [0.01, 1, 9]),
        ],
        ids=["bathtub", "narrow", "mixture", "limited"],
    )
    def test_the_slope_against_differences(self, life, ages):
        ages = np.array(ages)
        renewals, slopes = renewals_after(life, ages, 2.0)
        shifts = np.array([-2, -1, 0, 1, 2]) * 1e-3
        near = np.array(
            [[life.after(b * (1 + e)).renewal_function(2) for b in ages] for e in shifts]
        )
        differences = np.array([1, -8, 0, 8, -1]) @ near / (12e-3 * ages)
        assert_allclose(renewals, near[2], rtol=1e-8)
        size = np.abs(slopes) + life.hazard(ages) * (1 + renewals)
        assert_allclose(slopes / size, differences / size, rtol=0, atol=1e-6)

    @pytest.mark.parametrize("age", [0, 0.3, 0.5 - 1e-7, 0.5, 0.5 + 1e-7, 1.5, 2.1])
    def test_the_slope_to_the_right_across_a_jump(self, age):
        # At 0.5 the jump enters the period, and at 1.5 it does so for the second time.
        (renewals,), (slope,) = renewals_after(bi.Piecewise({0: 0.4, 2.5: 3}), np.array([age]), 2.0)
        with mp.workdps(60):
            here, next_ = (step_renewals(0.4, 3, 2.5 - mp.mpf(age) - e, 2) for e in (0, 1e-20))
        assert renewals == pytest.approx(float(here), rel=1e-7)
        assert slope == pytest.approx(
            float((next_ - here) / 1e-20), abs=1e-7 * 0.4 * (1 + renewals)
        )

    def test_the_slope_near_a_pole(self):
        ages = np.array([0, 1e-9, 1e-3, 5])
        renewals, slopes = renewals_after(bi.Weibull(0.5, 28), ages, 10.0)
        assert renewals[0] == pytest.approx(float(aged_root_weibull(0, 10)), rel=1e-8)
        assert slopes[0] == -math.inf
        with mp.workdps(30):
            for age, slope in zip(ages[1:], slopes[1:], strict=True):
                shift = mp.mpf(age) / 10**6
                rise = aged_root_weibull(age + shift, 10) - aged_root_weibull(age - shift, 10)
                assert slope == pytest.approx(float(rise / (2 * shift)), rel=1e-8)

    def test_a_period_in_which_nothing_can_fail(self):
        renewals, slopes = renewals_after(bi.Piecewise({0: 0, 5: 1}), np.array([0.0, 3.0]), 2.0)
        assert renewals.tolist() == [0, 0]
        assert slopes.tolist() == [0, 1]

    def test_no_ages(self):
        assert [part.size for part in renewals_after(BATHTUB, np.empty(0), 2.0)] == [0, 0]
