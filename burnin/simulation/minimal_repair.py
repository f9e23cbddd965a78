"""Units that are minimally repaired, followed from one failure to the next."""

import math

import numpy as np

from burnin._arrays import Array
from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime

_MOST_FAILURES = 10_000


def count_failures(
    life: Lifetime,
    start: float,
    end: float,
    size: int,
    rng: np.random.Generator,
    allowed: float = math.inf,
) -> Array:
    """How often each unit fails between two ages. It stops at the first failure not `allowed`."""
    counts, running = np.zeros(size), np.arange(size)
    if size and min(life.added_hazard(start, end - start), allowed) > _MOST_FAILURES:
        raise InputError(
            f"A unit would fail more than {_MOST_FAILURES:,} times between ages {start:.6g} and "
            f"{end:.6g}, which is too often to simulate. Shorten the time or the mission."
        )
    # A repair leaves the age as it is, so each failure uses up one more exponential of hazard.
    used = np.full(size, life.cumulative_hazard(start))
    while running.size:
        used += rng.standard_exponential(running.size)
        failed = life.inverse_cumulative_hazard(used) <= end
        counts[running[failed]] += 1
        going = failed & (counts[running] <= allowed)
        running, used = running[going], used[going]
    return counts
