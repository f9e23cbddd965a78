"""The figures of the assembly paper, redrawn from its text with hazards of our own."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.combinators import Series
from burnin.lifetimes.shape import change_points
from burnin.papers.assembly_cases import bathtub
from burnin.plots.style import BLUE, GREEN, ORANGE, new_figure

_AGES = np.linspace(0, 6.5, 261)


def figure_1() -> Figure:
    """A bathtub hazard and its three stages.

    Examples
    --------
    >>> figure_1().axes[0].get_ylabel()
    'Hazard $h(t)$'
    """
    life = bathtub(2, 1.6, 0.5, 4.5, 0.5)
    figure, ax = new_figure(xlabel="Age $t$", ylabel="Hazard $h(t)$", height=2.7)
    ax.plot(_AGES, life.hazard(_AGES), label="hazard")
    first, second = _mark_change_points(ax, life, BLUE, "")
    stages = {"early\nfailures": (0.3, first), "useful life": (first, second)}
    for name, ends in {**stages, "wear-out": (second, _AGES[-1] - 0.4)}.items():
        ax.text(sum(ends) / 2, 2.2, name, ha="center", va="center")
    ax.set(xlim=(0, _AGES[-1]), ylim=(0, 2.7))
    return figure


def figure_2() -> Figure:
    """The bathtub hazards of a major and a minor item, and their sum.

    Examples
    --------
    >>> len(figure_2().axes[0].get_legend().get_texts())
    3
    """
    major, minor = bathtub(1.2, 1, 0.3, 4.5, 0.3), bathtub(2, 1.8, 0.8, 3.5, 0.15)
    figure, ax = new_figure(xlabel="Age $t$", ylabel="Hazard")
    ax.plot(_AGES, major.hazard(_AGES), color=BLUE, label="major item, $h_1$")
    ax.plot(_AGES, minor.hazard(_AGES), "--", color=ORANGE, label="minor item, $h_2$")
    product = Series([major, minor])
    ax.plot(_AGES, product.hazard(_AGES), "-.", color=GREEN, label="product, $h_1 + h_2$")
    _mark_change_points(ax, major, BLUE, "1")
    _mark_change_points(ax, minor, ORANGE, "2")
    ax.set(xlim=(0, _AGES[-1]), ylim=(-0.1, 4.4))
    ax.legend(loc="upper center")
    return figure


def _mark_change_points(ax: Axes, life: Lifetime, colour: str, item: str) -> tuple[float, float]:
    points = change_points(life)
    ax.plot(points, life.hazard(points), "o", color=colour, markersize=4)
    for number, age in enumerate(points, start=1):
        name, place = f"$t_{{{item}{number}}}$", (age, life.hazard(age))
        ax.annotate(name, place, (0, -4), textcoords="offset points", ha="center", va="top")
    return points


FIGURES = {"figure-1": figure_1, "figure-2": figure_2}
