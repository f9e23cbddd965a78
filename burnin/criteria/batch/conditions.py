"""The paper's bounds on K*, and its monotone condition."""

import contextlib
import math
from functools import partial

import numpy as np

from burnin._arrays import Array
from burnin.criteria.batch.mesh import Mesher
from burnin.criteria.batch.model import Batch
from burnin.errors import ConvergenceError, InputError
from burnin.numerics.roots import find_roots

_FINENESS = 4
_TOWARDS_ZERO = 10.0 ** np.arange(-120, 0, 15)
_ZOOMS = 5


def highest_break_even(batch: Batch) -> float:
    """The supremum, over kinds and times, of the cost saved per reward lost."""
    if batch.penalty == 0:
        return 0.0
    times = Mesher(batch, 0.0)(_FINENESS).times
    times = np.union1d(times, np.maximum(times[1] * _TOWARDS_ZERO, 1e-300))
    highest = 0.0
    for _ in range(_ZOOMS):
        values = _break_even(batch, times).max(axis=0)
        peak = int(values.argmax())
        highest = max(highest, float(values[peak]))
        times = np.linspace(times[max(peak - 1, 0)], times[min(peak + 1, times.size - 1)], 33)
    for kind in batch.kinds:
        # Far out, the mean residual life levels off and only failures lose reward. A hazard
        # that oscillates has no limit, and has shown its peaks already.
        with contextlib.suppress(ConvergenceError):
            worth = batch.reward_rate * kind.field.mean_residual_life(math.inf)
            highest = max(highest, batch.penalty / worth if worth else math.inf)
    return highest


def _break_even(batch: Batch, times: Array) -> Array:
    rates = batch.rates(times)
    reachable = np.isfinite(batch.stress(times))
    grows = reachable & (rates.wearing < -1e-9 * rates.clock)
    if grows.any():
        raise InputError(
            "The bounds assume that burn-in is at least as harsh as use, but at age "
            f"{times[grows.any(axis=0)][0]:.6g} a unit's stressed hazard is so far below its field "
            "hazard that burn-in raises the mean reward. solve() does not need this assumption."
        )
    saved, lost = batch.penalty * rates.failing * reachable, batch.reward_rate * rates.wearing
    return np.divide(saved, lost, out=np.where(saved > 0, np.inf, 0.0), where=lost > 0)


def is_monotone(batch: Batch, ratio: float) -> bool:
    """Condition (2.0.4), with no need to list the subsets of the batch.

    As long as a kind's drift will be positive again, every subset that holds one of its units
    must have a positive drift. The worst is that unit with all those whose drift is negative.
    """

    def drift_at(times: Array) -> Array:
        return batch.drift(ratio, batch.rates(times)) * np.isfinite(batch.stress(times))

    def loss(kind: int, times: Array) -> Array:
        return -drift_at(times)[kind, :]

    times = Mesher(batch, 0.0)(_FINENESS).times
    drift = drift_at(times)
    for kind, own in enumerate(drift):
        positive = np.flatnonzero(own > 0)
        if not positive.size:
            continue
        last = positive[-1]
        until = drift[:, : last + 1]
        if 0 < last < times.size - 1:
            # The condition is hardest to meet just before this kind's drift ends.
            bracket = times[last : last + 1], times[last + 1 : last + 2]
            end = find_roots(partial(loss, kind), *bracket)
            until = np.column_stack([until, drift_at(np.maximum(end * (1 - 1e-7), bracket[0]))])
        if (until[kind] + batch.counts @ np.minimum(until, 0) <= 0).any():
            return False
    return True
