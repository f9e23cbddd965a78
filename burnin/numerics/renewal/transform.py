"""Laplace transforms of a distribution, and their inverses, on one uniform grid.

The transforms of F and S are integrals, taken on panels that follow the distribution. So the grid
need not resolve the distribution: it may be singular at zero, or lie wholly within the first step.
The grid only limits the frequencies that are kept, and so has to resolve the *answer*, and only
near the times that are asked for.

The transforms measure time in steps, so that no time scale can overflow them.
"""

import math
from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import fft, special

from burnin._arrays import Array, ArrayFunction, Indices
from burnin.errors import ConvergenceError

Spectrum: TypeAlias = NDArray[np.complex128]
Formula: TypeAlias = Callable[[Spectrum, Spectrum, Spectrum, float], list[Spectrum]]
"""The transforms to invert, given s, the density's transform, one minus that, and the step."""

REACH = 56
"""The steps beyond which the filter feels nothing: how far a time must be from a grid's ends."""

# Four-point Gauss and five-point Lobatto rules on [0, 1]. They err to either side of the truth, and
# Lobatto's holds the ends, so a steep rise cannot hide between the last node and the edge.
_NODES = (np.polynomial.legendre.leggauss(4)[0] + 1) / 2
_WEIGHTS = np.polynomial.legendre.leggauss(4)[1] / 2
_BOTH_NODES = np.r_[_NODES, (np.array([-1, -math.sqrt(3 / 7), 0, math.sqrt(3 / 7), 1]) + 1) / 2]
_DISAGREEMENT = np.r_[_WEIGHTS, -np.array([9, 49, 64, 49, 9]) / 180]
_PANEL_TOLERANCE = 1e-11
_MOST_PANELS = 200_000

# The quintic B-spline. Row j holds the polynomial in u, lowest power first, that is the share of
# the point k + u that belongs to node k + j - 2.
_SPLINE = (
    np.array(
        [
            [1, -5, 10, -10, 5, -1],
            [26, -50, 20, 20, -20, 5],
            [66, 0, -60, 0, 30, -10],
            [26, 50, 20, -20, -20, 10],
            [1, 5, 10, 10, 5, -5],
            [0, 0, 0, 0, 0, 1],
        ]
    )
    / 120
)
_ORDER = len(_SPLINE)
_SHIFT = 2

# An FFT wraps the far future round onto the present, so the functions are damped by exp(-_DAMPING)
# over its period. Undoing that magnifies rounding, so only a quarter of the period is used.
_DAMPING = 30.0
_PADDING = 4

# The filter's edge, in radians a step. Its gain is within 1e-13 of 1 at zero, even with the cutoff
# halved, and of 0 at pi.
_CUTOFF = 2.0
_ROLL_OFF = 0.19

_BLOCK = 8192


def panel_edges(
    cumulative_hazard: ArrayFunction, breakpoints: Array, first: float, last: float
) -> Array:
    """Cut ``[0, last]`` into panels on which the Gauss rule integrates both F and S.

    A panel's error is measured against the integral from zero to its end, or to ``first``, the
    earliest time of interest, if that is later.
    """
    octaves = np.arange(math.ceil(math.log2(last) - math.log2(first)) + 32)
    edges = np.unique(np.r_[0.0, np.ldexp(last, -octaves), breakpoints[breakpoints < last]])
    start, width = edges[:-1], np.diff(edges)
    values = _cdf_and_sf(cumulative_hazard, start + width * _BOTH_NODES[:, None])
    if values[0, -1, 0] > 0.5 and edges[1] < first:
        # Most lives end within the first panel, where the rule would miss the integral of S.
        return panel_edges(cumulative_hazard, breakpoints, edges[1], last)
    integral = np.cumsum(width * (_WEIGHTS @ values[:, : _NODES.size]), axis=1).min(axis=0)
    allowed = _PANEL_TOLERANCE * np.maximum(integral, integral[np.searchsorted(start, first) - 1])
    while edges.size < _MOST_PANELS:
        # F and S have the same error, but the smaller of them shows it with less rounding.
        rough = width * np.abs(_DISAGREEMENT @ values).min(axis=0) > allowed
        if not rough.any():
            return np.unique(edges)
        width, allowed = np.repeat(width[rough] / 4, 4), np.repeat(allowed[rough], 4)
        start = np.repeat(start[rough], 4) + width * (np.arange(width.size) % 4)
        edges = np.r_[edges, start]
        values = _cdf_and_sf(cumulative_hazard, start + width * _BOTH_NODES[:, None])
    raise ConvergenceError(
        f"The distribution is too rough near {np.median(start):.6g} for its renewals to be "
        "counted. Check that its cumulative hazard is computed there to ten digits or more."
    )


