"""From a rule for each trial ratio x to the rule whose own cost per reward is x.

Replacing x by the cost per reward of the rule that it gives is Newton's method on the function
``max E[x * reward - cost]``, whose root is K*.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from burnin._arrays import Array
from burnin.criteria.batch.induction import sweep
from burnin.criteria.batch.lattice import MOST_STATES, Lattice, count_states
from burnin.criteria.batch.mesh import Mesh, Mesher
from burnin.criteria.batch.model import Batch, Yield
from burnin.criteria.batch.rules import FixedTime, LookAhead, Rule
from burnin.criteria.batch.sampling import sample_look_ahead
from burnin.errors import ConvergenceError, InputError
from burnin.numerics.roots import find_roots

# Relative errors in the cost per reward: the one aimed at, and the worst that is returned.
_AIM, _WORST = 1e-6, 1e-5
# Cells times states: refining is free below the first, settles for the worst error past the
# second, and is given up past the third.
_CHEAP, _SLOW, _DEAR = 20_000, 20_000_000, 400_000_000
_FINEST = 512
_MOST_STEPS = 60
_LOOK_AHEAD_STARTS = 12


@dataclass(frozen=True)
class Solution:
    """A rule, what it ships, its cost per reward, and an estimate of the error in that."""

    rule: Rule
    shipped: Yield
    value: float
    error: float = 0.0
    sampled: bool = False


def stop_if_none_fail(batch: Batch, rule: Rule) -> float:
    """When a rule stops a batch that stays whole."""
    return float(rule.next_stop(np.zeros(1), batch.counts[None])[0])


def best_rule(batch: Batch, watch_from: float) -> Solution:
    """The rule with the least cost per reward among those that see nothing until `watch_from`."""
    watching = len(batch.kinds) > 1 and math.isfinite(watch_from)
    if watching:
        # Before any search, so that the refusal is quick.
        _require_few_states(batch)
    fixed = _fixed(batch, batch.best_fixed_time)
    if not watching or watch_from >= batch.grid.points[-1] or fixed.value == 0:
        return fixed
    induction = _Induction(batch, watch_from, best=True)
    if math.isinf(batch.best_fixed_time):
        # If no unit comes near to being worth its penalty, there is nothing to watch for.
        worth = fixed.value * batch.reward_rate * batch.residual(batch.grid.points)
        if (worth < batch.penalty / 2).all():
            return fixed
    ratio, rough = _descend(induction.rough, fixed.value, _WORST)
    # Stopping blind, before the watch begins, can be better by far.
    if rough.value > 1.01 * fixed.value:
        return fixed
    watched = induction.refine(ratio, rough)
    if watched.value < fixed.value * (1 - 1e-9) - watched.error:
        return watched
    return replace(fixed, error=watched.error + max(fixed.value - watched.value, 0))


def look_ahead_rule(batch: Batch, watch_from: float) -> tuple[float, Solution]:
    """The ratio x* of Theorem 2.0.7, and the look-ahead rule that goes with it."""
    watching = len(batch.kinds) > 1 and watch_from < batch.grid.points[-1]
    listed = watching and count_states(batch.counts) <= MOST_STATES
    induction = _Induction(batch, watch_from, best=False) if listed else None
    from_zero = Mesh(batch, np.append(0.0, batch.grid.points))
    mesher = Mesher(batch, watch_from if watching else 0.0)
    mesh = mesher(1)

    def evaluate(ratio: float) -> Solution:
        blind = _blind_stop(from_zero, ratio)
        if not watching or blind < watch_from or blind == 0 or _always_pays(from_zero, ratio):
            return _fixed(batch, blind)
        return _sampled(mesh, ratio) if induction is None else induction.rough(ratio)

    # Outside the monotone case several ratios may reproduce themselves, and the least is wanted.
    # The search ends at the ratio with no burn-in, which looking ahead can never make worse.
    low, high = (_fixed(batch, time).value for time in (batch.best_fixed_time, 0.0))
    for start in np.unique(np.linspace(low, high, _LOOK_AHEAD_STARTS)).tolist():
        ratio, solution = _descend(evaluate, start, _AIM if watching else 1e-12)
        if solution.value <= start * (1 + _WORST) + solution.error:
            break
    if isinstance(solution.rule, FixedTime):
        return ratio, solution
    fine = mesher(8, around=stop_if_none_fail(batch, solution.rule))
    if induction is None:
        rough, solution = solution, _sampled(fine, ratio)
        change = abs(rough.value - solution.value) if math.isfinite(solution.value) else 0.0
        return ratio, replace(solution, error=solution.error + change / 8)
    solution = induction.refine(ratio, solution)
    return induction.ratio, replace(solution, rule=LookAhead(fine, induction.ratio))


def _require_few_states(batch: Batch) -> None:
    states = count_states(batch.counts)
    if states > MOST_STATES:
        shown = f"{states:,}" if states < 1e12 else f"about 1e{math.log10(states):.0f}"
        raise InputError(
            f"units holds {len(batch.kinds)} kinds, whose counts of survivors make {shown} "
            f"states; the best rule can be found for at most {MOST_STATES:,}. Use "
            "look_ahead(), which takes a batch of any size, or "
            "solve(watch_from=math.inf) for the best time fixed in advance."
        )


def _sampled(mesh: Mesh, ratio: float) -> Solution:
    shipped, error = sample_look_ahead(mesh, ratio)
    value = mesh.batch.ratio(shipped)
    return Solution(LookAhead(mesh, ratio), shipped, value, 3 * error, sampled=True)


def _fixed(batch: Batch, time: float) -> Solution:
    shipped = batch.fixed_yield(time)
    return Solution(FixedTime(time), shipped, batch.ratio(shipped))


def _blind_stop(mesh: Mesh, ratio: float) -> float:
    """The first time at which the batch's mean drift is zero or less."""

    def loss(at: Mesh) -> Array:
        total: Array = -(at.batch.shares(at.times) * at.batch.drift(ratio, at.rates)).sum(axis=0)
        return total

    batch, times = mesh.batch, mesh.times
    over = np.flatnonzero((loss(mesh) >= 0) & np.isfinite(batch.stress(times)).any(axis=0))
    if not over.size:
        return math.inf
    if over[0] <= 1:
        return 0.0
    bracket = times[over[:1] - 1], times[over[:1]]
    return float(find_roots(lambda t: loss(Mesh(batch, t)), *bracket)[0])


