import math

import mpmath
import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.strategies import bathtub

INF = math.inf


def hazard(function):
    """A hazard whose kinks and jumps are not declared."""
    return bi.Piecewise({0: function})


def trough(power):
    return hazard(lambda t: 1 + np.maximum(np.abs(t - 3.3) - 1.1, 0) ** power)


def two_weibulls(early, late, scale):
    """Their sum, and the age at which the slopes of the two hazards cancel."""
    ratio = early * (1 - early) * scale**late / (late * (late - 1))
    age = ratio ** (1 / (late - early))
    return bi.Series([bi.Weibull(early, 1), bi.Weibull(late, scale)]), (age, age)


class Undeclared(bi.Lifetime):
    def hazard(self, t):
        return np.where(t < 0.7, 3.0, 1.0) + np.maximum(t - 2.9, 0)

    def cumulative_hazard(self, t):
        return t + 2 * np.minimum(t, 0.7) + np.maximum(t - 2.9, 0) ** 2 / 2


MIXTURE = bi.Mixture([bi.Exponential(0.02), bi.Exponential(2)], [0.9, 0.1])

BATHTUBS = {
    "declared": (bathtub(3, 1, 1, 6, 1), (1, 6)),
    "shallow": (bathtub(1e-4, 1, 1, 6, 1e-4), (1, 6)),
    "brief floor": (bathtub(3, 1, 1, 1.00001, 1), (1, 1.00001)),
    "floor of zero": (bathtub(3, 1, 0, 6, 1), (1, 6)),
    "constant": (bi.Exponential(2), (0, INF)),
    "constant in pieces": (bi.Piecewise({0: 1, 2: 1, 3: lambda t: 1}), (0, INF)),
    "zero": (bi.Piecewise({0: 0}), (0, INF)),
    "rising": (bi.Weibull(3, 2), (0, 0)),
    "barely rising": (bi.Weibull(1.00001, 2), (0, 0)),
    "rising from a floor": (bi.Series([bi.Exponential(1), bi.Weibull(6, 2)]), (0, 0)),
    "rising to a limit": (bi.Gamma(3, 1), (0, 0)),
    "rising until it overflows": (hazard(np.exp), (0, 0)),
    "bounded life": (bi.from_scipy(stats.uniform(0, 2)), (0, 0)),
    "late start": (bi.from_scipy(stats.uniform(1, 2)), (0, 1)),
    "falling": (bi.Weibull(0.5, 2), (INF, INF)),
    "falling as a power to a limit": (bi.Gamma(0.5, 1), (INF, INF)),
    "falling exponentially to a limit": (MIXTURE, (INF, INF)),
    "falling steeply to a limit": (hazard(lambda t: 1 + np.exp(-(t**6))), (INF, INF)),
    "falling until it underflows": (bi.LimitedFailure(bi.Exponential(1), 0.1), (INF, INF)),
    "falling to a flat": (bi.Piecewise({0: lambda t: 2 - t, 1: 1}), (1, INF)),
    "falling to an undeclared flat": (hazard(lambda t: 1 + max(1.7 - t, 0) ** 3), (1.7, INF)),
    "falling unseen to a break": (
        bi.Piecewise({0: lambda t: 1 + np.exp(-50 * t), 5: lambda t: t - 4}),
        (5, 5),
    ),
    "steps": (bi.Piecewise({0: 3, 1: 2, 2: 0, 4: 1, 5: 2}), (2, 4)),
    "jump down into a rise": (bi.Piecewise({0: 3, 2: lambda t: t / 2}), (2, 2)),
    "fall into a jump up": (bi.Piecewise({0: lambda t: 3 - t, 2: 5}), (2, 2)),
    "undeclared jump": (Undeclared(), (0.7, 2.9)),
    "corner": (hazard(lambda t: 1 + abs(t - 1.3)), (1.3, 1.3)),
    "parabola": (hazard(lambda t: 1 + (t - 1.3) ** 2), (1.3, 1.3)),
    "parabola to zero": (hazard(lambda t: (t - 1.3) ** 2), (1.3, 1.3)),
    "quartic": (hazard(lambda t: 1 + (t - 1.3) ** 4), (1.3, 1.3)),
    **{f"trough of power {k}": (trough(k), (2.2, 4.4)) for k in (0.5, 1, 2, 3, 4)},
    "two Weibulls": two_weibulls(0.5, 3, 10),
    "two nearly flat Weibulls": two_weibulls(0.98, 1.02, 1),
    "a turn after every unit has failed": two_weibulls(0.5, 1.5, 1e8),
    "a turn before any unit has failed": two_weibulls(0.9, 1.1, 1e-4),
    "a numerical derivative": (
        bi.Weibull(0.5, 1).time_scaled(lambda t: t + t**4),
        ((math.sqrt(9 / 8) - 1) ** (1 / 3),) * 2,
    ),
}


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("name", BATHTUBS)
def test_change_points(name, unit):
    life, expected = BATHTUBS[name]
    found = bi.change_points(life.time_scaled(1 / unit))
    assert found == pytest.approx([age * unit for age in expected], rel=1e-6, abs=0)
    assert (found[0] == found[1]) == (expected[0] == expected[1])


