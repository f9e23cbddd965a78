"""Where a non-negative function on [0, infinity] falls, is flat and rises, from its values alone.

In floating point a function is flat well before it stops falling, and it also goes flat when it
only approaches a limit. One measurement deals with both. Find where the function is within three
geometrically spaced gaps of the flat level. If it meets the level as a power does, those places
converge geometrically, and their limit is the meeting point. If they do not, it never meets it.
"""

import math
from collections.abc import Callable

import numpy as np

from burnin._arrays import Array, ArrayFunction
from burnin.errors import ConvergenceError
from burnin.numerics.roots import find_roots
from burnin.numerics.search import BESIDE, Grid

_SAME = 1e-9
_UNDERFLOW = 1e-250
_LEAST_GAP = 1e-13
_GAP_RATIO = 300.0
# An exponential approach, however steep, looks like a power of 20 or more at these gaps.
_HIGHEST_POWER = 12
_LADDER = 2.0 ** np.append(np.arange(1, 80) / 4, np.arange(20, 101))


class Trend:
    """The shape of `function`, whose features show on `grid` and which tends to ``limit()``.

    Changes of less than 1 part in 1e9 between samples go unseen.

    Examples
    --------
    >>> import numpy as np
    >>> grid = Grid(np.geomspace(1e-3, 1e3, 80), breaks=np.zeros(0))
    >>> valley = Trend(lambda x: 1 + np.maximum(abs(x - 3) - 1, 0) ** 2, grid, lambda: np.inf)
    >>> [round(x, 6) for x in valley.last_valley()]
    [2.0, 4.0]
    """

    def __init__(self, function: ArrayFunction, grid: Grid, limit: Callable[[], float]) -> None:
        self._function, self._breaks = function, grid.breaks
        wide = np.diff(grid.points) > 1e-4 * grid.points[1:]
        extra = np.linspace(grid.points[:-1][wide], grid.points[1:][wide], 5)[1:-1]
        # A hazard can turn long after the last unit has failed, as when a mixture's parts cross.
        onward = grid.points[-1] * _LADDER[grid.points[-1] < 1e290 / _LADDER]
        points = np.concatenate([[0.0], np.union1d(grid.points, extra), onward, [math.inf]])
        values = function(points[:-1])
        try:
            values = np.append(values, limit())
        except ConvergenceError:
            # A function with no limit rises and falls for ever; one last fall says as much.
            values = np.append(values, -1.0)

        # If the value at zero lies against the run of the samples, there is a turn before them.
        while (steps := _directions(values[:3]))[0] not in (0, steps[1]) and points[1] > 2e-290:
            inward = points[1] / _LADDER[points[1] > 1e-290 * _LADDER][::-1]
            points, values = np.insert(points, 1, inward), np.insert(values, 1, function(inward))

        # A function that overflows, or a bounded life's hazard, counts as rising to the end.
        count = int(np.flatnonzero(np.isfinite(values)).max(initial=0)) + 2
        self._points, self._values = points[:count], values[:count]
        self._steps = _directions(self._values)

    def first_peak(self) -> float | None:
        """Roughly where the function first falls after a rise; None if it never does."""
        peaks = np.flatnonzero((self._steps < 0) & (np.cumsum(self._steps > 0) > 0))
        return float(self._points[peaks[0]]) if peaks.size else None

    def last_valley(self) -> tuple[float, float]:
        """Where the last fall ends (0 if there is none), and where the next rise begins."""
        falls = np.flatnonzero(self._steps < 0)
        first = int(falls[-1]) + 1 if falls.size else 0
        rises = np.flatnonzero(self._steps[first:] > 0)
        last = first + int(rises[0]) if rises.size else self._steps.size
        if math.isinf(self._points[first]):
            return math.inf, math.inf
        if last == 0:
            return 0.0, 0.0
        if first == 0 or not rises.size:
            return self._stretch(first, last, *self._typical(first, last))
        return self._stretch(first, last, *self._lowest(first - 1, last + 1))

    def last_pause(self) -> float:
        """The end of the last fall or flat stretch: from here on the function rises strictly."""
        valley_end = self.last_valley()[1]
        changes = np.diff(np.concatenate([[0], self._steps == 0, [0]]))
        for first, last in np.flatnonzero(changes).reshape(-1, 2)[::-1].tolist():
            if self._points[first] <= valley_end:
                break
            if self._points[last] > self._points[first] * (1 + 4 * BESIDE):
                start, end = self._stretch(first, last, *self._typical(first, last))
                if end > start:
                    return end
        return valley_end

    def _typical(self, first: int, last: int) -> tuple[float, float]:
        """A point of a run of flat samples, and the level at which the run lies."""
        points, values = self._points[first : last + 1], self._values[first : last + 1]
        level = values[-1] if math.isinf(points[-1]) else np.median(values) if first else values[0]
        gaps = np.where((points > 0) & np.isfinite(points), np.abs(values - level), np.inf)
        nearest = np.flatnonzero(gaps == gaps.min())
        return float(points[nearest[nearest.size // 2]]), float(level)

    def _lowest(self, first: int, last: int) -> tuple[float, float]:
        """The lowest point between two samples, and the value there."""
        points = self._points[first : last + 1]
        points = points[(points > 0) & np.isfinite(points)]
        while True:
            values = self._function(points)
            best = int(np.argmin(values))
            low, high = points[max(best - 1, 0)], points[min(best + 1, points.size - 1)]
            if high - low <= 1e-12 * high:
                return float(points[best]), float(values[best])
            sides = np.linspace([low, points[best]], [points[best], high], 33)
            points = np.unique(sides)

    def _stretch(self, first: int, last: int, inside: float, level: float) -> tuple[float, float]:
        """The true ends of a run of flat samples. They are equal if it only seems flat."""
        start, before = (0.0, 0.0) if first == 0 else self._edge(inside, level, first - 1, -1)
        endless = last == self._steps.size
        end, after = (math.inf, math.inf) if endless else self._edge(inside, level, last + 1, 1)

        # A flat stretch may begin at a break. One just beyond a measured edge is that edge.
        breaks = self._breaks
        breaks = breaks[(breaks >= before * (1 - BESIDE)) & (breaks <= after * (1 + BESIDE))]
        if breaks.size:
            if first and (start is None or breaks[0] <= start + _slack(start, before)):
                start = float(breaks[0])
            if not endless and (end is None or breaks[-1] >= end - _slack(end, after)):
                end = float(breaks[-1])

        if start is None:
            start = math.sqrt(before) * math.sqrt(after) if end is None else end
        if end is None:
            return start, start
        if end - start < (after - before) / 2 + BESIDE * start and not endless and first:
            known = [edge for edge in (start, end) if edge in breaks] or [(start + end) / 2]
            return known[0], known[-1]
        return start, end

    def _edge(
        self, inside: float, level: float, shoulder: int, side: int
    ) -> tuple[float | None, float]:
        """On one side of `inside`: where the function meets `level`, and where it seems to.

        The first is None if the level is only approached. Sample `shoulder` is clear of the level.
        """
        outward = (side * (self._points - inside) > 0) & (self._points > 0)
        outward &= np.isfinite(self._points)
        nearby = self._function(inside * (1 + 1e-12 * np.arange(17)))
        nearby = nearby[np.isfinite(nearby)]
        points = np.append(inside, self._points[outward][::side])
        gaps = np.abs(np.append(nearby[0], self._values[outward][::side]) - level)

        drop = abs(float(self._values[shoulder]) - level)
        noise = float(np.median(np.abs(np.diff(nearby, 2)))) if nearby.size > 2 else 0.0
        least = max(_LEAST_GAP * max(level, drop if drop < math.inf else 0), 100 * noise, 1e-300)
        most = min(least * _GAP_RATIO**2, float(gaps.max()) / 2)
        if gaps[0] >= least or most < 4 * least:
            return None, float(points[np.argmax(gaps > _SAME * level)])

        places = []
        for gap in np.geomspace(most, least, 3):
            index = int(np.argmax(gaps > gap))
            bracket = np.sort(points[index - 1 : index + 1])

            def excess(x: Array, gap: float = gap) -> Array:
                return side * (np.abs(self._function(x) - level) - gap)

            places.append(float(find_roots(excess, bracket[:1], bracket[1:])[0]))
        far, middle, near = places
        if abs(near - middle) <= 1e-10 * near:
            return near, near
        # In logarithms, a power that meets its level only at zero does not converge either.
        shrinking = (most / least) ** (-0.5 / _HIGHEST_POWER)
        if abs(math.log(near / middle)) > shrinking * abs(math.log(middle / far)):
            return None, near
        ratio = (near - middle) / (middle - far)
        return (near + (near - middle) * ratio / (1 - ratio) if ratio < 1 else None), near


def _slack(edge: float, seen: float) -> float:
    """How far off an edge may be, if it was extrapolated from `seen`."""
    return abs(edge - seen) + BESIDE * edge


def _directions(values: Array) -> Array:
    """For each pair of neighbours, -1 for a fall, 1 for a rise and 0 for no visible change."""
    capped = np.minimum(values, np.finfo(float).max)
    changes = np.diff(capped)
    visible = np.abs(changes) > _SAME * np.maximum(capped[:-1], capped[1:]) + _UNDERFLOW
    return np.where(visible, np.sign(changes), 0.0)
