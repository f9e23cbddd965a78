"""Burn units in, ship the survivors, and count those that complete the mission."""

import numpy as np

from burnin._arrays import Array
from burnin.criteria.plan import Plan
from burnin.criteria.reliability_target import ReliabilityTarget
from burnin.simulation.decisions import burn_in_time


def play(
    problem: ReliabilityTarget, decision: float | Plan, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """For each unit, whether it completed a mission and whether it was shipped."""
    time = burn_in_time(decision)
    lives = problem.life.rvs(size, rng)
    return (lives > time + problem.mission).astype(float), (lives > time).astype(float)
