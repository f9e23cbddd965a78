"""The distribution function that the data support best, with no model at all."""

from typing import NamedTuple

import numpy as np

from burnin._arrays import Array, Indices
from burnin.data.life_data import LifeData
from burnin.errors import ConvergenceError

_MOST_ROUNDS = 20_000
_TOLERANCE = 1e-7


class Steps(NamedTuple):
    """A distribution function that rises to `cdf` somewhere from each `lower` to each `upper`."""

    lower: Array
    upper: Array
    cdf: Array


def nonparametric_cdf(data: LifeData) -> Steps:
    """Turnbull's estimate, which is Kaplan and Meier's when every failure time is exact.

    Each failure is shared among the steps that its interval covers, in proportion to their
    present heights, and the hazard of each step is then its failures over its units at risk.
    With late entry the result is conditional on surviving to the earliest entry. It ends at the
    first step that no unit under observation is known to have outlived, where it reaches 1.
    """
    used = (data.counts > 0) & ((data.upper < np.inf) | (data.lower > data.entry))
    lower, upper, entry, counts = (
        array[used] for array in (data.lower, data.upper, data.entry, data.counts.astype(float))
    )
    failed = upper < np.inf
    # Probability can only lie between a right end and the left end before it. An entry acts as
    # a right end, since a unit that fails sooner does not count against the one entering.
    opens = np.where(lower == upper, np.nextafter(lower, 0), lower)
    entry = np.minimum(entry, opens)
    lefts, rights = np.unique(opens), np.unique(np.concatenate([upper[failed], entry[entry > 0]]))
    before = np.searchsorted(lefts, rights) - 1
    innermost = np.diff(before, prepend=-1) > 0
    starts, ends = lefts[before[innermost]], rights[innermost]
    # Each row is at risk from step `joins`, outlives the steps before `first`, and fails
    # before step `after`.
    joins, first, after = (np.searchsorted(ends, x, side="right") for x in (entry, opens, upper))
    size = ends.size
    outlived = _spread(joins, first, counts, size)
    possible = _spread(first[failed], after[failed], counts[failed], size) > 0
    final = np.flatnonzero(possible & (outlived == 0))
    if final.size:
        size = int(final[0]) + 1
        failed &= first < size
    spans, rows = np.unique(
        first[failed] * (size + 1) + np.minimum(after[failed], size), return_inverse=True
    )
    first, after = np.divmod(spans, size + 1)
    failures = _tally(rows, counts[failed], spans.size)
    masses = _self_consistent(first, after, failures, outlived[:size])
    # Steps that only vanish in the limit are dropped once they hold next to no failure.
    kept = masses > 1e-3 * masses.sum() / max(data.failures, 1)
    starts = np.where(np.nextafter(ends, 0) == starts, ends, starts)
    cdf = np.minimum(np.cumsum(masses), 1)
    cdf[-1:] = 1 if final.size else cdf[-1:]
    return Steps(starts[:size][kept], ends[:size][kept], cdf[kept])


def _self_consistent(first: Indices, after: Indices, counts: Array, outlived: Array) -> Array:
    """The probability of each step, by the EM algorithm with Varadhan and Roland's squaring."""
    size = outlived.size

    def probabilities(deaths: Array, passing: Array) -> Array:
        hazard: Array = deaths / np.maximum(outlived + passing, 1e-300)
        return hazard * np.cumprod(np.append(1, 1 - np.minimum(hazard, 1)), dtype=np.float64)[:-1]

    single = after - first == 1
    certain = _tally(first[single], counts[single], size)
    first, after, counts = first[~single], after[~single], counts[~single]
    if not first.size:
        return probabilities(certain, certain)
    begun = np.cumsum(_tally(first, counts, size))

    def improved(masses: Array) -> Array:
        # Sums from the far end keep their precision where few units are left.
        beyond = np.append(np.cumsum(masses[::-1])[::-1], 0)
        rates = counts / np.maximum(beyond[first] - beyond[after], 1e-300)
        deaths = masses * np.maximum(_spread(first, after, rates, size), 0)
        waiting = np.maximum(begun - np.cumsum(deaths), 0)
        return probabilities(certain + deaths, certain + deaths + waiting)

    masses = improved(np.full(size, 1 / size))
    for _ in range(_MOST_ROUNDS):
        once = improved(masses)
        change = once - masses
        if np.abs(np.cumsum(change)).max() <= _TOLERANCE * once.sum():
            return once
        twice = improved(once)
        bend = twice - once - change
        leap = max(1.0, float(change @ change / (bend @ bend + 1e-300)) ** 0.5)
        # A step that was leapt down to zero could never grow back.
        masses = improved(np.maximum(masses + 2 * leap * change + leap**2 * bend, twice / 10))
    raise ConvergenceError(
        "Turnbull's estimate did not settle, because the intervals overlap too much. Round their "
        "ends to fewer distinct times."
    )


def _spread(first: Indices, after: Indices, weights: Array, size: int) -> Array:
    """At each of `size` steps, the total weight of the ranges that hold it."""
    return np.cumsum(_tally(first, weights, size + 1) - _tally(after, weights, size + 1))[:size]


def _tally(steps: Indices, weights: Array, size: int) -> Array:
    return np.bincount(steps, weights, minlength=size).astype(np.float64, copy=False)
