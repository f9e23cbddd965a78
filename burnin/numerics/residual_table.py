"""The function m(x), the integral from x onwards of exp(H(x) - H(u)), as Chebyshev pieces.

One pass over the panels of a tabulated H gives m everywhere, with no further calls of its rate.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import chebyshev

from burnin._arrays import Array, ArrayFunction
from burnin.numerics import panels

DEPTH = 900.0
"""How far H must be tabulated, so that all that lies beyond underflows to nothing."""

_USABLE = DEPTH - 750
_NEGLIGIBLE = 1e-14
_MOST_PER_PANEL = 3.0
_TOLERANCE = 1e-11

# From values at the nodes to the integral from the panel's start to each node, at unit width.
_RUNNING = (
    chebyshev.chebvander(panels.POINTS, panels.ORDER)
    @ chebyshev.chebint(panels.TO_COEFFICIENTS, lbnd=-1, scl=0.5)
).T


@dataclass(frozen=True, eq=False)
class ResidualTable:
    """m from zero to the last of its `edges`."""

    edges: Array
    coefficients: Array

    def __call__(self, x: Array) -> Array:
        inside = np.maximum(x, self.edges[0])
        panel = np.searchsorted(self.edges[1:-1], inside, side="right")
        lower, upper = self.edges[panel], self.edges[panel + 1]
        place = 2 * (inside - lower) / (upper - lower) - 1
        values = chebyshev.chebval(place, self.coefficients[:, panel], tensor=False)
        # Before the first edge H is too small to matter, so m falls one for one with x.
        residuals: Array = values + (inside - x)
        return residuals


def tabulate_residual(rate: ArrayFunction, edges: Array, sums: Array) -> ResidualTable | None:
    """Tabulate m, given H as `sums` at `edges` between which its `rate` is smooth.

    The last sum must pass `DEPTH`. Returns None if H is too steep for this method to be accurate.
    """
    first = max(int(np.searchsorted(sums, _NEGLIGIBLE)) - 1, 0)
    if first == 0 or sums[-1] > 10 * DEPTH:
        return None
    edges, sums = edges[first:], sums[first:]
    parts = np.append(0, np.cumsum(1 + np.diff(sums) // _MOST_PER_PANEL))
    steps = np.arange(parts[-1] + 1)
    edges, sums = np.interp(steps, parts, edges), np.interp(steps, parts, sums)

    points, width = panels.nodes(edges[:-1], edges[1:]), np.diff(edges)[:, None]
    survival = np.exp(-width * (rate(points.ravel()).reshape(points.shape) @ _RUNNING))
    running = width * (survival @ _RUNNING)
    following, carried = [0.0], survival[::-1, -1].tolist()
    for area, share in zip(running[::-1, -1].tolist(), carried, strict=True):
        following.append(area + share * following[-1])

    used = int(np.searchsorted(sums, _USABLE))
    at_start = np.array(following[: -used - 1 : -1])[:, None]
    coefficients = panels.TO_COEFFICIENTS @ ((at_start - running[:used]) / survival[:used]).T
    if (np.abs(coefficients[-2:]) > _TOLERANCE * coefficients[0]).any():
        return None
    return ResidualTable(edges[: used + 1], coefficients)
