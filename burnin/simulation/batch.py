"""Burn whole batches in, ask the rule after each failure, and run the survivors in the field."""

import math

import numpy as np

from burnin._arrays import Array
from burnin.criteria.batch.plan import BatchPlan, Policy
from burnin.criteria.batch.problem import BatchStopping
from burnin.criteria.plan import Plan
from burnin.errors import InputError
from burnin.simulation.decisions import burn_in_time

_UNITS_AT_ONCE = 500_000
_MOST_UNITS = 2_000_000


def play(
    problem: BatchStopping, decision: float | Plan, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """For each batch, its cost and its reward."""
    counts = tuple(unit.count for unit in problem.units)
    if sum(counts) > _MOST_UNITS:
        raise InputError(
            f"problem must hold at most {_MOST_UNITS:,} units to be simulated one by one, but it "
            f"holds {sum(counts):,}. Scale the counts and the bonus down together."
        )
    rule = _rule(decision, counts)
    step = max(_UNITS_AT_ONCE // sum(counts), 1)
    parts = [_batches(problem, rule, min(step, size - done), rng) for done in range(0, size, step)]
    costs, rewards = np.concatenate(parts, axis=1)
    if not problem.bonus and math.isinf(rule.rule.earliest if isinstance(rule, Policy) else rule):
        # With no bonus, an endless burn-in costs something and earns nothing.
        return np.full(size, np.inf), rewards
    return costs, rewards


def _rule(decision: float | Plan, counts: tuple[int, ...]) -> Policy | float:
    if isinstance(decision, BatchPlan):
        if decision._policy.counts != counts:
            raise InputError(
                f"The plan is for a batch with the counts {list(decision._policy.counts)}, but "
                f"the problem's are {list(counts)}. Give a plan for this batch, or a time."
            )
        return decision._policy
    # An endless burn-in can be played out here, since it is over at the last failure.
    time = decision.time if isinstance(decision, Plan) else decision
    return time if isinstance(time, float) and time == math.inf else burn_in_time(time)


def _batches(
    problem: BatchStopping, rule: Policy | float, size: int, rng: np.random.Generator
) -> Array:
    lives = [unit.stressed.rvs((size, unit.count), rng) for unit in problem.units]
    stops = _watch(rule, lives) if isinstance(rule, Policy) else np.full(size, rule)
    costs, rewards = np.zeros(size), np.full(size, problem.bonus)
    for unit, life in zip(problem.units, lives, strict=True):
        shipped = life > stops[:, None]
        costs += np.where(shipped, problem.field_failure_cost, problem.burn_in_failure_cost).sum(1)
        batch = np.nonzero(shipped)[0]
        ages = stops[batch]
        levels = unit.field.cumulative_hazard(ages) + rng.standard_exponential(ages.size)
        worked = np.where(np.isinf(levels), 0, unit.field.inverse_cumulative_hazard(levels) - ages)
        rewards += problem.reward_rate * np.bincount(batch, np.maximum(worked, 0), size)
    return np.array([costs, rewards])


def _watch(policy: Policy, lives: list[Array]) -> Array:
    """When each batch is stopped, given when each of its units would fail in burn-in."""
    size, start = lives[0].shape[0], policy.rule.earliest
    failures = np.column_stack([*lives, np.full(size, np.inf)])
    order = np.argsort(failures, axis=1)
    owners = np.repeat(np.arange(len(lives)), policy.counts)
    survivors = np.column_stack([(life > start).sum(axis=1) for life in lives]).astype(float)
    failed = (failures[:, :-1] <= start).sum(axis=1)
    now, running = np.full(size, start), np.arange(size)
    while running.size:
        stops = policy.next_stop(now[running], survivors[running])
        next_unit = order[running, failed[running]]
        next_failure = failures[running, next_unit]
        now[running] = np.minimum(stops, next_failure)
        going = next_failure < stops
        running = running[going]
        survivors[running, owners[next_unit[going]]] -= 1
        failed[running] += 1
    return now
