"""The closed forms against mpmath, from the first instant to far into the tail."""

import math
import pickle

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import burnin as bi


def weibull(shape, scale):
    k = mp.mpf(shape)
    return (
        bi.Weibull(shape, scale),
        lambda t: (t / scale) ** k,
        lambda t: scale / k * mp.gammainc(1 / k, (t / scale) ** k),
    )


def gamma(shape, scale):
    def upper(a, t):
        return mp.gammainc(a, t / scale) / mp.gamma(shape)

    def cumulative(t):
        if t < scale * shape:
            return -mp.log1p(-mp.gammainc(shape, 0, t / scale, regularized=True))
        return -mp.log(upper(shape, t))

    return (
        bi.Gamma(shape, scale),
        cumulative,
        lambda t: scale * upper(mp.mpf(shape) + 1, t) - t * upper(shape, t),
    )


def lognormal(mu, sigma):
    def z(t):
        return (mp.log(t) - mu) / sigma

    return (
        bi.Lognormal(mu, sigma),
        lambda t: -mp.log1p(-mp.ncdf(z(t))) if z(t) < 0 else -mp.log(mp.ncdf(-z(t))),
        lambda t: mp.exp(mu + mp.mpf(sigma) ** 2 / 2) * mp.ncdf(sigma - z(t)) - t * mp.ncdf(-z(t)),
    )


CASES = [
    (bi.Exponential(0.25), lambda t: t / 4, lambda t: 4 * mp.exp(-t / 4)),
    *(weibull(shape, 100) for shape in (0.05, 0.2, 0.8864, 1, 3, 40)),
    *(gamma(shape, 2) for shape in (0.05, 0.5, 1, 7.5, 400)),
    *(lognormal(1, sigma) for sigma in (0.05, 1, 4)),
]
LEVELS = [1e-12, 1e-3, 0.7, 5, 29, 31, 200, 900, 1e4]


@pytest.mark.parametrize(
    ("life", "cumulative", "tail_area"), CASES, ids=[repr(c[0]) for c in CASES]
)
def test_against_mpmath(life, cumulative, tail_area):
    with mp.workdps(60):
        for level in LEVELS:
            age = life.inverse_cumulative_hazard(level)
            t = mp.mpf(age)
            step = t * mp.mpf(10) ** -25
            exact = {
                "level": (level, cumulative(t)),
                "cumulative": (life.cumulative_hazard(age), cumulative(t)),
                "hazard": (life.hazard(age), (cumulative(t + step) - cumulative(t)) / step),
                "residual": (life.mean_residual_life(age), tail_area(t) * mp.exp(cumulative(t))),
                "added": (
                    life.added_hazard(age, age * 1e-9),
                    cumulative(t + mp.mpf(age * 1e-9)) - cumulative(t),
                ),
            }
            if level > 1e-6:
                exact["restricted"] = (life.restricted_mean(age), life.mean() - tail_area(t))
            for name, (found, wanted) in exact.items():
                if name != "restricted" or found > 1e-6 * life.mean():
                    assert_allclose(found, float(wanted), rtol=1e-9, err_msg=f"{name}, H={level}")


@pytest.mark.parametrize("shape", [400, 1000, 183718, 1e6, 1e8])
def test_a_narrow_gamma(shape):
    life, spread = bi.Gamma(shape, 1), math.sqrt(shape)
    with mp.workdps(30):
        a = mp.mpf(shape)
        for score in (-15, -4.6, -4.01, -3, 3, 7, 12, 100):
            age = shape + score * spread
            x, step = mp.mpf(age), spread / score
            ends = sorted({max(x + k * step, 1) for k in (0, 1, 4, 16, 64, 256)})
            density = mp.exp((a - 1) * mp.log(x) - x - mp.loggamma(a))
            tail = density * mp.quad(lambda t, x=x: (t / x) ** (a - 1) * mp.exp(x - t), ends)
            level = -mp.log1p(-tail) if score < 0 else -mp.log(tail)
            rate = density * mp.exp(level)
            found = life.cumulative_hazard(age), life.hazard(age), life.mean_residual_life(age)
            assert_allclose(found, [float(level), float(rate), float(a - x + x * rate)], rtol=1e-9)
            assert_allclose(life.inverse_cumulative_hazard(float(level)), age, rtol=1e-12)
    assert_allclose(life.restricted_mean(shape + spread * np.arange(8, 40)), shape, rtol=1e-9)


def test_far_tail():
    survivor = bi.Weibull(3, 100).after(1000)
    assert survivor.sf(1) == pytest.approx(0.04963788, abs=5e-9)
    assert survivor.mean() == pytest.approx(0.3331115, abs=5e-8)


def test_heavy_tail():
    assert bi.Weibull(0.2, 1e6).mean_residual_life(100) == pytest.approx(1.406086e8, abs=50)


@pytest.mark.parametrize(
    ("life", "peer"),
    [
        (bi.Exponential(2), stats.expon(scale=0.5)),
        (bi.Weibull(0.5, 3), stats.weibull_min(0.5, scale=3)),
        (bi.Gamma(2.5, 3), stats.gamma(a=2.5, scale=3)),
        (bi.Lognormal(0, 0.7), stats.lognorm(0.7, 0, 1)),
    ],
)
def test_against_scipy(life, peer):
    ages, shares = np.geomspace(1e-3, 30, 20), np.linspace(0, 1, 11)
    for name in ("sf", "cdf", "pdf"):
        assert_allclose(getattr(life, name)(ages), getattr(peer, name)(ages), rtol=1e-11)
    assert_allclose(life.ppf(shares), peer.ppf(shares), rtol=1e-11)
    assert life.mean() == pytest.approx(peer.mean(), rel=1e-12)
    assert stats.kstest(life.rvs(5000, rng=1), peer.cdf).pvalue > 0.01
    assert bi.from_scipy(peer) == life


@pytest.mark.parametrize(
    ("life", "first", "last"),
    [
        (bi.Weibull(0.5, 2), math.inf, 0),
        (bi.Weibull(1, 2), 0.5, 0.5),
        (bi.Weibull(2, 2), 0, math.inf),
        (bi.Gamma(0.5, 2), math.inf, 0.5),
        (bi.Gamma(1, 2), 0.5, 0.5),
        (bi.Gamma(3, 2), 0, 0.5),
        (bi.Lognormal(0, 1), 0, 0),
    ],
)
def test_both_ends(life, first, last):
    assert life.hazard([0, math.inf]).tolist() == [first, last]
    assert life.sf([0, math.inf]).tolist() == [1, 0]
    assert life.mean_residual_life(math.inf) == (1 / last if last else math.inf)


def test_a_lifetime_is_a_value():
    life = bi.Mixture([bi.Weibull(2, 3), bi.LimitedFailure(bi.Gamma(1, 2), 0.5)], [0.25, 0.75])
    assert (
        eval(
            repr(life),
            {name: getattr(bi, name) for name in ("Mixture", "Weibull", "LimitedFailure", "Gamma")},
        )
        == life
    )
    assert pickle.loads(pickle.dumps(life)).sf(1) == life.sf(1)
    with pytest.raises(AttributeError):
        life.weights = (0.5, 0.5)


def test_a_restricted_mean_where_survival_is_subnormal():
    life = bi.Lognormal(math.log(2e-6), 2.5)
    assert_allclose(life.restricted_mean([2.154e35, 3.555e35]), life.mean(), rtol=1e-9)
