"""The ages at which a search must look, so that it misses no feature of any hazard."""

from collections.abc import Iterable, Sequence

import numpy as np

from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime
from burnin.numerics.search import BESIDE, Grid

_SHORTEST = 1e-100
_PER_OCTAVE = 4
_MOST_GEOMETRIC = 320
_BETWEEN_BREAKS = np.linspace(0, 1, 13)[1:-1]


def search_grid(lives: Iterable[Lifetime], shifts: Sequence[float] = ()) -> Grid:
    """A grid for an objective that reads the hazards of `lives` at b, and at b + each shift.

    It is built from the lifetimes alone, so it stretches with the unit of time.
    """
    for shift in shifts:
        if not _SHORTEST <= shift <= 1 / _SHORTEST:
            raise InputError(
                f"A mission or period of {shift:g} is beyond what can be searched, which is "
                f"{_SHORTEST:g} to {1 / _SHORTEST:g}. Use another unit of time."
            )
    lives = list(lives)
    offsets = np.array([0.0, *shifts])[:, None]
    marks = np.concatenate([life._landmarks for life in lives])
    breaks = np.array([age for life in lives for age in life.breakpoints])
    scales = np.concatenate([breaks, offsets[offsets > 0], [np.median(marks)]])
    low = min(marks.min(), 1e-9 * scales.min())
    high = max(marks.max(), 4 * scales.max())

    shifted = (breaks - offsets).ravel()
    # A break that falls on a shift, give or take rounding, is at zero.
    breaks = np.unique(shifted[shifted > 1e-14 * np.tile(breaks, offsets.size)])
    edges = np.append(0.0, breaks)
    between = edges[:-1, None] + np.diff(edges)[:, None] * _BETWEEN_BREAKS
    count = min(int(_PER_OCTAVE * (np.log2(high) - np.log2(low))) + 2, _MOST_GEOMETRIC)
    points = np.unique(
        np.concatenate([np.geomspace(low, high, count), (marks - offsets).ravel(), between.ravel()])
    )
    points = points[points >= low]
    # Points that nearly coincide add nothing, and one on a break would blur the jump there.
    points = points[np.append(True, np.diff(points) > 1e-7 * points[1:])]
    if breaks.size:
        nearest = breaks[np.minimum(np.searchsorted(breaks, points * (1 - 1e-8)), breaks.size - 1)]
        points = points[np.abs(points - nearest) > 1e-8 * points]
    return Grid(np.union1d(points, np.outer(breaks, [1 - BESIDE, 1 + BESIDE])), breaks)
