import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

import burnin as bi
from burnin.numerics.antiderivative import Antiderivative
from burnin.numerics.quadrature import integrate

INF = math.inf


@pytest.mark.parametrize(
    ("function", "lower", "upper", "exact"),
    [
        (np.sin, 0, math.pi, 2),
        (np.sin, 0, 5, 1 - math.cos(5)),
        (lambda x: x**-0.5, 0, 4, 4),
        (lambda x: x**-0.99, 0, 1, 100),
        (lambda x: x**-0.95 + x**-0.9, 0, 1, 30),
        (lambda x: -np.log(x), 0, 1, 1),
        (lambda x: x**-0.8 * np.exp(-x), 0, INF, math.gamma(0.2)),
        (lambda x: np.exp(-1e30 * x), 0, INF, 1e-30),
        (lambda x: np.exp(-1e-9 * x), 0, INF, 1e9),
        (lambda x: np.exp(-x), 600, INF, math.exp(-600)),
        (lambda x: (1 + x) ** -1.01, 0, INF, 100),
        (lambda x: np.abs(x - 0.3), 0, 1, 0.29),
        (lambda x: np.where(x < 0.9999, 1.0, 3.0), 0, 1, 1.0002),
        (lambda x: 1 / (1 + x), 0, INF, INF),
        (np.ones_like, 0, INF, INF),
        (lambda x: 1 / x, 0, 1, INF),
        (np.exp, 2, 2, 0),
    ],
)
def test_closed_forms(function, lower, upper, exact):
    assert_allclose(integrate(function, lower, upper), exact, rtol=1e-10)


def test_each_integral_has_its_own_parameters_and_relative_accuracy():
    shapes = np.linspace(0.1, 30, 5000)
    found = integrate(lambda x, a: x ** (a - 1) * np.exp(-x), 0, INF, args=[shapes], scale=50)
    assert_allclose(found, special.gamma(shapes), rtol=1e-10)


def test_breaks_reveal_a_narrow_box():
    def box(x):
        return ((x > 3) & (x < 3.0001)).astype(float)

    assert_allclose(integrate(box, 0, INF, breaks=[3, 3.0001]), 3.0001 - 3, rtol=1e-10)


def test_noise_is_an_error():
    rng = np.random.default_rng(0)
    with pytest.raises(bi.ConvergenceError, match="noisy"):
        integrate(lambda x: rng.random(x.size), 1, 2)


def test_nan_is_an_error():
    with pytest.raises(bi.ConvergenceError, match="not a number"):
        integrate(lambda x: np.where(x > 1, np.nan, x), 0, 2)


def test_a_table_gives_the_same_answer_whatever_was_asked_before():
    fresh, used = Antiderivative(np.sqrt, []), Antiderivative(np.sqrt, [])
    used(np.array([1e12]))
    x = np.geomspace(1e-60, 100, 50)
    assert (fresh(x) == used(x)).all()
    assert_allclose(fresh(x), x**1.5 / 1.5, rtol=1e-12)


@pytest.mark.parametrize("place", [1, 2.5, 0.0371, 1234.5])
def test_a_table_finds_jumps_and_kinks(place):
    jump = Antiderivative(lambda x: np.where(x < place, 1.0, 2.0), [])
    kink = Antiderivative(lambda x: 1 + np.abs(x / place - 1), [])
    assert jump.kinks(1e4) == kink.kinks(1e4) == [place]
    assert Antiderivative(lambda x: np.exp(-x), []).kinks(1e4) == []
