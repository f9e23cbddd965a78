"""The integral from zero of a non-negative function, tabulated once and then read quickly."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.polynomial.legendre import leggauss

from burnin._arrays import Array, ArrayFunction, Indices
from burnin.errors import ConvergenceError
from burnin.numerics import panels

_RELATIVE = 1e-12
_RELATIVE_IF_NOISY = 1e-9
_CROWD = 1000
_ABSOLUTE = 1e-18
_MOST_PANELS = 500_000
_BATCH = 16_384
_GAUSS_POINTS, _GAUSS_WEIGHTS = (leggauss(8)[0] + 1) / 2, leggauss(8)[1] / 2

# Four panels an octave, or two below 1e-17. The odd offset keeps round numbers off the edges, so
# that a jump at a round number falls inside a panel and is noticed.
_LATTICE = 2.0 ** ((np.r_[-416:-224:2, -224:4088] + 0.3819660112501051) / 4)
_FIRST_BLOCK = 160
_BLOCK = 16


class Antiderivative:
    """A table of panels on which `function` is smooth, grown on demand towards larger ages.

    A query adds a Gauss rule over part of one panel to the table's sum of whole panels. The
    panels lie on a fixed lattice, so no answer depends on which queries came before it.
    """

    def __init__(self, function: ArrayFunction, breaks: Sequence[float]) -> None:
        self._function = function
        self._breaks = np.array(breaks, dtype=float)
        self._covered = 0
        self._edges = np.zeros(1)
        self._areas = np.zeros(0)
        self._sums: Array = np.zeros(1)
        self._lost = np.zeros(1)
        self._extend_to(self._breaks.max(initial=0.0))

    def __call__(self, x: Array) -> Array:
        """The integral from zero to each finite `x`."""
        panel = self._panel(x)
        left = self._edges[panel]
        return self._sums[panel] + self._within(panel, left, x - left)

    def across(self, start: Array, width: Array) -> Array:
        """The integral over each ``[start, start + width]``, accurate however small the width."""
        last = self._panel(start + width)
        first = self._panel(start)
        result = self._within(first, start, np.minimum(width, self._edges[first + 1] - start))
        beyond = np.flatnonzero(last > first)
        if beyond.size:
            first, last = first[beyond] + 1, last[beyond]
            left = self._edges[last]
            finite = np.isfinite(self._sums[last])
            first, end = np.where(finite, first, 0), np.where(finite, last, 0)
            whole = (self._sums[end] - self._sums[first]) + (self._lost[end] - self._lost[first])
            rest = np.maximum(width[beyond] - (left - start[beyond]), 0)
            result[beyond] += np.where(finite, whole, np.inf) + self._within(last, left, rest)
        return result

    def total(self) -> float:
        """The integral to infinity. A sum past 1000, where exp(-sum) is 0, counts as infinite."""
        last_break = self._breaks.max(initial=0.0)
        previous = previous_gain = previous_ratio = 0.0
        calm = 0
        for edge in _LATTICE[_FIRST_BLOCK - 1 : -1 : _BLOCK]:
            if edge <= last_break:
                continue
            value = float(self(np.array([edge]))[0])
            if value > 1000:
                return math.inf
            gain = value - previous
            ratio = gain / previous_gain if previous_gain else 0.0
            calm = calm + 1 if gain <= 1e-16 * value else 0
            if calm >= (10 if value else 40):
                return value
            if edge > 1e40 and ratio and abs(ratio - previous_ratio) < 1e-9:
                return math.inf if ratio > 1 - 1e-9 else value + gain * ratio / (1 - ratio)
            previous, previous_gain, previous_ratio = value, gain, ratio
        return previous

    def up_to(self, level: float) -> tuple[Array, Array] | None:
        """The edges and the integral at each, until it passes `level`; None if not by 1e40."""
        while self._sums[-1] < level and self._edges[-1] < 1e40:
            self._extend_to(self._edges[-1])
        end = int(np.searchsorted(self._sums, level)) + 1
        if end > self._sums.size or self._edges[end - 1] > 1e40:
            return None
        return self._edges[:end], self._sums[:end]

    def busy_points(self, limit: float) -> Array:
        """Edges up to `limit` of the panels that had to be split: where the function changes."""
        edges, widths = self._relative_widths(limit)
        return edges[(widths < 0.1) & (widths > 1e-5)]

    def kinks(self, limit: float) -> list[float]:
        """Points up to `limit`, besides the given breaks, where the function is not smooth."""
        edges, widths = self._relative_widths(limit)
        edges, widths = edges[widths < 1e-4], widths[widths < 1e-4]
        found = []
        starts = np.flatnonzero(np.diff(edges) > 1e-3 * edges[1:]) + 1
        for near, width in zip(np.split(edges, starts), np.split(widths, starts), strict=True):
            if near.size and not np.isclose(self._breaks, near[0], rtol=2e-3, atol=0).any():
                finest = near[width < 2 * width.min()]
                found.append(_roundest(finest[0], finest[-1] * (1 + 2 * width.min())))
        return found

    def _relative_widths(self, limit: float) -> tuple[Array, Array]:
        self._extend_to(limit)
        edges = self._edges[1 : np.searchsorted(self._edges, limit) + 1]
        return edges[:-1], np.diff(edges) / edges[:-1]

    def _panel(self, x: Array) -> Indices:
        self._extend_to(float(x.max(initial=0.0)))
        return np.minimum(np.searchsorted(self._edges, x, side="right"), self._areas.size) - 1

    def _within(self, panel: Indices, start: Array, width: Array) -> Array:
        """The integral over a range that lies inside one panel."""
        result = np.zeros(start.size)
        inner = np.flatnonzero((width > 0) & (panel > 0))
        for first in range(0, inner.size, _BATCH):
            which = inner[first : first + _BATCH]
            points = start[which, None] + width[which, None] * _GAUSS_POINTS
            values = self._function(points.ravel()).reshape(points.shape)
            result[which] = width[which] * (values @ _GAUSS_WEIGHTS)
        # The first panel ends below 1e-31 and may hold a pole: there the function is a power.
        nearest = np.flatnonzero((width > 0) & (panel == 0))
        if nearest.size and self._areas[0] > 0:
            edge, area = self._edges[1], self._areas[0]
            power = self._function(self._edges[1:2])[0] * edge / area
            low, high = start[nearest] / edge, (start + width)[nearest] / edge
            result[nearest] = area * (high**power - low**power)
        return result

    def _extend_to(self, x: float) -> None:
        if x < self._edges[-1] or self._covered == _LATTICE.size:
            return
        needed = max(int(np.searchsorted(_LATTICE, x, side="right")) + 1, _FIRST_BLOCK)
        covered = min(_BLOCK * math.ceil(needed / _BLOCK), _LATTICE.size)
        new = _LATTICE[self._covered : covered]
        breaks = self._breaks[(self._breaks > self._edges[-1]) & (self._breaks < new[-1])]
        upper, areas = self._resolve(np.unique(np.concatenate([self._edges[-1:], new, breaks])))
        self._covered = covered
        self._edges, self._areas = np.append(self._edges, upper), np.append(self._areas, areas)
        with np.errstate(over="ignore"):
            self._sums = np.append(0.0, np.cumsum(self._areas))
        # What rounding took from the running sum; it keeps far-tail differences accurate.
        finite = int(np.isfinite(self._sums).sum())
        self._lost = np.zeros(self._sums.size)
        self._lost[1:finite] = np.cumsum(self._areas[: finite - 1] - np.diff(self._sums[:finite]))

    def _resolve(self, edges: Array) -> tuple[Array, Array]:
        """Split the panels until each is smooth. Returns their upper edges and areas, in order."""
        lower, upper = edges[:-1], edges[1:]
        uppers, areas = [], []
        while lower.size:
            if lower.size > _MOST_PANELS:
                raise ConvergenceError(
                    f"A hazard could not be integrated to {_RELATIVE_IF_NOISY:g} near age "
                    f"{np.median(upper):.6g}. It is noisy or oscillates too quickly there; "
                    "write it in a form that loses fewer digits, or end it with a smooth piece."
                )
            points = panels.nodes(lower, upper)
            values = self._function(points.ravel()).reshape(points.shape)
            area, error = panels.estimate(lower, upper, points, values)
            # So many rough panels at once mean noise in the function, which no split removes.
            tolerance = _RELATIVE if lower.size < _CROWD else _RELATIVE_IF_NOISY
            good = error <= tolerance * area + _ABSOLUTE
            uppers.append(upper[good])
            areas.append(area[good])
            lower, upper = panels.split(lower[~good], upper[~good])
        upper = np.concatenate(uppers)
        order = np.argsort(upper)
        return upper[order], np.concatenate(areas)[order]


def _roundest(low: float, high: float) -> float:
    """The number with the fewest digits in a range: people put kinks at round numbers."""
    middle = float(low + high) / 2
    rounded = (float(f"{middle:.{digits}e}") for digits in range(16))
    return next((value for value in rounded if low <= value <= high), middle)
