import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import burnin as bi
from burnin.numerics.derivative import derivative
from burnin.numerics.limits import limit_at_infinity, limit_at_zero
from burnin.numerics.roots import find_roots, invert
from burnin.numerics.search import Grid, Minimum, first_below, minimize, net

GRID = Grid(np.geomspace(1e-6, 30, 300), np.zeros(0))


def test_the_deepest_of_several_minima_wins():
    def slope(x):
        return (x - 1) * (x - 2) * (x - 4)

    best = minimize(lambda x: x**4 / 4 - 7 * x**3 / 3 + 7 * x**2 - 8 * x, slope, GRID, lambda: 1e9)
    assert_allclose([best.time, best.value], [4, -16 / 3], rtol=1e-10)


def test_the_ends():
    assert minimize(np.exp, np.exp, GRID, lambda: math.inf) == Minimum(0, 1)
    falling = minimize(lambda x: 1 + np.exp(-x), lambda x: -np.exp(-x), GRID, lambda: 1.0)
    assert falling == Minimum(math.inf, 1)


def test_a_minimum_beyond_the_grid():
    best = minimize(lambda x: (x - 1e6) ** 2, lambda x: x - 1e6, GRID, lambda: math.inf)
    assert best.time == pytest.approx(1e6, rel=1e-10)


@pytest.mark.parametrize("place", [100, 5000])
def test_a_minimum_beyond_the_grid_that_is_reached_from_above_the_limit(place):
    def objective(x):
        return 2 + (1 - 2 * x / place) * np.exp(-2 * x / place)

    best = minimize(objective, lambda x: x - place, GRID, lambda: 2.0)
    assert_allclose([best.time, best.value], [place, 2 - math.exp(-2)], rtol=1e-10)


def dip_at(place):
    """A function that is least, 1, at `place` and is 4 at zero; and the sign of its slope."""
    return lambda x: 1 + 3 * (1 - (x / place) ** 0.001) ** 2, lambda x: np.log(x / place)


@pytest.mark.parametrize("place", [1e-7, 1e-20, 1e-250])
def test_a_minimum_before_the_grid(place):
    best = minimize(*dip_at(place), GRID, lambda: math.inf)
    assert_allclose([best.time, best.value], [place, 1], rtol=1e-10)


def test_a_level_that_only_a_dip_before_the_grid_reaches():
    time = first_below(*dip_at(1e-100), GRID, 1 + 3e-4, onward=False)
    assert time == pytest.approx(1e-100 * 0.99**1000, rel=1e-9, abs=0)


def test_the_shortest_time_tried_stands_in_for_a_minimum_that_cannot_be_written():
    best = minimize(lambda x: np.where(x > 0, x**0.001, 2), np.ones_like, GRID, lambda: math.inf)
    assert 0 < best.time <= 1e-290
    assert best.value == pytest.approx(best.time**0.001)


def test_the_shortest_of_equal_times_wins():
    assert minimize(np.ones_like, np.zeros_like, GRID, lambda: 1.0).time == 0
    plateau = minimize(
        lambda x: 1 + np.maximum(2 - x, 0) ** 4,
        lambda x: net(np.ones_like(x), 1 + np.maximum(2 - x, 0) ** 3),
        Grid(GRID.points, np.array([2.0])),
        lambda: 1.0,
    )
    assert plateau == Minimum(2, 1)


def test_an_oscillating_objective_needs_no_limit():
    def limit():
        return limit_at_infinity(lambda x: 2 + np.cos(x), 1)

    best = minimize(lambda x: 2 + np.cos(x), lambda x: -np.sin(x), GRID, limit)
    assert best.time == pytest.approx(math.pi, rel=1e-10)
    asked = []
    falling_at_end = Grid(GRID.points[GRID.points < 27], GRID.breaks)
    minimize(np.cos, lambda x: asked.append(x.max()) or -np.sin(x), falling_at_end, limit)
    assert max(asked) < 27
    with pytest.raises(bi.ConvergenceError, match="limit"):
        limit()


@pytest.mark.parametrize("answer", [1e-20, 0.5, 1e20])
def test_first_below_looks_past_both_ends_of_the_grid(answer):
    time = first_below(np.negative, lambda x: -np.ones_like(x), GRID, -answer, onward=True)
    assert time == pytest.approx(answer, rel=1e-10, abs=0)


def test_first_below_sees_a_level_that_only_the_bottom_of_a_dip_reaches():
    def search(level):
        return first_below(lambda x: (x - 2) ** 2, lambda x: x - 2, GRID, level, onward=False)

    assert search(1e-10) == pytest.approx(2 - 1e-5, rel=1e-10)
    assert search(-1) is None


def test_net_handles_zeros_and_infinities():
    rise, fall = np.array([0, 2, np.inf, 1, 1 + 1e-14]), np.array([0, 1, 1, np.inf, 1])
    assert net(rise, fall).tolist() == [0, 0.5, 1, -1, 0]


def test_roots_and_inverses():
    assert_allclose(find_roots(np.sin, np.array([6.0, 12]), np.array([7.0, 13])) / math.pi, [2, 4])
    levels = np.geomspace(1e-200, 1e200, 41)
    assert_allclose(invert(lambda x: np.minimum(x, 1e120) ** 2, levels), levels**0.5, rtol=1e-14)
    assert invert(np.tanh, np.array([0.0, 2.0])).tolist() == [0, math.inf]


def test_many_levels_at_once_across_a_flat_stretch():
    levels = np.append(np.geomspace(1e-9, 50, 20_000), 1.0)
    found = invert(lambda x: np.minimum(x, 1) ** 3 + np.maximum(x - 7, 0), levels)
    assert_allclose(found, np.where(levels <= 1, np.cbrt(levels), levels + 6), rtol=1e-14)


def test_limits():
    assert limit_at_infinity(lambda x: 3 + x**-0.1, 1) == pytest.approx(3, rel=1e-12)
    assert limit_at_infinity(lambda x: x**-0.01, 1) == 0
    assert limit_at_infinity(np.log, 1) == math.inf
    assert limit_at_zero(lambda x: x**-0.5) == math.inf


def test_derivative_from_the_right():
    x = np.geomspace(1e-30, 100, 40)
    assert_allclose(derivative(lambda t: np.exp(t) - 1, x, 1.0), np.exp(x), rtol=1e-9)
    assert_allclose(derivative(np.sqrt, x, 1.0), 0.5 / np.sqrt(x), rtol=1e-9)
    near_kink = np.array([0.9, 0.9999, 1, 1.0001])
    slopes = derivative(lambda t: np.maximum(t, 3 * t - 2), near_kink, 1.0)
    assert_allclose(slopes, [1, 1, 3, 3], rtol=1e-8)
