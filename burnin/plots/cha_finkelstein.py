"""The figure of Cha and Finkelstein (2009), redrawn from the paper's equations."""

import math

import numpy as np
from matplotlib.figure import Figure

from burnin.papers.cha_finkelstein import example_3
from burnin.plots.style import mark_optimum, new_figure


def figure_1() -> Figure:
    """Example 3's mean field repairs up to the bound s*, with the strictest screen and with none.

    Examples
    --------
    >>> len(figure_1().axes)
    2
    """
    problem = example_3()
    plan, bound = problem.solve(), problem.upper_bound()
    times = np.linspace(0, bound, 301)
    figure, (both, close) = new_figure(
        2, xlabel="Burn-in time $b$", ylabel="Mean field repairs", sharex=True
    )
    for ax in (both, close):
        ax.plot(times, problem.objective(times), label=r"$\Psi(b, 0)$: scrap any that fails")
        ax.plot(
            times, problem.objective(times, math.inf), "--", label=r"$\Psi(b, \infty)$: ship all"
        )
    both.legend()
    close.set(xlim=(0, bound), ylim=(1.95, 2.3))
    mark_optimum(close, plan.time, plan.value)
    close.text(plan.time + 0.15, 1.975, f"$b^* = {plan.time:.3f}$", va="center")
    return figure


FIGURES = {"figure-1": figure_1}
