import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import burnin as bi

LIFE = bi.Weibull(2, 3)
BY_AGE = [
    "hazard",
    "cumulative_hazard",
    "sf",
    "cdf",
    "pdf",
    "mean_residual_life",
    "restricted_mean",
    "renewal_function",
]


@pytest.mark.parametrize("name", [*BY_AGE, "ppf", "inverse_cumulative_hazard"])
@pytest.mark.parametrize("life", [LIFE, bi.Piecewise({0: 2, 1: np.sqrt})], ids=repr)
def test_times_broadcast(life, name):
    method = getattr(life, name)
    assert type(method(0.5)) is type(method(np.float32(0.5))) is type(method(0)) is float
    assert method(np.full((2, 3), 0.5)) == pytest.approx(np.full((2, 3), method(0.5)))
    assert method(pd.Series([0.75, 0.5]))[1] == pytest.approx(method(0.5))
    assert method([]).shape == (0,)


@pytest.mark.parametrize("name", BY_AGE)
@pytest.mark.parametrize("bad", [-1, math.nan, [1, -2], "3", None, 1j])
def test_bad_times(name, bad):
    with pytest.raises(bi.InputError, match=r"^t must be"):
        getattr(LIFE, name)(bad)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: bi.Exponential(math.inf), "rate"),
        (lambda: bi.Weibull(math.nan, 1), "shape"),
        (lambda: bi.Weibull(1, "2"), "scale"),
        (lambda: bi.Gamma(1, 0), "scale"),
        (lambda: bi.Lognormal(math.nan, 1), "mu"),
        (lambda: bi.Lognormal(0, -1), "sigma"),
        (lambda: bi.Mixture([LIFE, LIFE], [0.5, 0.6]), "weights must sum to 1"),
        (lambda: bi.Mixture([LIFE, LIFE], [1.5, -0.5]), "weights must be a probability"),
        (lambda: bi.Mixture([LIFE, LIFE], [1]), "weights must be a list of 2"),
        (lambda: bi.Series([]), "components"),
        (lambda: bi.Series([LIFE, stats.expon()]), r"components\[1\].*from_scipy"),
        (lambda: bi.LimitedFailure(LIFE, 1.1), "fraction"),
        (lambda: bi.Piecewise({}), "pieces"),
        (lambda: bi.Piecewise({1: 1}), "pieces must start at age 0"),
        (lambda: bi.Piecewise({0: 1, -1: 1}), "start in pieces"),
        (lambda: bi.Piecewise({0: -1}), r"hazard in pieces\[0\]"),
        (lambda: bi.Piecewise({0: 1, 2: lambda t: 5 - t}).sf(9), r"hazard in pieces\[2\]"),
        (lambda: bi.Piecewise({0: lambda t: np.sqrt(0.5 - t)}), "it is nan"),
        (lambda: bi.Piecewise({0: lambda: 1}), "must take an age"),
        (lambda: bi.Piecewise({0: lambda t: 1 / t}).sf(1), "infinite integral"),
        (lambda: bi.from_scipy(stats.norm()), "negative lifetimes"),
        (lambda: bi.from_scipy(stats.poisson(1)), "continuous"),
        (lambda: bi.from_scipy(stats.gamma(-1)), "valid parameters"),
        (lambda: LIFE.ppf(1.01), "^q must"),
        (lambda: LIFE.rvs(-1), "size"),
        (lambda: LIFE.rvs(1, rng="seed"), "rng"),
        (lambda: LIFE.after(-1), "age"),
        (lambda: LIFE.added_hazard(1, -1), "duration"),
        (lambda: LIFE.added_hazard([1, 2], [1, 2, 3]), "shapes"),
        (lambda: LIFE.time_scaled(0), "rho"),
        (lambda: LIFE.time_scaled(lambda t: t + 1), r"rho\(0\)"),
        (lambda: LIFE.time_scaled(lambda t: t * (20 + 19 * np.sin(9 * t))), "rho must increase"),
        (lambda: LIFE.hazard_scaled(-1), "factor"),
        (lambda: LIFE.hazard_scaled(lambda t: 1 - t), "factor"),
        (lambda: bi.ReliabilityTarget(bi.Exponential(1), 1e308, 0.9).solve(), "unit of time"),
        (lambda: bi.Lifetime().sf(1), "must define cumulative_hazard"),
    ],
)
def test_bad_input_is_named(build, message):
    with pytest.raises(bi.InputError, match=message):
        build()
