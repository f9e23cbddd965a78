"""The probability plot: the data and the fitted curves on Weibull paper."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter, NullLocator

from burnin import _checks
from burnin._arrays import Array
from burnin.errors import InputError
from burnin.fitting.models import MODELS
from burnin.fitting.nonparametric import nonparametric_cdf
from burnin.fitting.result import Fit, hazard_band
from burnin.plots.style import COLOURS, INK, new_figure

_LINE_STYLES = ("-", "--", "-.", ":")
_MOST_POINTS = 1000
# Beyond this cumulative hazard a probability can no longer be told from 1.
_HAZARD_RANGE = (1e-300, 30.0)


def probability_plot(*fits: Fit, ax: Axes | None = None, level: float = 0.95) -> Figure:
    """Draw fits over a non-parametric estimate, on paper where a Weibull is a straight line.

    The points are the Kaplan-Meier estimate, each at the middle of its step. For interval data
    they are Turnbull's estimate, at the end of each interval. If every unit entered late, the
    first fit supplies the share that had failed before the earliest entry.

    Parameters
    ----------
    *fits : Fit
        One or more fits to the same data. The first gets a pointwise confidence band, by the
        delta method about its maximum-likelihood curve.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, in a new figure.
    level : float
        The confidence level of the band.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> import burnin as bi
    >>> from burnin.plots.probability import probability_plot
    >>> data = bi.load_dataset("meeker")
    >>> figure = probability_plot(bi.fit(data, "limited-failure"), bi.fit(data, "weibull"))
    >>> [text.get_text() for text in figure.axes[0].get_legend().get_texts()]
    ['Kaplan–Meier estimate', 'Limited-failure Weibull', '95% band', 'Weibull']
    """
    _check(fits, ax)
    level = _checks.probability("level", level, ends=False)
    if ax is None:
        _, ax = new_figure(height=3.8)
    first, data = fits[0], fits[0].data
    ages, shares, estimator = _points(first)
    ax.plot(ages, shares, "o", color=INK, markersize=3.5, zorder=4, label=estimator)

    used = data.counts > 0
    last_seen = np.where(data.upper < np.inf, data.upper, data.lower)
    earliest, latest = float(data.upper[used].min()), float(last_seen[used].max())
    margin = (latest / earliest) ** 0.06 if latest > earliest else 2.0
    times = np.geomspace(earliest / margin, latest * margin, 400)
    low, high = hazard_band(first, times, level)
    for index, fit in enumerate(fits):
        colour, style = COLOURS[index % len(COLOURS)], _LINE_STYLES[index % len(_LINE_STYLES)]
        label = MODELS[fit.model].title + ("" if fit.method == "mle" else f" ({fit.method})")
        ax.plot(times, fit.lifetime.cdf(times), color=colour, linestyle=style, label=label)
        if index == 0:
            label = f"{100 * level:.10g}% band" + ("" if fit.method == "mle" else " (mle)")
            edges = _from_paper(low), _from_paper(high)
            ax.fill_between(times, *edges, color=colour, alpha=0.18, linewidth=0, label=label)

    # The view holds the points, and the band where it is narrowest unless it is vast even there.
    heights = _to_paper(np.append(shares, first.lifetime.cdf(latest)))
    waist = np.argmin(high - low)
    bottom = heights.min() - np.clip(heights.min() - low[waist] + 0.3, 0.8, 3)
    top = heights.max() + np.clip(high[waist] - heights.max() + 0.3, 0.8, 3)
    _rule_paper(ax, (times[0], times[-1]), (bottom, min(top, 2.6)))
    # The unit comes from the user's file, and a dollar sign would start a formula.
    ax.set_xlabel("Age" + (f" ({data.unit})".replace("$", r"\$") if data.unit else ""))
    ax.set_ylabel("Units failed")
    ax.legend(loc="best", frameon=False, fontsize="small")
    figure = ax.figure
    while not isinstance(figure, Figure):
        figure = figure.figure
    return figure


def _check(fits: tuple[object, ...], ax: object) -> None:
    checked = [fit for fit in fits if isinstance(fit, Fit)]
    if not fits or len(checked) < len(fits):
        raise InputError(
            "fits must be one or more results of fit, each as its own argument: write "
            "probability_plot(fit), or probability_plot(*fits, ax=ax) for a list."
        )
    if any(fit.data != checked[0].data for fit in checked[1:]):
        raise InputError("fits must all be of the same data. Draw other data on other axes.")
    if ax is not None and not isinstance(ax, Axes):
        raise InputError(f"ax must be matplotlib axes or None, but it is {ax!r:.60}.")


def _points(fit: Fit) -> tuple[Array, Array, str]:
    """The non-parametric estimate as points that the paper can show, and its name."""
    data = fit.data
    lower, upper, cdf = nonparametric_cdf(data)
    shares = np.where(lower == upper, (np.append(0, cdf[:-1]) + cdf) / 2, cdf)
    watched = (data.counts > 0) & (data.upper > data.entry)
    unseen = fit.lifetime.cdf(float(data.entry[watched].min()))
    shares = unseen + (1 - unseen) * shares
    ages, shares = upper[shares < 1], shares[shares < 1]
    if ages.size > _MOST_POINTS:
        # Points at even heights on the paper keep both tails whole.
        heights = _to_paper(shares)
        rungs = np.linspace(heights[0], heights[-1], _MOST_POINTS)
        shown = np.unique(np.searchsorted(heights, rungs))
        ages, shares = ages[shown], shares[shown]
    return ages, shares, f"{'Kaplan–Meier' if (lower == upper).all() else 'Turnbull'} estimate"


def _rule_paper(ax: Axes, ages: tuple[float, float], heights: tuple[float, float]) -> None:
    """Set the scales, the limits and the ticks of Weibull paper."""
    ax.set_xscale("log")
    ax.set_yscale("function", functions=(_to_paper, _from_paper))
    bottom, top = min(heights[0], heights[1] - 1.5), heights[1]
    ax.set_xlim(*ages)
    ax.set_ylim(*_from_paper(np.array([bottom, top])))

    decades = math.log10(ages[1] / ages[0])
    plain = FuncFormatter(lambda age, _: f"{age:,.10g}")
    if decades < 0.5:
        ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
        ax.xaxis.set_minor_locator(NullLocator())
    elif decades < 2.5:
        multiples = (1, 2, 3, 5, 7) if decades < 1 else (1, 2, 5) if decades < 1.8 else (1, 3)
        ax.xaxis.set_major_locator(LogLocator(subs=multiples))
    if ages[0] > 1e-3 and ages[1] < 1e7 and decades < 6:
        ax.xaxis.set_major_formatter(plain)
    elif decades < 2.5:
        ax.xaxis.set_major_formatter(FuncFormatter(lambda age, _: f"{age:.6g}"))
    ax.xaxis.set_minor_formatter(NullFormatter())

    # The roundest percentages are placed first, and others wherever there is room for them.
    powers = 10.0 ** np.arange(-1, math.floor(bottom / math.log(10)) - 1, -1)
    candidates = np.concatenate([powers, [0.5, 0.9, 0.999, 0.99], 5 * powers, 2 * powers, [0.7]])
    ticks: dict[float, float] = {}
    for share, height in zip(candidates, _to_paper(candidates), strict=True):
        gaps = [abs(height - other) for other in ticks.values()]
        if bottom <= height <= top and min(gaps, default=math.inf) > (top - bottom) / 12:
            ticks[share] = height
    ax.set_yticks(sorted(ticks), [f"{100 * share:.6g}%" for share in sorted(ticks)])
    ax.yaxis.set_minor_locator(NullLocator())


def _to_paper(shares: Array) -> Array:
    """The log cumulative hazard. Matplotlib also passes values beyond 0 and 1."""
    inside: Array = np.clip(shares, _HAZARD_RANGE[0], -math.expm1(-_HAZARD_RANGE[1]))
    return np.log(-np.log1p(-inside))


def _from_paper(heights: Array) -> Array:
    inside: Array = np.clip(heights, *np.log(_HAZARD_RANGE))
    return -np.expm1(-np.exp(inside))
