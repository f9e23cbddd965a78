"""How sure a plan is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from burnin._arrays import Array
from burnin.criteria.warranty.terms import Costs
from burnin.fitting.result import Fit
from burnin.lifetimes.base import Lifetime
from burnin.planning.bootstrap import Refits, Spread
from burnin.planning.question import Question
from burnin.planning.resampling import first_failure, last_age

_PER_DECADE = 25
_MOST_TIMES = 500
_REACH = 1e3
_TIE = 1e-9


class Band(NamedTuple):
    """Pointwise limits on the objective, at burn-in times that start with 0."""

    times: Array
    lower: Array
    upper: Array


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """What the bootstrap says of a plan, as `Decision.uncertainty`. Times are on the data's clock.

    Attributes
    ----------
    confidence : float
        The nominal level of the intervals, and of `confident_time`.
    resamples, failed_refits : int
        How many resamples were drawn, and how many of them had no fit.
    resamples_by_model : dict
        How they were shared. If AIC chose the model, its close rivals have shares too.
    time_interval : tuple of float
        For the shortest time that meets the target, or the cheapest time. Infinity stands for a
        target that no time meets, or a cost that never stops falling.
    value_interval : tuple of float
        For the mission reliability or the cost, after the plan's burn-in; if that never ends,
        after the longest that the bootstrap tried.
    helps_share : float
        The share of all the resamples in which some burn-in, no longer than the test, beats
        none: it raises mission reliability, or saves more than it costs.
    confident_time : float or None
        The shortest time that meets the target with the stated confidence. It is None if no time
        does, and for costs.
    confident_pass_fraction : float or None
        The share of units that come through `confident_time`.

    Examples
    --------
    >>> import burnin as bi
    >>> decision = bi.decide(bi.load_dataset("meeker"), 1000, target=0.999, resamples=100)
    >>> spread = decision.uncertainty
    >>> spread.shows_benefit, spread.failed_refits
    (True, 0)
    >>> round(decision.plan.time, -1), round(spread.confident_time, -1)
    (100.0, 250.0)
    """

    confidence: float
    resamples: int
    failed_refits: int
    resamples_by_model: dict[str, int]
    time_interval: tuple[float, float]
    value_interval: tuple[float, float]
    helps_share: float
    confident_time: float | None
    confident_pass_fraction: float | None
    _simulated: bool = field(repr=False)
    _band: Band = field(repr=False)

    @property
    def shows_benefit(self) -> bool:
        """Whether burn-in helps in at least the share of resamples that `confidence` asks for."""
        return self.helps_share >= self.confidence


def assess(
    question: Question,
    time: float,
    refits: Sequence[Refits],
    confidence: float,
    *,
    corrected: bool = True,
) -> Uncertainty:
    """The uncertainty of a plan for `time`, made from the fit of the first of the `refits`.

    If not `corrected`, the bounds are plain percentiles.
    """
    fit = refits[0].fit
    times = search_times(question, fit, time)

    def losses_of(lives: Sequence[Lifetime]) -> Array:
        return np.reshape([question.loss(life, times) for life in lives], (-1, times.size))

    helped, curves, optima = 0, [], []
    for model in refits:
        losses, estimate, centre = losses_of(model.lives), None, None
        # Far beyond the data a lognormal's hazard always falls, which is no evidence of anything.
        tested = losses[:, times <= last_age(fit.data)]
        helped += int((tested.min(axis=1) < tested[:, 0] * (1 - _TIE)).sum())
        if corrected and model.mirrored:
            losses = losses_of(model.mirrored)
        elif corrected:
            estimate = question.loss(model.fit.lifetime, times)
        curves.append(Spread(losses, model.failed, estimate))
        if isinstance(question.goal, Costs):
            if estimate is not None:
                own = model.fit is fit
                centre = np.array([time]) if own else cheapest_times(times, estimate[None])
            optima.append(Spread(cheapest_times(times, losses)[:, None], model.failed, centre))
    spread, tail = Spread.pooled(curves), (1 + confidence) / 2
    least, most = spread.lower(tail), spread.upper(tail)

    sure = math.inf
    if isinstance(question.goal, Costs):
        best = Spread.pooled(optima)
        interval = best.lower(tail).item(), best.upper(tail).item()
    else:
        allowed = -math.log(question.goal)
        interval = first_time_below(times, least, allowed), first_time_below(times, most, allowed)
        sure = first_time_below(times, spread.upper(confidence), allowed)

    band = Band(times, *np.sort(question.values(np.array([least, most])), axis=0))
    at = min(int(np.searchsorted(times, time)), times.size - 1)
    counts = {model.fit.model: len(model.lives) + model.failed for model in refits}
    resamples = sum(counts.values())
    return Uncertainty(
        confidence=confidence,
        resamples=resamples,
        failed_refits=sum(model.failed for model in refits),
        resamples_by_model=counts,
        time_interval=interval,
        value_interval=(float(band.lower[at]), float(band.upper[at])),
        helps_share=helped / resamples,
        confident_time=sure if sure < math.inf else None,
        confident_pass_fraction=fit.lifetime.sf(sure) if sure < math.inf else None,
        _simulated=refits[0].simulated,
        _band=band,
    )


def first_time_below(times: Array, losses: Array, allowed: float) -> float:
    """Where a curve first comes down to `allowed`, by interpolation; infinity if it never does."""
    met = losses <= allowed
    first = int(met.argmax())
    if not met[first]:
        return math.inf
    if first == 0 or math.isinf(losses[first - 1]):
        return float(times[first])
    return float(np.interp(allowed, losses[[first, first - 1]], times[[first, first - 1]]))


def cheapest_times(times: Array, costs: Array) -> Array:
    """Where each row of costs is least: at 0, at infinity, or on a parabola through three times."""
    best = np.empty(len(costs))
    for row, cost in enumerate(costs):
        at = int(cost.argmin())
        if cost[0] <= cost[at] * (1 + _TIE):
            best[row] = 0
        elif cost[-1] <= cost[at] * (1 + _TIE):
            best[row] = math.inf
        elif at == 1 or math.isinf(cost[at - 1] + cost[at + 1]):
            best[row] = times[at]
        else:
            near = times[at - 1 : at + 2] / times[at]
            slopes = np.diff(cost[at - 1 : at + 2] / cost[at - 1]) / np.diff(near)
            best[row] = times[at] * np.interp(0, slopes, (near[1:] + near[:-1]) / 2)
    return best


def search_times(question: Question, fit: Fit, time: float) -> Array:
    """Zero, the plan's time, and a geometric grid well past every time that matters."""
    planned = [time] if 0 < time < math.inf else []
    marks = [question.mission, first_failure(fit.data), last_age(fit.data), *planned]
    low, high = max(min(marks) / _REACH, 1e-300), min(max(marks) * _REACH, 1e300)
    count = min(round(_PER_DECADE * (math.log10(high) - math.log10(low))), _MOST_TIMES)
    return np.unique(np.concatenate([[0.0], planned, np.geomspace(low, high, count)]))
