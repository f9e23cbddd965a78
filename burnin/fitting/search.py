"""Finding the maximum of each model's likelihood."""

import enum
import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from burnin._arrays import Array
from burnin.data.life_data import LifeData
from burnin.errors import ConvergenceError, InputError
from burnin.fitting.existence import require_estimate, too_flat
from burnin.fitting.likelihood import CERTAIN, LOG_LARGEST, SHAPE_FLOOR, Box, Model, SplitModel
from burnin.fitting.models import (
    LIMITED_FAILURE,
    LIMITED_FAILURE_BY_ODDS,
    LOGNORMAL,
    MIXTURE,
    WEIBULL,
)
from burnin.fitting.newton import Peaks, climb
from burnin.fitting.sample import Sample
from burnin.fitting.starts import (
    cluster_starts,
    division_starts,
    limited_failure_starts,
    scan_starts,
    single_starts,
)
from burnin.fitting.weibull import WeibullProfile, is_plain

# With more terms than this, the many starts run on a coarse copy and only the best go further.
_MOST_TERMS = {MIXTURE.name: 300, LIMITED_FAILURE.name: 20_000}
_COARSE_NODES = 96
_FINE_NODES = 3000
_FINALISTS = 5


class Reduction(enum.Enum):
    """The simpler model that a split model turns into on the edge of its parameters."""

    ONE_WEIBULL = enum.auto()
    LIMITED_FAILURE = enum.auto()


@dataclass(frozen=True)
class Optimum:
    """The most likely point of a model, and its covariance if the search gave that for free."""

    point: Array
    value: float
    reduction: Reduction | None = None
    covariance: Array | None = None
    settled: bool = True
    """False if the likelihood was still creeping up along a ridge when the search ended."""


def maximise(model: Model, data: LifeData, guess: Array | None = None) -> Optimum:
    """The maximum-likelihood fit. For a split model, a `guess` replaces most of the starts."""
    require_estimate(model, data)
    if isinstance(model, SplitModel):
        return _split(model, data, guess)
    if model is WEIBULL and is_plain(data):
        profile = WeibullProfile(data)
        point, value, covariance = profile.at(profile.best_shape())
        optimum = Optimum(point, value, covariance=covariance)
    else:
        optimum = _single(model, Sample.of(data))
    if model is not LOGNORMAL and abs(optimum.point[1]) > LOG_LARGEST:
        raise too_flat(model)
    return optimum


def local_peaks(model: SplitModel, data: LifeData) -> Peaks:
    """Every distinct peak that the starts lead to, and the simpler models on the edges."""
    sample, single = Sample.of(data), _one_weibull(data)
    box = model.box(sample)
    edges = [edge.point for edge in _edges(model, sample, single)]
    if model is MIXTURE and single is not None:
        # Either component may be the one that is absent.
        edges[:1] = [
            np.array([0.0, box.lowest[1], *single.point, -CERTAIN]),
            np.array([*single.point, 0.0, box.highest[3], CERTAIN]),
        ]
    points = np.vstack([_distinct(_search(model, sample, single, None)), *edges])
    values = np.concatenate([model.evaluate(sample, point[None]).value for point in points])
    return Peaks(points, values, np.ones(len(points), dtype=bool)).ranked()


def swapped(points: Array) -> Array:
    """The same mixtures, with the components in the other order."""
    return np.column_stack([points[:, 2:4], points[:, :2], -points[:, 4]])


def _single(model: Model, sample: Sample) -> Optimum:
    objective = partial(model.evaluate, sample)
    peaks = climb(model, objective, single_starts(model, sample), model.box(sample))
    point = peaks.points[0]
    creeping = not peaks.converged[0] and point[0] < math.log(0.05)
    if creeping or point[0] < math.log(1.01 * SHAPE_FLOOR):
        raise too_flat(model)
    if model is LOGNORMAL and sample.entries:
        # Its far tail tends to a power law, and a climb towards that ends only in rounding error.
        earliest = min(sample.times.min(), sample.survived.min())
        if math.exp(point[0]) * (earliest - point[1]) > math.sqrt(2 * LOG_LARGEST):
            raise too_flat(model)
    if not peaks.converged[0]:
        raise ConvergenceError(
            f"The likelihood of the {model.name} model was still rising when the search ended, so "
            "these data barely determine its parameters. Try another model."
        )
    return Optimum(point, float(peaks.values[0]))


def _one_weibull(data: LifeData) -> Optimum | None:
    """The best single Weibull. With late entry a split model can have a fit where it has none."""
    try:
        return maximise(WEIBULL, data)
    except InputError:
        return None


def _split(model: SplitModel, data: LifeData, guess: Array | None) -> Optimum:
    sample, single = Sample.of(data), _one_weibull(data)
    best = max(_edges(model, sample, single), key=lambda edge: edge.value, default=None)
    to_beat = _worthwhile(best)
    # Only a survivor can be immune, so with none the limited-failure model is one Weibull.
    if model is MIXTURE or sample.observed > sample.failed:
        peaks = _search(model, sample, single, to_beat, guess)
        if peaks.values[0] > to_beat:
            if not peaks.converged[0] and single is None:
                raise too_flat(model)
            return Optimum(
                peaks.points[0], float(peaks.values[0]), settled=bool(peaks.converged[0])
            )
    if best is None:
        raise too_flat(model)
    return best