def test_a_smooth_minimum_agrees_with_mpmath():
    def exact(t):
        weak = 0.1 * mpmath.exp(-2 * t)
        strong = 0.9 * mpmath.exp(-0.02 * t)
        return (2 * weak + 0.02 * strong) / (weak + strong) + 3 * t**2 / 50**3

    age = float(mpmath.findroot(lambda t: mpmath.diff(exact, t), 4))
    life = bi.Series([MIXTURE, bi.Weibull(3, 50)])
    assert bi.change_points(life) == pytest.approx((age, age), rel=1e-7)


@pytest.mark.parametrize("wear", [1.2, 1.03, 1.01, 1.004])
def test_a_hazard_that_turns_at_a_minute_age(wear):
    life = bi.Series([bi.Weibull(wear, 1), bi.Weibull(0.999, 1)])
    turn = (0.999 * 0.001 / (wear * (wear - 1))) ** (1 / (wear - 0.999))
    assert bi.change_points(life) == pytest.approx((turn, turn), rel=1e-3, abs=0)


def test_declared_breaks_are_returned_exactly():
    assert bi.change_points(bathtub(2, 0.2, 0.05, 4, 0.1)) == (0.2, 4.0)


WEAR_OUT = {
    "bathtub": (bathtub(3, 1, 1, 6, 1), (1, 6)),
    "constant": (bi.Exponential(1), (0, INF)),
    "rising": (bi.Weibull(2, 1), (0, 0)),
    "rising from a floor": (bi.Series([bi.Exponential(1), bi.Weibull(6, 2)]), (0, 0)),
    "rising as a power to a limit": (bi.Gamma(2, 1), (0, 0)),
    "rising exponentially to a limit": (hazard(lambda t: 2 - np.exp(-t)), (0, 0)),
    "rising to a flat": (bi.Piecewise({0: lambda t: t, 2: 2}), (0, INF)),
    "rising to an undeclared flat": (hazard(lambda t: 2 - max(1 - t, 0) ** 2), (0, INF)),
    "a ledge": (bi.Piecewise({0: 2, 1: lambda t: t, 3: 3, 4: lambda t: t - 1}), (1, 4)),
    "an undeclared ledge": (hazard(lambda t: 9 + min(t - 2, 0) ** 3 + max(t - 3, 0) ** 2), (0, 3)),
    "an inflection": (hazard(lambda t: 1 + (t - 1) ** 5), (0, 0)),
    "a hump, then wear": (
        bi.Piecewise({0: lambda t: 2 - np.cos(t), 8: lambda t: t}),
        (2 * math.pi, 2 * math.pi),
    ),
    "a narrow dip": (bi.Piecewise({0: lambda t: t, 3: 0.1, 3.001: lambda t: t}), (3, 3.001)),
    "a hump": (bi.Lognormal(0, 1), (INF, INF)),
    "a hump after every unit has failed": (bi.Lognormal(0, 0.02), (INF, INF)),
    "falling to a limit": (MIXTURE, (INF, INF)),
    "parts that cross after every unit has failed": (
        bi.Mixture([bi.Exponential(3.49), bi.Weibull(1.455, 1.649)], [0.5, 0.5]),
        (INF, INF),
    ),
    "waves": (hazard(lambda t: 2 + np.sin(t)), (INF, INF)),
}


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("name", WEAR_OUT)
def test_wear_out_points(name, unit):
    life, expected = WEAR_OUT[name]
    found = bi.wear_out_points(life.time_scaled(1 / unit))
    assert found == pytest.approx([age * unit for age in expected], rel=1e-6, abs=0)


@pytest.mark.parametrize("name", [name for name in WEAR_OUT if "hump" in name] + ["waves"])
def test_other_shapes_have_no_change_points(name):
    with pytest.raises(bi.InputError, match=r"life must have a bathtub hazard.*wear_out_points"):
        bi.change_points(WEAR_OUT[name][0])


@pytest.mark.parametrize("function", [bi.change_points, bi.wear_out_points])
def test_only_a_lifetime_has_a_shape(function):
    with pytest.raises(bi.InputError, match="life must be a lifetime"):
        function(lambda t: t)