def _always_pays(mesh: Mesh, ratio: float) -> bool:
    """Remark 2.0.8 (i): whether every unit's drift is positive at every time."""
    return bool((mesh.batch.drift(ratio, mesh.rates) > 0).all())


def _descend(
    evaluate: Callable[[float], Solution], ratio: float, tolerance: float
) -> tuple[float, Solution]:
    """Lower the trial ratio until its rule no longer improves on it."""
    for _ in range(_MOST_STEPS):
        solution = evaluate(ratio)
        if solution.value >= ratio * (1 - tolerance) - solution.error:
            return ratio, solution
        ratio = solution.value
    raise ConvergenceError(
        f"The cost per reward was still falling after {_MOST_STEPS} steps, at {ratio:.6g}. "
        "Give the bonus and burn_in_failure_cost values that are not so close to 0."
    )


class _Induction:
    """Backward induction on ever finer meshes. `ratio` is the last trial ratio that it used."""

    def __init__(self, batch: Batch, start: float, *, best: bool) -> None:
        self._batch, self._best, self.ratio = batch, best, math.inf
        self._lattice = Lattice(batch.counts)
        self._mesher = Mesher(batch, start, each_failure=True)
        self._mesh = self._mesher(1)

    def rough(self, ratio: float) -> Solution:
        """The rule for a trial ratio, on the present mesh."""
        self.ratio = ratio
        rule, shipped = sweep(self._mesh, self._lattice, ratio, best=self._best)
        return Solution(rule, shipped, self._batch.ratio(shipped))

    def refine(self, ratio: float, solution: Solution) -> Solution:
        """Halve the cells until the cost per reward has settled."""
        fineness, change = 1, math.inf
        while math.isfinite(solution.value):
            fineness *= 2
            self._mesh = self._mesher(fineness, stop_if_none_fail(self._batch, solution.rule))
            # The look-ahead rule's value may drift away from its ratio, so that one is soon fixed.
            if solution.value < 1.001 * ratio and (self._best or fineness <= 4):
                ratio = solution.value
            previous, solution = solution, self.rough(ratio)
            # Halving quarters the error. Two changes are used, since one may be small by luck.
            earlier, change = change, abs(solution.value - previous.value)
            error = max(change, earlier / 4)
            work = self._mesh.times.size * self._lattice.size
            spent = fineness >= _FINEST or (fineness > 2 and 2 * work > _DEAR)
            allowed = _WORST if spent or work > _SLOW else _AIM
            if error <= allowed * solution.value and (spent or work > _CHEAP):
                return replace(solution, error=error)
            if spent:
                raise ConvergenceError(
                    f"The cost per reward, about {solution.value:.6g}, was still uncertain by "
                    f"{error:.1g} with {self._mesh.times.size:,} steps in time. Smooth the "
                    "hazards, or use solve(watch_from=math.inf) for a time fixed in advance."
                )
        return solution
