"""Screen a mix of strong and weak units, and count the field repairs of those that ship."""

import numpy as np

from burnin._arrays import Array
from burnin.criteria.plan import Plan
from burnin.criteria.screening import Screening
from burnin.errors import InputError
from burnin.simulation.decisions import burn_in_time
from burnin.simulation.minimal_repair import count_failures
from burnin.simulation.screening_risk import failures_allowed


def play(
    problem: Screening,
    decision: float | Plan,
    size: int,
    rng: np.random.Generator,
    max_failures: float | None = None,
) -> tuple[Array, Array]:
    """For each unit, its repairs in the field and whether it was shipped."""
    time = burn_in_time(decision)
    if max_failures is None:
        allowed = failures_allowed(decision if isinstance(decision, Plan) else 0)
    elif isinstance(decision, Plan):
        raise InputError("max_failures cannot be given with a plan. Pass plan.time instead.")
    else:
        allowed = failures_allowed(max_failures)

    repairs, shipped = np.zeros(size), np.zeros(size)
    is_strong = rng.random(size) < problem.strong_fraction
    for life, kind in ((problem.strong, is_strong), (problem.weak, ~is_strong)):
        units = np.flatnonzero(kind)
        units = units[count_failures(life, 0.0, time, units.size, rng, allowed) <= allowed]
        shipped[units] = 1
        repairs[units] = count_failures(life, time, time + problem.mission, units.size, rng)
    return repairs, shipped
