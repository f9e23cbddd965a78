"""Solutions of the batch problem that share no code with the package's solver."""

import functools
import itertools

import numpy as np


def _least_ratio(problem, best_totals):
    """Dinkelbach's iteration, on a function from a trial ratio to its best (cost, reward)."""
    ratio = min(problem.objective(0), problem.objective(np.inf))
    while True:
        cost, reward = best_totals(ratio)
        if cost / reward >= ratio * (1 - 1e-12):
            return min(ratio, cost / reward)
        ratio = cost / reward


def _stop_totals(problem, alive, residuals):
    failed = sum(unit.count for unit in problem.units) - sum(alive)
    cost = problem.burn_in_failure_cost * failed + problem.field_failure_cost * sum(alive)
    return cost, problem.bonus + problem.reward_rate * np.dot(alive, residuals)


def _less_one(alive, kind):
    return (*alive[:kind], alive[kind] - 1, *alive[kind + 1 :])


def exponential_optimum(problem):
    """K* for exponential lives: time is of no account, so stop now or wait for one failure."""
    rates = np.array([unit.stressed.hazard(0) for unit in problem.units])
    means = [unit.field.mean() for unit in problem.units]

    def best_totals(ratio):
        @functools.cache
        def totals(alive):
            options = [np.array(_stop_totals(problem, alive, means))]
            if any(alive):
                chances = rates * alive / (rates @ alive)
                options.append(
                    sum(p * totals(_less_one(alive, j)) for j, p in enumerate(chances) if p)
                )
            return max(options, key=lambda pair: ratio * pair[1] - pair[0])

        return totals(tuple(unit.count for unit in problem.units))

    return _least_ratio(problem, best_totals)


def pair_optimum(problem, times):
    """K* for two single units, by quadrature on `times`, which start at 0.

    A rule is a time at which to stop if neither fails, and for each first failure the best later
    time for the unit that is left.
    """
    alive = [unit.stressed.sf(times) for unit in problem.units]
    residual = [unit.field.mean_residual_life(times) for unit in problem.units]
    penalty = problem.field_failure_cost - problem.burn_in_failure_cost

    def best_totals(ratio):
        prices = np.array([-penalty, ratio * problem.reward_rate])
        total = alive[0] * alive[1] * np.array([np.full(times.size, 2), sum(residual)])
        for own, other in (0, 1), (1, 0):
            alone = np.column_stack([alive[own] * [np.ones(times.size), residual[own]], [0, 0]])
            worth = prices @ alone
            records = np.flatnonzero(worth >= np.maximum.accumulate(worth[::-1])[::-1])
            later = alone[:, records[np.searchsorted(records, np.arange(times.size))]]
            steps = -np.diff(alive[other]) * (later[:, 1:] + later[:, :-1]) / 2
            total[:, 1:] += np.cumsum(steps, axis=1)
        units, life = total[:, np.argmax(prices @ total)]
        cost = 2 * problem.burn_in_failure_cost + penalty * units
        return cost, problem.bonus + problem.reward_rate * life

    return _least_ratio(problem, best_totals)


def inspected_optimum(problem, times):
    """The least ratio of the rules that may stop only at `times`, with exact binomial steps."""
    from scipy.stats import binom

    counts = [unit.count for unit in problem.units]
    states = np.array(list(itertools.product(*(range(count + 1) for count in counts))))
    residuals = np.array([unit.field.mean_residual_life(times) for unit in problem.units])
    steps = []
    for unit in problem.units:
        survival = np.exp(-np.diff(unit.stressed.cumulative_hazard(times)))[:, None, None]
        alive = np.arange(unit.count + 1)
        steps.append(binom.pmf(alive, alive[:, None], survival))
    shape = [count + 1 for count in counts]
    shipped = states.sum(axis=1)
    cost = problem.burn_in_failure_cost * (sum(counts) - shipped)
    cost = (cost + problem.field_failure_cost * shipped).reshape(shape)
    rewards = (problem.bonus + problem.reward_rate * states @ residuals).T.reshape(-1, *shape)

    def best_totals(ratio):
        totals = np.array([cost, rewards[-1]])
        for index in range(times.size - 2, -1, -1):
            for step in steps:
                totals = np.tensordot(totals, step[index], axes=(1, 1))
            stop = ratio * rewards[index] - cost >= ratio * totals[1] - totals[0]
            totals = np.where(stop, [cost, rewards[index]], totals)
        return totals.reshape(2, -1)[:, -1]

    return _least_ratio(problem, best_totals)