def invert(
    formula: Formula, cumulative_hazard: ArrayFunction, edges: Array, times: Array, step: float
) -> tuple[Array, Array]:
    """Invert a formula's transforms at ``times``; return values and errors, a row for each.

    The error is the envelope of what would be lost if the step were doubled. Unlike the loss
    itself, it cannot pass through zero by chance.
    """
    position = times / step
    cells = math.ceil(position.max()) + REACH
    period = 2 * fft.next_fast_len(_PADDING * cells // 2, real=True)
    decay = _DAMPING / period
    frequency = np.linspace(0, math.pi, period // 2 + 1)
    s = np.asarray(decay + 1j * frequency, dtype=np.complex128)
    # Spreading on to the grid and gathering from it each smooth by the spline; this undoes that.
    blur = np.sinc(frequency / (2 * math.pi)) ** _ORDER

    # Stopping F and S at the grid's end changes nothing before it: renewals depend on the past.
    lattice = _spread(cumulative_hazard, edges[edges < cells * step] / step, step, cells, decay)
    density, complement = fft.rfft(lattice, period) * (s * np.exp(_SHIFT * 1j * frequency) / blur)
    # Dividing by the period now, not after the inverse FFT, keeps its sums from overflowing unseen.
    spectra = np.array(formula(s, density, complement, step)) / period

    kept = _low_pass(frequency, _CUTOFF)
    damped = fft.irfft(spectra * (kept / blur), period, norm="forward")
    # One-sided frequencies give the analytic signal, whose modulus is the envelope.
    top_octave = kept - _low_pass(frequency, _CUTOFF / 2)
    marginal = fft.ifft(spectra * (2 * top_octave), period, norm="forward")

    cell = position.astype(np.intp)
    growth = np.exp(decay * position)
    # What wraps round is about as large as the answer gets within twice the grid's length.
    largest = np.abs(damped[:, : period // 2] * np.exp(decay * np.arange(period // 2))).max(axis=1)
    wrapped = _PADDING * math.exp(-_DAMPING) * largest[:, None]
    errors = growth * np.abs(marginal[:, np.rint(position).astype(np.intp)]) + wrapped
    return growth * _gather(damped, cell, position - cell), errors


def _cdf_and_sf(cumulative_hazard: ArrayFunction, ages: Array) -> Array:
    log_survival = -cumulative_hazard(ages.ravel()).reshape(ages.shape)
    return np.array([-np.expm1(log_survival), np.exp(log_survival)])


def _spread(
    cumulative_hazard: ArrayFunction, edges: Array, step: float, cells: int, decay: float
) -> Array:
    """Integrate the damped F and S against the B-spline of each node, from node -2 on."""
    lattice = np.zeros((2, cells + _ORDER - 1))
    # Blocks keep the work in the cache, and bound the memory that the hazard can ask for.
    for first in range(0, cells, _BLOCK):
        last = min(first + _BLOCK, cells)
        nodes = np.arange(first, last + 1.0)
        cuts = np.sort(np.concatenate([nodes, edges[(edges > first) & (edges < last)]]))
        start, width = cuts[:-1], np.diff(cuts)
        points = start + width * _NODES[:, None]
        mass = _cdf_and_sf(cumulative_hazard, points * step)
        mass *= np.exp(-decay * points) * width * _WEIGHTS[:, None]
        offset = points - np.floor(start)
        moments = np.empty((_ORDER, 2, start.size))
        for moment in moments:
            mass.sum(axis=1, out=moment)
            mass *= offset
        by_cell = np.add.reduceat(moments, np.searchsorted(start, nodes[:-1]), axis=2)
        for node, share in enumerate(np.tensordot(_SPLINE, by_cell, axes=1)):
            lattice[:, first + node : last + node] += share
    return lattice


def _gather(coefficients: Array, cell: Indices, offset: Array) -> Array:
    """Evaluate each row's spline at ``cell + offset``."""
    shares = _SPLINE @ np.vander(offset, _ORDER, increasing=True).T
    nodes = cell + np.arange(_ORDER)[:, None] - _SHIFT
    values: Array = (coefficients.take(nodes, axis=1) * shares).sum(axis=1)
    return values


def _low_pass(frequency: Array, cutoff: float) -> Array:
    """A filter with a smooth edge, so that a kink disturbs only the `REACH` steps round it."""
    gain: Array = special.erfc((frequency - cutoff) / _ROLL_OFF) / 2
    return gain
