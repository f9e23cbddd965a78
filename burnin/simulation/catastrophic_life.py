"""Run units from new, repairing each minor failure, until a failure turns out catastrophic."""

import numpy as np

from burnin._arrays import Array
from burnin.criteria.catastrophic_life import CatastrophicLife
from burnin.criteria.plan import Plan
from burnin.errors import InputError
from burnin.lifetimes.age_function import AgeFunction
from burnin.simulation.decisions import burn_in_time

_MOST_REPAIRS_ON_AVERAGE = 2_000
_MOST_REPAIRS_OF_ONE_UNIT = 1_000_000
_MOST_DRAWS_AT_ONCE = 65_536
# A few units go first, so that a process with too many repairs is refused in little time.
_SCOUTS = 100


def play(
    problem: CatastrophicLife, decision: float | Plan, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """For each unit, its time in the field up to a catastrophic failure, and whether it shipped.

    If every unit ends but the tail is so heavy that the mean is infinite, a sample cannot show it:
    the average is finite, and tends to grow with `size`.
    """
    time = burn_in_time(decision)
    scouts = min(size, _SCOUTS)
    ends = np.concatenate([_fatal_ages(problem, count, rng) for count in (scouts, size - scouts)])
    return np.maximum(ends - time, 0), (ends > time).astype(float)


def _fatal_ages(problem: CatastrophicLife, size: int, rng: np.random.Generator) -> Array:
    """The age at which each of `size` new units has its first catastrophic failure.

    It is infinite for a unit that stops failing before it has had one.
    """
    chance = AgeFunction("probability", problem.probability, most=1)
    ends, running, levels = np.empty(size), np.arange(size), np.zeros(size)
    each = total = 0
    while running.size:
        if (
            total > _MOST_REPAIRS_ON_AVERAGE * max(size, _SCOUTS)
            or each > _MOST_REPAIRS_OF_ONE_UNIT
        ):
            raise InputError(
                f"probability is too small to simulate: some units are still running after "
                f"{each:,} minor failures, and may run for ever. Raise it, or rely on objective()."
            )
        # The few units that last draw many failures at a time.
        ahead = max(min(each // 4, _MOST_DRAWS_AT_ONCE // running.size), 1)
        # Under minimal repair, the cumulative hazard between two failures is a unit exponential.
        steps = levels[:, None] + rng.standard_exponential((running.size, ahead)).cumsum(axis=1)
        ages = problem.life.inverse_cumulative_hazard(steps)
        failed = np.isfinite(ages)
        last = ~failed
        last[failed] = rng.random(failed.sum()) < chance(ages[failed])
        over = last.any(axis=1)
        ends[running[over]] = ages[over, last[over].argmax(axis=1)]
        each, total = each + ahead, total + ages.size
        running, levels = running[~over], steps[~over, -1]
    return ends
