"""Put strong and weak units through a screen, and score the wrong decisions."""

import numpy as np

from burnin._arrays import Array
from burnin.criteria.plan import Plan
from burnin.criteria.screening import ScreeningPlan, ScreeningRisk
from burnin.criteria.screening.failure_counts import require_limits
from burnin.errors import InputError
from burnin.simulation.minimal_repair import count_failures


def play(
    problem: ScreeningRisk, decision: float | Plan, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """For each trial of one strong and one weak unit, the weight of its wrong decisions."""
    allowed = failures_allowed(decision)
    strong, weak = (
        count_failures(life, 0.0, problem.time, size, rng, allowed)
        for life in (problem.strong, problem.weak)
    )
    first, second = problem.weights
    return first * (strong > allowed) + second * (weak <= allowed), np.ones(size)


def failures_allowed(decision: float | Plan) -> float:
    """The limit on failures that a number or a plan stands for."""
    if isinstance(decision, ScreeningPlan):
        return decision.max_failures
    if isinstance(decision, Plan):
        raise InputError(
            "time_or_plan is another criterion's plan, which sets no max_failures. "
            "Pass this problem's plan, or a number."
        )
    limit = require_limits(decision)
    if limit.ndim:
        raise InputError(f"max_failures must be one number, but it is {decision!r:.60}.")
    return float(limit)
