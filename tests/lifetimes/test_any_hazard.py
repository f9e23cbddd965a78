"""Lifetimes with no closed form in the package, built so that the test has one."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

import burnin as bi

INF = math.inf
METHODS = ["hazard", "cumulative_hazard", "sf", "pdf", "mean_residual_life", "restricted_mean"]


class OwnWeibull(bi.Lifetime):
    def hazard(self, t):
        return 0.25 * (t / 2) ** -0.5

    def cumulative_hazard(self, t):
        return (t / 2) ** 0.5


def typed_weibull(shape, scale):
    return bi.Piecewise({0: lambda t: shape / scale * (t / scale) ** (shape - 1)})


TWINS = {
    **{
        f"typed Weibull({shape}, {scale})": (typed_weibull(shape, scale), bi.Weibull(shape, scale))
        for shape, scale in [(0.1, 1), (0.5, 1e-9), (0.5, 1e9), (3, 100), (12, 1e-9)]
    },
    "scalars only": (bi.Piecewise({0: lambda t: 0.5 * math.pow(t, -0.5)}), bi.Weibull(0.5, 1)),
    "a constant function": (bi.Piecewise({0: lambda t: 2, 3: 2}), bi.Exponential(2)),
    "subclass": (OwnWeibull(), bi.Weibull(0.5, 2)),
    "clock": (bi.Exponential(1).time_scaled(lambda t: t**3), bi.Weibull(3, 1)),
    "slow clock": (bi.Weibull(0.5, 1).time_scaled(math.sqrt), bi.Weibull(0.25, 1)),
    "clock with derivative": (
        bi.Exponential(1).time_scaled(np.square, lambda t: 2 * t),
        bi.Weibull(2, 1),
    ),
    "fast clock": (bi.Gamma(2, 6).time_scaled(3), bi.Gamma(2, 2)),
    "factor": (bi.Weibull(2, 1).hazard_scaled(0.25), bi.Weibull(2, 2)),
    "factor of age": (bi.Weibull(0.5, 1).hazard_scaled(lambda t: 3 * t), bi.Weibull(1.5, 1)),
    "series": (bi.Series([bi.Weibull(2, 2)] * 4), bi.Weibull(2, 1)),
    "one kind": (bi.Mixture([bi.Gamma(3, 1), bi.Weibull(0.1, 1)], [1, 0]), bi.Gamma(3, 1)),
    "all can fail": (bi.LimitedFailure(bi.Gamma(3, 1), 1), bi.Gamma(3, 1)),
    "memoryless": (bi.Exponential(3).after(1e9), bi.Exponential(3)),
    "scipy chi-squared": (bi.from_scipy(stats.chi2(5)), bi.Gamma(2.5, 2)),
    "scipy Rayleigh": (bi.from_scipy(stats.rayleigh()), bi.Weibull(2, 2**0.5)),
}


@pytest.mark.parametrize(("life", "twin"), TWINS.values(), ids=TWINS)
def test_matches_its_closed_form_twin(life, twin):
    levels = np.array([1e-4, 0.01, 0.5, 3, 30, 300, 5000])
    ages = twin.inverse_cumulative_hazard(levels)
    for name in METHODS:
        assert_allclose(getattr(life, name)(ages), getattr(twin, name)(ages), 1e-9, err_msg=name)
        assert_allclose(getattr(life, name)(INF), getattr(twin, name)(INF), 1e-6, err_msg=name)
    assert_allclose(life.inverse_cumulative_hazard(levels), ages, rtol=1e-9)
    assert_allclose(
        life.added_hazard(ages, 1e-8 * ages), twin.added_hazard(ages, 1e-8 * ages), 1e-9
    )
    assert_allclose([life.mean(), life.hazard(0)], [twin.mean(), twin.hazard(0)], 1e-9, 1e-100)
    assert life.ppf([0, 1]).tolist() == [0, INF]


def test_piecewise_far_into_the_tail():
    life = bi.Piecewise({0: 1, 6: lambda t: t - 5})
    ages = np.array([6, 10, 1e3, 1e8])
    exact = math.sqrt(math.pi / 2) * special.erfcx((ages - 5) / math.sqrt(2))
    assert_allclose(life.mean_residual_life(ages), exact, rtol=1e-10)


def test_a_small_hazard_after_a_large_one():
    life = bi.Piecewise({0: 1e6, 1: 1e-6})
    assert life.added_hazard(2, 5) == pytest.approx(5e-6, rel=1e-10)
    assert life.mean_residual_life(2) == pytest.approx(1e6, rel=1e-10)


def test_zero_hazard_and_jumps():
    life = bi.Piecewise({0: 0, 2: 1, 3: 0, 10: 2})
    assert life.hazard([0, 2, 3, 10]).tolist() == [0, 1, 0, 2]
    assert life.mean() == pytest.approx(2 + 1 - math.exp(-1) + math.exp(-1) * 7.5, rel=1e-12)
    assert_allclose(life.inverse_cumulative_hazard([0, 0.5, 2]), [0, 2.5, 10.5], rtol=1e-13)


def test_a_jump_inside_a_function_is_found():
    life = bi.Piecewise({0: lambda t: 3 if t < 0.7 else 1})
    assert life.breakpoints == (0.7,)
    assert life.cumulative_hazard(2) == pytest.approx(3.4, rel=1e-13)
    assert bi.Exponential(1).time_scaled(lambda t: max(t, 3 * t - 4)).breakpoints == (2,)


def test_an_oscillating_hazard():
    life = bi.Piecewise({0: lambda t: 1 + np.sin(t)})
    ages = np.linspace(0.5, 500, 30)
    assert_allclose(life.cumulative_hazard(ages), ages + 1 - np.cos(ages), rtol=1e-12)
    assert life.mean_residual_life(400 * math.pi) == pytest.approx(life.mean(), rel=1e-10)


@pytest.mark.parametrize("exp", [math.exp, np.exp])
def test_overflow_inside_a_function(exp):
    rising = bi.Piecewise({0: lambda t: exp(t) / (1 + exp(t))})
    assert_allclose(rising.cumulative_hazard(5000), 5000 - math.log(2), rtol=1e-12)
    assert rising.hazard(INF) == 1
    late = bi.Piecewise({0: lambda t: 1 / (1 + exp(1000 - t))})
    assert_allclose(late.cumulative_hazard(1000), math.log(2), rtol=1e-12)
    gompertz = bi.Piecewise({0: exp})
    assert gompertz.mean() == pytest.approx(math.e * special.exp1(1), rel=1e-10)
    assert (gompertz.sf(1e4), gompertz.mean_residual_life(INF)) == (0, 0)
    clocked = bi.Exponential(1).time_scaled(lambda t: exp(t) - 1)
    assert_allclose(clocked.hazard([0, 1e-20, 2, INF]), np.exp([0, 0, 2, INF]), rtol=1e-9)
    bathtub = bi.Weibull(0.5, 1).time_scaled(lambda t: exp(t) - 1)
    assert bathtub.hazard([720, INF]).tolist() == [INF, INF]


@pytest.mark.parametrize(
    ("life", "mean"),
    [
        (bi.Piecewise({0: lambda t: 1.05 / (1 + t)}), 20),
        (bi.Piecewise({0: lambda t: 1 / (1 + t)}), INF),
        (bi.Piecewise({0: lambda t: 0.5 / (1 + t)}), INF),
        (bi.Piecewise({0: 100, 1: lambda t: 0.9 / t}), INF),
        (bi.Piecewise({0: 1000, 1: 0}), INF),
        (bi.Piecewise({0: lambda t: np.exp(-t)}), INF),
        (bi.Piecewise({0: 0}), INF),
        (bi.Exponential(1).hazard_scaled(0), INF),
        (bi.Exponential(1).hazard_scaled(lambda t: 1 / (1 + t) ** 2), INF),
        (bi.Exponential(1).time_scaled(np.tanh), INF),
        (bi.LimitedFailure(bi.Exponential(1), 0.999), INF),
        (bi.Mixture([bi.Exponential(1), bi.from_scipy(stats.lomax(0.5))], [1 - 1e-9, 1e-9]), INF),
        (bi.from_scipy(stats.fisk(1)), INF),
        (bi.from_scipy(stats.fisk(1.5)), stats.fisk(1.5).mean()),
        (bi.from_scipy(stats.lomax(3)).hazard_scaled(0.25), INF),
        (bi.from_scipy(stats.lomax(3)).hazard_scaled(1e-3), INF),
        (bi.from_scipy(stats.invgauss(1)).hazard_scaled(np.ones_like), 1),
        (bi.from_scipy(stats.pareto(2)), 2),
        (bi.from_scipy(stats.invgauss(0.5)), 0.5),
        (bi.from_scipy(stats.weibull_min(0.5, loc=3)), 5),
        (bi.from_scipy(stats.beta(2, 0.5)), 0.8),
        (bi.from_scipy(stats.beta(0.5, 2)), 0.2),
        (bi.from_scipy(stats.truncnorm(-1, INF, loc=1)), stats.truncnorm(-1, INF, loc=1).mean()),
    ],
)
def test_means_finite_and_infinite(life, mean):
    assert life.mean() == pytest.approx(mean, rel=1e-9)


def test_units_that_never_fail():
    life = bi.Piecewise({0: lambda t: np.exp(-t)})
    assert life.sf(INF) == pytest.approx(math.exp(-1), rel=1e-12)
    assert life.ppf(0.7) == INF
    assert np.isinf(life.rvs(20_000, rng=0)).mean() == pytest.approx(math.exp(-1), abs=0.012)
    slow = bi.Piecewise({0: lambda t: (1 + t) ** -1.1})
    assert slow.cumulative_hazard(INF) == pytest.approx(10, rel=1e-9)


def test_a_bounded_life():
    life = bi.from_scipy(stats.uniform(1, 2))
    assert life.hazard([0, 2, 3, 4]).tolist() == pytest.approx([0, 1, INF, INF])
    assert_allclose(life.mean_residual_life([0, 2, 2.9, 3, 4]), [2, 0.5, 0.05, 0, 0], rtol=1e-9)
    assert life.ppf(1) == 3
    for variant in (life, life.time_scaled(lambda t: t), life.hazard_scaled(np.ones_like)):
        assert variant.mean_residual_life(3 - 1e-9) == pytest.approx(5e-10, rel=1e-3)
    with pytest.raises(bi.InputError, match="age"):
        life.after(3.5)


def test_a_bounded_life_whose_survival_scipy_loses():
    life, left = bi.from_scipy(stats.triang(0.3, 0, 5)), np.array([1, 1e-3, 1e-6, 1e-8])
    assert_allclose(life.sf(5 - left), left**2 / 17.5, rtol=1e-6)
    assert_allclose(life.mean_residual_life(5 - left), left / 3, rtol=1e-5)


def test_a_mixture_far_past_underflow():
    life = bi.Mixture([bi.Exponential(1), bi.Exponential(3)], [0.25, 0.75])
    ages = np.array([1e-12, 1, 1e4])
    odds = 3 * np.exp(-2 * ages)
    assert_allclose(life.hazard(ages), (1 + 3 * odds) / (1 + odds), rtol=1e-13)
    assert_allclose(life.mean_residual_life(ages), (1 + odds / 3) / (1 + odds), rtol=1e-13)
    assert_allclose(life.cumulative_hazard([1e-14, 1e4]), [2.5e-14, 1e4 + math.log(4)], rtol=1e-13)
