import math

import pytest
from scipy.integrate import quad

from burnin.plots.cha import FIGURES
from burnin.plots.export import plotted_data


def first_hazard(t):
    return 1 + 3 * max(1 - t, 0) ** 2 + max(t - 6, 0) ** 2


def second_hazard(t):
    return first_hazard(t) if t < 6 else 2 - max(7 - t, 0) ** 2


def mean_life(rate, b):
    def area(function, end):
        return quad(function, b, end, points=[t for t in (1, 6, 7) if b < t < end] or None)[0]

    return area(lambda t: math.exp(-area(rate, t)), 70)


@pytest.mark.parametrize(
    ("name", "series", "rate", "optimum"),
    [
        ("figure-1", "Example 1", lambda t: (1 - 0.4 * math.exp(-t)) * first_hazard(t), 0.79794),
        ("figure-2", "The stated hazard", lambda t: 0.2 * second_hazard(t), 0.74186),
        ("figure-2", "Example 1's hazard", lambda t: 0.2 * first_hazard(t), 0.6845),
    ],
)
def test_each_curve_is_equation_2(name, series, rate, optimum):
    data = plotted_data(FIGURES[name]())
    curve = data[data.series == series].iloc[::50]
    assert curve.x.tolist() == [0, 0.5, 1]
    assert curve.y.tolist() == pytest.approx([mean_life(rate, b) for b in curve.x], rel=1e-7)
    assert (data[data.series.str.startswith("optimum")].x - optimum).abs().min() < 5e-5
