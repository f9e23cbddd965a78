"""The global minimum of a function on [0, infinity], from the signs of its slope.

Near a minimum a function is flat, so its values fix the place to only half their digits. The
slope crosses zero there and fixes it to all of them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from burnin._arrays import Array, ArrayFunction, Mask
from burnin.errors import BurninError
from burnin.numerics.roots import find_roots

TIE = 1e-10
"""Values that agree to this, relatively, are equally good, and the shortest time wins."""

NOISE = 1e-11
"""A difference this small, relative to its terms, may be rounding error."""

BESIDE = 1e-9
"""How far from a break, relatively, a grid looks on each side of it."""

HAIR = 1e-13
"""How far from a break, relatively, a time is safely on one side of it despite rounding."""

# A break that is a small difference of two ages has fewer good digits, and needs a longer step.
_STEPS_BACK = np.append(0.0, HAIR * 100.0 ** np.arange(4))
_ONWARD = 2.0 ** (np.arange(1, 17) / 2)
_FARTHEST = 1e290


@dataclass(frozen=True, eq=False)
class Grid:
    """Where to look: increasing `points` above zero, and the `breaks` at which slopes may jump."""

    points: Array
    breaks: Array


@dataclass(frozen=True)
class Minimum:
    """Where a function is least, and its value there (its limit, at infinity).

    If that is at infinity, `finite` is the best of zero and the local minima.
    """

    time: float
    value: float
    finite: "Minimum | None" = field(default=None, compare=False)


def net(rise: Array, fall: Array, noise: float = NOISE) -> Array:
    """A slope ``rise - fall`` from two non-negative parts, on a scale from -1 to 1.

    It is exactly zero where the parts agree to within `noise`, so that rounding cannot put
    minima into a flat objective.
    """
    larger = np.maximum(rise, fall)
    ordinary = (larger > 1e-290) & np.isfinite(larger)
    slope = np.isinf(rise) * 1.0 - np.isinf(fall)
    slope[ordinary] = (rise[ordinary] - fall[ordinary]) / larger[ordinary]
    return np.where(np.abs(slope) > noise, slope, 0.0)


def minimize(
    objective: ArrayFunction,
    slope: ArrayFunction,
    grid: Grid,
    limit: Callable[[], float],
    noise: float = 0.0,
) -> Minimum:
    """The least value of `objective` on [0, infinity], and the shortest time that attains it.

    Parameters
    ----------
    objective
        Called only at zero and at a few other points. It may jump upwards just after zero.
    slope
        Anything with the sign of the objective's slope, and zero where that is flat: see `net`.
    grid
        Points close enough together that the slope changes sign at most once between two.
    limit
        The objective's limit at infinity.
    noise
        A slope this small counts as zero at the points that are sampled, so that rounding cannot
        bracket a root. Inside a true bracket, zeros would only blur the root and slow its search.

    Examples
    --------
    >>> import numpy as np
    >>> grid = Grid(np.geomspace(1e-3, 1e3, 30), breaks=np.zeros(0))
    >>> best = minimize(lambda x: (x - 2) ** 2 + 1, lambda x: x - 2, grid, lambda: np.inf)
    >>> round(best.time, 9), best.value
    (2.0, 1.0)
    """

    def steady(times: Array, sampled: Mask | bool = True) -> Array:
        values = slope(times)
        return np.where(sampled & (np.abs(values) <= noise), 0.0, values)

    points, slopes = _from_the_first_fall(objective, steady, grid.points)
    try:
        final = limit()
    except BurninError:
        # An objective that keeps oscillating has no limit, and its minima speak for themselves.
        if not (slopes[points > points[-1] / 16] > 0).any():
            raise
        final = math.inf
    else:
        while slopes[-1] < 0 and points[-1] < _FARTHEST and _passes(objective, points[-1], final):
            onward = points[-1] * _ONWARD
            points, slopes = np.append(points, onward), np.append(slopes, steady(onward))

    # For a minimum at a time too short to be written, the first point stands in.
    first = points[:1] if points[0] <= 1 / _FARTHEST and slopes[0] >= 0 else points[:0]
    minima = _local_minima(lambda t: steady(t, np.isin(t, points)), points, slopes, grid.breaks)
    minima = np.array([_short_of(objective, t) if t in grid.breaks else t for t in minima])
    times = np.concatenate([[0.0], first, minima])
    values = np.append(objective(times), final)
    best = _first_least(values)
    if best < times.size:
        return Minimum(float(times[best]), float(values[best]))
    local = int(np.argmin(values[:-1]))
    return Minimum(math.inf, float(final), Minimum(float(times[local]), float(values[local])))


def first_below(
    objective: ArrayFunction, slope: ArrayFunction, grid: Grid, level: float, *, onward: bool
) -> float | None:
    """The shortest time at which `objective`, above `level` at zero, is at or below it.

    With `onward` the search goes on past the grid's end. None means that no time was found.
    """
    points, slopes = _from_the_first_fall(objective, slope, grid.points)
    points = np.union1d(points, _local_minima(slope, points, slopes, grid.breaks))
    reached = objective(points) <= level
    while onward and not reached.any() and points[-1] < _FARTHEST:
        points = np.append(points[-1], points[-1] * _ONWARD)
        reached = objective(points) <= level
    if not reached.any():
        return None
    while reached[0] and points[0] > 1 / _FARTHEST:
        points = np.append(points[0] / _ONWARD[::-1], points[0])
        reached = objective(points) <= level
    first = max(int(np.argmax(reached)), 1)
    bracket = points[first - 1 : first], points[first : first + 1]
    return float(find_roots(lambda x: level - objective(x), *bracket)[0])


def _from_the_first_fall(
    objective: ArrayFunction, slope: ArrayFunction, points: Array
) -> tuple[Array, Array]:
    """The points and their slopes, continued towards zero if a minimum must lie before them.

    It must if the objective is not falling at the first point, and yet is lower there than at zero.
    """
    slopes = slope(points)
    while slopes[0] >= 0 and points[0] > 1 / _FARTHEST:
        start, first = objective(np.append(0.0, points[0]))
        if not _beats(first, start):
            break
        inward = points[0] / _ONWARD[::-1]
        points, slopes = np.append(inward, points), np.append(slope(inward), slopes)
    return points, slopes


def _passes(objective: ArrayFunction, time: float, final: float) -> bool:
    """Whether the objective is below its limit at `time` or a while later, so that it must turn."""
    if _beats(objective(np.array([time]))[0], final):
        return True
    return math.isfinite(final) and _beats(objective(time * _ONWARD[3::4]).min(), final)


def _local_minima(slope: ArrayFunction, points: Array, slopes: Array, breaks: Array) -> Array:
    """Each time at which the objective stops falling."""
    moving = np.flatnonzero(slopes)
    at_breaks, crossings = [], []
    for last in np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] >= 0)):
        resumes = moving[np.searchsorted(moving, last, side="right") :]
        end = points[resumes[0]] if resumes.size else math.inf
        flat = slopes[last + 1] == 0
        near = breaks[(breaks >= points[last] * (1 - 2 * BESIDE)) & (breaks <= end)]
        # A truly flat stretch begins at a break. One that begins elsewhere and never ends is a
        # limit being approached, with a slope too small to see.
        if near.size and (flat or end <= points[last] * (1 + 4 * BESIDE)):
            at_breaks.append(near[0])
        elif resumes.size:
            crossings.append(last)
    if not crossings:
        return np.array(at_breaks)
    before = np.array(crossings)
    return np.union1d(at_breaks, find_roots(slope, points[before], points[before + 1]))


def _short_of(objective: ArrayFunction, time: float) -> float:
    """A minimum at a break, moved back if rounding has carried it into the rise that follows.

    A mission that ends one last digit past a jump in the hazard can swamp a value close to zero.
    """
    times = time * (1 - _STEPS_BACK)
    return float(times[_first_least(objective(times))])


def _first_least(values: Array) -> int:
    """The index of the first value that ties with the least."""
    least = float(values.min())
    return next(k for k, value in enumerate(values) if not _beats(least, value))


def _beats(value: float, other: float) -> bool:
    return value < other and not math.isclose(value, other, rel_tol=TIE)