def _worthwhile(simpler: Optimum | None) -> float:
    """What a richer model must reach to be returned in place of a simpler one inside it."""
    return -math.inf if simpler is None else simpler.value + 1e-8 + 1e-13 * abs(simpler.value)


def _edges(model: SplitModel, sample: Sample, single: Optimum | None) -> list[Optimum]:
    """The best of each simpler model, as a point of this one. Newton's method only nears them."""
    edges = []
    if single is not None:
        copies, odds = (2, -CERTAIN) if model is MIXTURE else (1, CERTAIN)
        point = np.append(np.tile(single.point, copies), odds)
        edges.append(Optimum(point, single.value, Reduction.ONE_WEIBULL))
    if model is MIXTURE and sample.observed > sample.failed:
        limited = _search(LIMITED_FAILURE, sample, single, _worthwhile(single))
        if limited.values[0] > _worthwhile(single):
            # An exponential whose units, all together, have 1e-12 of a chance to fail in the test.
            log_shape, log_scale, odds = limited.points[0]
            never = max(sample.times.max() + math.log(1e12 * sample.units), log_scale + 1)
            point = np.array([log_shape, log_scale, 0.0, min(never, LOG_LARGEST), odds])
            edges.append(Optimum(point, float(limited.values[0]), Reduction.LIMITED_FAILURE))
    return edges


def _search(
    model: SplitModel,
    sample: Sample,
    single: Optimum | None,
    to_beat: float | None,
    guess: Array | None = None,
) -> Peaks:
    """Climb from every start. In each result the component of smaller scale comes first."""
    box = model.box(sample)
    large = sample.weights.size > _MOST_TERMS[model.name]
    scout = sample.coarsened(_COARSE_NODES) if large else sample
    starts = limited_failure_starts(scout) if model is LIMITED_FAILURE else division_starts(scout)
    if guess is not None:
        starts = np.vstack([guess, starts[1::3]])
    elif model is MIXTURE:
        background = single_starts(WEIBULL, scout)[0] if single is None else single.point
        starts = np.vstack([starts, cluster_starts(scout, background)])
    if scout is sample:
        return _ordered(_climb(model, sample, starts, box, to_beat))

    # A coarse copy may rank close peaks wrongly, so several go on: one at a time, for memory.
    finalists = _leaders(model, scout, starts, box)[:_FINALISTS]
    huge = sample.weights.size > 10 * _FINE_NODES
    if huge:
        finalists = _leaders(model, sample.coarsened(_FINE_NODES), finalists, box)[:2]
    entrants = [(finalist, math.inf) for finalist in finalists]
    if model is MIXTURE and single is not None and guess is None:
        # It also blurs small clusters, which win if there is no real second population.
        clusters, gains = scan_starts(sample, single.point)
        order = np.argsort(-gains)[: 2 if huge else None]
        entrants += zip(clusters[order], single.value + 2 * gains[order] + 2, strict=True)
    finals: list[Peaks] = []
    for start, hope in entrants:
        if to_beat is None or hope > to_beat:
            finals.append(_climb(model, sample, start[None], box, to_beat))
            to_beat = None if to_beat is None else max(to_beat, finals[-1].values[0])
    return _ordered(Peaks(*(np.concatenate(part) for part in zip(*finals, strict=True))).ranked())


def _climb(
    model: SplitModel, sample: Sample, starts: Array, box: Box, to_beat: float | None
) -> Peaks:
    """Climb, and then again with other steps if late entry may have made the first ones creep."""
    peaks = climb(model, partial(model.evaluate, sample), starts, box, to_beat=to_beat)
    if model is LIMITED_FAILURE and sample.entries:
        model = LIMITED_FAILURE_BY_ODDS
        return climb(model, partial(model.evaluate, sample), peaks.points, box, to_beat=to_beat)
    return peaks


def _leaders(model: SplitModel, copy: Sample, starts: Array, box: Box) -> Array:
    """The distinct peaks of a coarse copy's likelihood that are near the highest."""
    peaks = _ordered(_climb(model, copy, starts, box, None))
    close = peaks.values >= peaks.values[0] - 10
    return _distinct(Peaks(*(part[close] for part in peaks)))


def _ordered(peaks: Peaks) -> Peaks:
    points = peaks.points
    if points.shape[1] == len(MIXTURE.parameters):
        points = np.where(points[:, 1:2] > points[:, 3:4], swapped(points), points)
    return peaks._replace(points=points)


def _distinct(peaks: Peaks) -> Array:
    """The points, less any that is close to a higher one, or is just as high."""
    near = np.abs(peaks.points[:, None] - peaks.points).max(axis=2) < 0.2
    level = peaks.values[:, None] > peaks.values - 1e-6
    distinct: Array = peaks.points[~np.tril(near | level, -1).any(axis=1)]
    return distinct
