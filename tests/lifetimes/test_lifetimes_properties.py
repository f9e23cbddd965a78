"""Identities that every lifetime obeys, on random nested ones."""

import math

import mpmath as mp
import numpy as np
from hypothesis import given
from numpy.testing import assert_allclose
from scipy import stats

from tests.strategies import lifetimes, proper_lifetimes, shares, time_units

SHARES = np.array([1e-6, 0.01, 0.3, 0.8, 0.999])


def ages_of(life):
    return life.ppf(SHARES * life.cdf(math.inf))


def precise_integral(function, life, lower, upper):
    """Tanh-sinh quadrature by mpmath, which shares nothing with the package's rule."""
    marks = [*life.breakpoints, *life.ppf(np.array([0.01, 0.1, 0.5, 0.9]) * life.cdf(upper))]
    points = sorted({lower, upper, *(age for age in marks if lower < age < upper)})
    return mp.fp.quad(function, points, error=True)


@given(lifetimes)
def test_quantile_survival_and_density_agree(life):
    ages = ages_of(life)
    # A quantile just past a stretch of zero hazard is fixed only to the spacing of floats.
    slack = 1e-14 * ages * life.pdf(ages)
    assert (np.abs(life.cdf(ages) - SHARES * life.cdf(math.inf)) <= 1e-9 * SHARES + slack).all()
    assert_allclose(life.sf(ages) + life.cdf(ages), 1, rtol=1e-14)
    assert_allclose(life.pdf(ages), life.hazard(ages) * life.sf(ages), rtol=1e-12)


@given(lifetimes)
def test_nothing_is_nan_at_any_age(life):
    ages = np.array([0, 1e-300, 1e-30, 1, 1e6, 1e30, math.inf])
    for method in (life.hazard, life.pdf, life.mean_residual_life, life.restricted_mean):
        assert (method(ages) >= 0).all()
    assert (life.added_hazard(ages[:, None], ages) >= 0).all()
    cumulative = life.cumulative_hazard(ages)
    assert cumulative[0] == 0
    assert (cumulative[1:] >= cumulative[:-1] * (1 - 1e-12)).all()


@given(lifetimes)
def test_the_hazard_integrates_to_the_cumulative_hazard(life):
    lower, upper = ages_of(life)[[1, 3]].tolist()
    exact, error = precise_integral(life.hazard, life, lower, upper)
    assert_allclose(life.added_hazard(lower, upper - lower), exact, rtol=1e-9, atol=10 * error)


@given(proper_lifetimes)
def test_mean_residual_life_loses_what_the_survival_function_holds(life):
    lower, upper = ages_of(life)[[1, 3]].tolist()
    exact, error = precise_integral(life.sf, life, lower, upper)
    before, after = life.mean_residual_life([lower, upper]) * life.sf([lower, upper])
    assert_allclose(after + exact, before, rtol=1e-9, atol=10 * error)
    assert_allclose(life.restricted_mean(upper) + after, life.mean(), rtol=1e-9)


@given(proper_lifetimes, shares)
def test_a_survivor_has_the_conditional_life(life, share):
    age, ages = life.ppf(share), ages_of(life)
    survivor = life.after(age)
    assert_allclose(survivor.sf(ages) * life.sf(age), life.sf(age + ages), rtol=1e-9, atol=1e-250)
    assert_allclose(survivor.mean(), life.mean_residual_life(age), rtol=1e-9)


@given(proper_lifetimes, time_units)
def test_a_typed_hazard_works_in_any_time_unit(life, unit):
    # A factor that is a function sends the whole life through the numerical route.
    typed = life.time_scaled(1 / unit).hazard_scaled(np.ones_like)
    ages = ages_of(life)[1:]
    assert_allclose(typed.cumulative_hazard(ages * unit), life.cumulative_hazard(ages), rtol=1e-9)
    assert_allclose(typed.mean(), life.mean() * unit, rtol=1e-9)


@given(proper_lifetimes)
def test_samples_follow_the_distribution(life):
    assert stats.kstest(life.rvs(2000, rng=0), life.cdf).pvalue > 1e-6
