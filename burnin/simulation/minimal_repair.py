"""Units that are minimally repaired, followed from one failure to the next."""

import math

import numpy as np

from burnin._arrays import Array
from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime

MOST_FAILURES = 10_000
"""The most failures of one unit or product that a simulation will play out."""


def count_failures(
    life: Lifetime,
    start: float,
    end: float | Array,
    size: int,
    rng: np.random.Generator,
    allowed: float = math.inf,
) -> Array:
    """How often each unit fails from age `start` to `end`, which may be one age for each unit.

    A unit is followed only as far as the first failure that is not `allowed`.
    """
    counts, running, ends = np.zeros(size), np.arange(size), np.broadcast_to(end, size)
    last = float(ends.max(initial=start))
    if last == start:
        return counts
    if min(life.added_hazard(start, last - start), allowed) > MOST_FAILURES:
        raise InputError(
            f"A unit would fail more than {MOST_FAILURES:,} times between ages {start:.6g} and "
            f"{last:.6g}, which is too often to simulate. Shorten the burn-in or the time in use."
        )
    # A repair leaves the age as it is, so each failure uses up one more exponential of hazard.
    used = np.full(size, life.cumulative_hazard(start))
    while running.size:
        used += rng.standard_exponential(running.size)
        failed = life.inverse_cumulative_hazard(used) <= ends[running]
        counts[running[failed]] += 1
        going = failed & (counts[running] <= allowed)
        running, used = running[going], used[going]
    return counts
