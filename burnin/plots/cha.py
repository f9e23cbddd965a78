"""The two figures of Cha (2003), redrawn from its equations."""

import numpy as np
from matplotlib.figure import Figure

from burnin.papers.cha import example_1, example_2, example_2_with_first_hazard
from burnin.plots.style import BLUE, GREY, RED, mark_optimum, new_figure

_LABELS = "Burn-in time $b$", "Mean time to catastrophic failure"


def figure_1() -> Figure:
    """Example 1's objective over the range that Remark 1 leaves to search."""
    problem = example_1()
    plan = problem.solve()
    times = np.linspace(0, problem.bathtub_bound(), 101)
    figure, ax = new_figure(xlabel=_LABELS[0], ylabel=_LABELS[1])
    ax.plot(times, problem.objective(times), label="Example 1")
    mark_optimum(ax, plan.time, plan.value, f"$b^* = {plan.time:.4f}$")
    return figure


def figure_2() -> Figure:
    """Example 2's objective for its stated hazard, and for the one behind its printed answer."""
    stated = example_2()
    times = np.linspace(0, stated.bathtub_bound(), 101)
    figure, ax = new_figure(xlabel=_LABELS[0], ylabel=_LABELS[1], height=3.5)
    ax.axvspan(stated.lower_bound(), times[-1], color=GREY, alpha=0.12, linewidth=0)
    for problem, label, colour, style in (
        (stated, "The stated hazard", BLUE, "-"),
        (example_2_with_first_hazard(), "Example 1's hazard", RED, "--"),
    ):
        plan = problem.solve()
        ax.plot(times, problem.objective(times), style, color=colour, label=label)
        mark_optimum(ax, plan.time, plan.value, f"$b^* = {plan.time:.4f}$", colour=colour)
    ax.legend(loc="upper left", frameon=False, fontsize="small")
    return figure


FIGURES = {"figure-1": figure_1, "figure-2": figure_2}
