"""The renewal function of a distribution on the half-line, given by its cumulative hazard.

With phi the Laplace transform of the density, the renewal function has the transform
``(phi + phi**2 + ...) / s``. Its first term, F, is the roughest and is known exactly, so only the
later ones are found numerically.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from burnin._arrays import Array, ArrayFunction, Mask
from burnin.errors import ConvergenceError
from burnin.numerics.renewal.transform import REACH, Formula, Spectrum, invert, panel_edges

_BAND_RATIO = 8.0
_FEWEST_STEPS = 256
_MOST_STEPS = 2**20
_SAFETY = 2.0
_TINY = 1e-300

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

    def formula(s: Spectrum, density: Spectrum, complement: Spectrum) -> list[Spectrum]:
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

    def formula(s: Spectrum, density: Spectrum, complement: Spectrum) -> list[Spectrum]:
        later = density**2 / complement
        return [later / s, later * density * (2 + 1 / complement)]

    series = _Series(cumulative_hazard, formula, np.array([0, density_scale]), tolerance)
    renewals, tail = series.total(breakpoints, np.array([time]))[:, 0]
    return float(renewals), float(tail)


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

    def total(self, breakpoints: Sequence[float], times: Array) -> Array:
        """Sum the series at ascending times, in bands that each have a grid to suit their scale."""
        totals = np.zeros((self.scales.size, times.size))
        totals[0] = self._cdf(times)
        done = self._count_negligible(times, totals[0])
        if done == times.size:
            return totals
        tops, probed = self._bands(times[done], times[-1])
        edges = panel_edges(
            self.cumulative_hazard,
            np.array(breakpoints, dtype=float),
            min(times[done], tops[0]),
            times[-1] * (1 + 2 * REACH / _FEWEST_STEPS),
        )
        anchors, agreed = np.empty(0), np.empty((self.scales.size, 0))
        for top, is_probed in zip(tops, probed, strict=True):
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

    def _count_negligible(self, times: Array, cdf: Array) -> int:
        """Count the leading times at which only the first term matters."""
        # A time that is twice one with a sizeable F needs no second look.
        doubtful = times[times / 2 < times[cdf > _NEGLIGIBLE].min(initial=math.inf)]
        return int(np.count_nonzero(self._cdf(doubtful / 2) <= _NEGLIGIBLE))

    def _bands(self, first: float, last: float) -> tuple[Array, Mask]:
        """Return the bands' upper ends, and which bands the next one must be compared with.

        Lives of nearly equal length leave a ripple in the renewal function. A step longer than
        they are sees neither the ripple nor its own error. So the bands climb from the median
        life with none left out, and each must reproduce the end of the one before.
        """
        count = math.ceil((math.log(last) - math.log(_TINY)) / math.log(_BAND_RATIO))
        ladder = last * _BAND_RATIO ** -np.arange(count + 1.0)
        # Few distributions need more than the top of the ladder.
        for length in (8, ladder.size):
            past_median = np.count_nonzero(self._cdf(ladder[1:length]) > 0.5)
            if past_median < length - 1:
                break
        rungs = np.arange(max(past_median, np.count_nonzero(ladder >= first)))[::-1]
        return ladder[rungs], (rungs > 0) & (rungs < past_median)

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
                    f"The renewal function cannot be found to a relative error of "
                    f"{self.tolerance:g} at time {times[pending].max():.6g}: it has detail there "
                    f"that {_MOST_STEPS:,} steps do not resolve. Lives of almost exactly equal "
                    "length do that, as does a hazard that is infinite at an age above zero. "
                    "Smooth the hazard, or ask for another time."
                )
            step = max(step / (4 if excess.max() > 16 else 2), shortest)
