"""The renewal function of a distribution on the half-line, given by its cumulative hazard.

With phi the Laplace transform of the density, the renewal function has the transform
``(phi + phi**2 + ...) / s``. Its first term, F, is the roughest and is known exactly, so only the
later ones are found numerically.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from burnin._arrays import Array, ArrayFunction
from burnin.errors import ConvergenceError
from burnin.numerics.renewal.transform import REACH, Formula, Spectrum, invert, panel_edges

_BAND_OCTAVES = 3
_FEWEST_STEPS = 256
_MOST_STEPS = 2**20

# At a kink the error is about as large as its estimate; elsewhere it is far smaller.
_SAFETY = 2.0

# The later terms are at most 4 F(t / 2) of M(t), since one of two lives that end by t is no longer
# than t / 2. Where F(t / 2) is below this they are dropped.
_NEGLIGIBLE = 1e-10

# Where neighbouring bands are compared, as fractions of the lower one's end. They are unevenly
# spaced and not round, so as to miss both the zeros of a ripple and a hazard's break points.
_PROBES = np.array([0.8137, 0.8779, 0.9241, 0.9883])


def renewal_function(
    cumulative_hazard: ArrayFunction, breakpoints: Sequence[float], times: Array, tolerance: float
) -> Array:
    """Return the expected number of renewals by each time.

    Parameters
    ----------
    cumulative_hazard
        The distribution's cumulative hazard, as a function of a flat array.
    breakpoints
        Where the hazard is known to jump or kink.
    times
        Finite times, none negative, in ascending order.
    tolerance
        The relative error allowed.

    Raises
    ------
    ConvergenceError
        If the estimated error cannot be brought within the tolerance.

    Examples
    --------
    >>> renewal_function(lambda t: 2 * t, (), np.array([0.0, 1.0, 1e4]), 1e-7).round(3).tolist()
    [0.0, 2.0, 20000.0]
    """

    def formula(
        s: Spectrum, density: Spectrum, complement: Spectrum, step: float
    ) -> list[Spectrum]:
        return [density**2 / complement / s]

    series = _Series(cumulative_hazard, formula, np.zeros(1), tolerance)
    # The function never falls, so removing a dip left by rounding cannot add to the error.
    return np.maximum.accumulate(series.total(breakpoints, times)[0])


def renewals_and_density_tail(
    cumulative_hazard: ArrayFunction,
    breakpoints: Sequence[float],
    time: float,
    tolerance: float,
    density_scale: float,
) -> tuple[float, float]:
    """Return the renewal function at one time, and the sum of k f^(*k) there over all k > 2.

    With v the renewal density, that sum is ``v + v * v`` without ``f + 2 f * f``, whose jumps and
    kinks no grid resolves. Its error is relative to itself plus ``density_scale``, the size of
    what it will be added to. The other arguments are those of `renewal_function`.

    Examples
    --------
    >>> np.round(renewals_and_density_tail(lambda t: t, (), 50.0, 1e-7, 1.0), 4).tolist()
    [50.0, 51.0]
    """

    def formula(
        s: Spectrum, density: Spectrum, complement: Spectrum, step: float
    ) -> list[Spectrum]:
        later = density**2 / complement
        return [later / s, later * density * (2 + 1 / complement) / step]

    series = _Series(cumulative_hazard, formula, np.array([0, density_scale]), tolerance)
    renewals, tail = series.total(breakpoints, np.array([time]))[:, 0]
    return float(renewals), float(tail)


@contextmanager
def _refusing_overflow() -> Iterator[None]:
    try:
        with np.errstate(over="raise"):
            yield
    except FloatingPointError:
        raise ConvergenceError(
            "The time, or the number of renewals by then, is too near the limit of floating "
            "point. Ask for an earlier time, or for math.inf to get the limit."
        ) from None


@dataclass(frozen=True)
class _Series:
    """Sums of convolutions, a row for each. The first is the renewal function.

    ``formula`` gives their transforms, leaving F out of the first. A row's error is relative to
    its value plus its entry in ``scales``.
    """

    cumulative_hazard: ArrayFunction
    formula: Formula
    scales: Array
    tolerance: float

    @_refusing_overflow()
    def total(self, breakpoints: Sequence[float], times: Array) -> Array:
        """Sum the series at ascending times, in bands that each have a grid to suit their scale."""
        totals = np.zeros((self.scales.size, times.size))
        if not times.any():
            return totals
        ladder = _ladder(times)
        surveyed = np.concatenate([times, ladder])
        cdf = self._cdf(surveyed)
        totals[0] = cdf[: times.size]
        # A time that is twice one with a sizeable F needs no second look.
        doubtful = times[times / 2 < surveyed[cdf > _NEGLIGIBLE].min(initial=math.inf)]
        done = int(np.count_nonzero(self._cdf(doubtful / 2) <= _NEGLIGIBLE))
        if done == times.size:
            return totals

        # Lives of nearly equal length leave a ripple in the renewal function. A step longer than
        # they are sees neither the ripple nor its own error. So the bands climb from the median
        # life with none left out, and each must reproduce the end of the one before.
        probed = np.r_[False, cdf[times.size : -2] > 0.5, False]
        used = probed | (ladder >= times[done])
        edges = panel_edges(
            self.cumulative_hazard,
            np.array(breakpoints, dtype=float),
            min(times[done], ladder[used][0]),
            times[-1] * (1 + 2 * REACH / _FEWEST_STEPS),
        )
        anchors, agreed = np.empty(0), np.empty((self.scales.size, 0))
        for top, is_probed in zip(ladder[used], probed[used], strict=True):
            band = slice(done, max(done, int(np.searchsorted(times, top, side="right"))))
            probes = top * _PROBES if is_probed else np.empty(0)
            wanted = np.concatenate([anchors, times[band], probes])
            if wanted.size:
                first = np.concatenate([self._cdf(anchors), totals[0, band], self._cdf(probes)])
                found = self._refine(edges, wanted, first, agreed)
                _, totals[:, band], agreed = np.split(
                    found, [anchors.size, wanted.size - probes.size], axis=1
                )
            anchors, done = probes, band.stop
        return totals

    def _cdf(self, times: Array) -> Array:
        return -np.expm1(-self.cumulative_hazard(times)) if times.size else times

    def _refine(self, edges: Array, times: Array, cdf: Array, agreed: Array) -> Array:
        """Shorten the step until each time is settled; the first few must match ``agreed``."""
        totals = np.zeros((self.scales.size, times.size))
        pending = np.arange(times.size)
        step = min(times.min() / REACH, times.max() / _FEWEST_STEPS)
        while True:
            values, errors = invert(
                self.formula, self.cumulative_hazard, edges, times[pending], step
            )
            values = np.maximum(values, 0)
            values[0] += cdf[pending]
            totals[:, pending] = values
            allowed = self.tolerance * (totals + self.scales[:, None])
            excess = (_SAFETY * errors / allowed[:, pending]).max(axis=0)
            anchors = slice(agreed.shape[1])
            if (np.abs(totals[:, anchors] - agreed) <= allowed[:, anchors]).all():
                unsettled = ~(excess <= 1)
                pending, excess = pending[unsettled], excess[unsettled]
            if not pending.size:
                return totals
            shortest = times[pending].max() / _MOST_STEPS
            if step <= shortest:
                raise ConvergenceError(
                    "The renewal function cannot be found to a relative error of "
                    f"{self.tolerance:g} at time {times[pending].max():.6g}: it has detail there "
                    f"that {_MOST_STEPS:,} steps do not resolve. Lives of almost exactly equal "
                    "length do that, as does a hazard that leaps to a huge value at an age above "
                    "zero. Smooth the hazard, or ask for another time."
                )
            step = max(step / (4 if excess.max() > 16 else 2), shortest)


def _ladder(times: Array) -> Array:
    """The bands' upper ends, ascending to the last time.

    After n lives a ripple is less than 1 / n of the renewal function, so lives that are ten bands
    shorter than the first time leave none that matters.
    """
    octaves = math.log2(times[-1]) - math.log2(times[times > 0][0])
    below = np.arange(math.ceil(octaves / _BAND_OCTAVES) + 10, -1, -1)
    ends: Array = np.ldexp(times[-1], -_BAND_OCTAVES * below)
    return ends
