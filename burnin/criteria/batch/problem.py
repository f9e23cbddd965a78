"""`BatchStopping`: the public face of the batch criterion."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

import numpy as np

from burnin import _checks
from burnin._arrays import Array, Many, elementwise
from burnin.criteria.batch import conditions, solver
from burnin.criteria.batch.model import Batch
from burnin.criteria.batch.plan import BatchPlan, Policy
from burnin.criteria.batch.rules import FixedTime
from burnin.criteria.batch.unit import Unit, group_alike
from burnin.criteria.plan import Verdict, verdict_at
from burnin.errors import InputError


@dataclass(frozen=True)
class BatchStopping:
    """Burn a batch in together, watch it, and stop for the least mean cost per mean reward.

    Every unit fails in the end, in burn-in or in the field, and each failure has a cost. A
    shipped unit earns a reward for as long as it works.

    Parameters
    ----------
    units
        The kinds of unit in the batch. Entries with the same two lives count as one kind.
    reward_rate
        The reward for each unit of time that a shipped unit works (C in Menezes).
    bonus
        A reward for the batch, paid whatever happens (k₀).
    burn_in_failure_cost, field_failure_cost
        The cost of a failure during burn-in (C_B) and after it (C_F).

    Examples
    --------
    >>> import burnin as bi
    >>> def unit(share, rate):
    ...     life = bi.Mixture([bi.Exponential(rate), bi.Exponential(0.02)], [share, 1 - share])
    ...     return bi.Unit(life.hazard_scaled(1.5), life)
    >>> problem = bi.BatchStopping([unit(0.1, 2), unit(0.4, 0.5)], 1, 1, 1, 20)
    >>> plan = problem.solve()
    >>> round(plan.baseline, 5), round(plan.value, 5)
    (0.52049, 0.41032)
    >>> round(problem.objective(7.86), 5)
    0.41238
    >>> plan.should_stop(5, [1, 1]), plan.should_stop(5, [1, 0])
    (False, True)
    """

    units: Sequence[Unit]
    reward_rate: float
    bonus: float
    burn_in_failure_cost: float
    field_failure_cost: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "units", _require_units(self.units))
        object.__setattr__(self, "reward_rate", _checks.positive("reward_rate", self.reward_rate))
        for name in ("bonus", "burn_in_failure_cost", "field_failure_cost"):
            object.__setattr__(self, name, _checks.non_negative(name, getattr(self, name)))
        if self.field_failure_cost < self.burn_in_failure_cost:
            raise InputError(
                f"field_failure_cost must be at least burn_in_failure_cost, "
                f"{self.burn_in_failure_cost:g}, since the model assumes that a failure is dearer "
                f"in the field, but it is {self.field_failure_cost:g}."
            )
        if self.bonus == self.burn_in_failure_cost == 0:
            raise InputError(
                "bonus and burn_in_failure_cost cannot both be 0, since a batch that fails "
                "entirely would have a cost per reward of 0 / 0. Make one of them positive."
            )

    @overload
    def objective(self, time: float) -> float: ...
    @overload
    def objective(self, time: Many) -> Array: ...
    def objective(self, time: float | Many) -> float | Array:
        """The mean cost over the mean reward, if burn-in stops at a `time` fixed in advance."""
        return elementwise(self._batch.fixed_ratios, _checks.times("time", time))

    def solve(self, watch_from: float = 0.0) -> BatchPlan:
        """The best of all stopping rules, whether or not the monotone condition holds.

        For identical units that is a fixed time. For units that differ it is found by backward
        induction, to 1e-5 relative or better, on at most 20,000 states: the product over the
        kinds of one more than each count. A larger batch is refused; use `look_ahead`.

        Parameters
        ----------
        watch_from
            When the failures can first be seen (h in Remark 2.0.9). With 0 each is seen at once,
            and with ``math.inf`` none is, which gives the best time fixed in advance.

        Examples
        --------
        >>> import math
        >>> import burnin as bi
        >>> good, poor = bi.Exponential(0.01), bi.Exponential(1)
        >>> problem = bi.BatchStopping([bi.Unit(good, good), bi.Unit(poor, poor)], 1, 1, 1, 20)
        >>> [round(problem.solve(watch_from=h).value, 4) for h in (0, 2, math.inf)]
        [0.2081, 0.2083, 0.2094]
        """
        start = _watch_start(watch_from)
        return self._plan(solver.best_rule(self._batch, start), start, "The best rule")

    def look_ahead(self, watch_from: float = 0.0) -> BatchPlan:
        """The paper's rule: stop as soon as the living units' drifts add up to zero or less.

        It uses the ratio x* of Theorem 2.0.7, and is the best rule if `is_monotone`. Otherwise it
        may stop too soon; the plan's value is its true cost per reward either way. Past the limit
        of `solve` that value is estimated from seeded sample paths, and the plan's error is three
        standard errors. `watch_from` is as for `solve`.

        Examples
        --------
        >>> import burnin as bi
        >>> problem = bi.BatchStopping([bi.Unit(bi.Weibull(2, 1), bi.Weibull(2, 2))], 1, 2, 1, 5)
        >>> round(problem.look_ahead().value, 4), problem.solve().value
        (1.3254, 0.5)
        """
        start = _watch_start(watch_from)
        _, solution = solver.look_ahead_rule(self._batch, start)
        return self._plan(solution, start, "The look-ahead rule")

    def drift(self, ratio: float, time: float | Many) -> Array:
        """The paper's g_j(x, t): how fast one living unit adds to ``ratio * reward - cost``.

        The result has one row for each of `units`, and each row has the shape of `time`.

        Examples
        --------
        >>> import burnin as bi
        >>> problem = bi.BatchStopping([bi.Unit(bi.Weibull(2, 1), bi.Weibull(2, 2))], 1, 2, 1, 5)
        >>> problem.drift(0.5, [0, 1]).round(3)
        array([[-0.5  ,  6.682]])
        """
        ratio, given = _checks.non_negative("ratio", ratio), _checks.times("time", time)
        if np.isinf(given).any():
            raise InputError("time must be finite, since no unit is alive at infinity.")
        times, batch = given.ravel(), self._batch
        rates = batch.rates(times)
        scaled = batch.drift(ratio, rates)
        with np.errstate(over="ignore"):
            drift = scaled / rates.clock
        for row, kind in enumerate(batch.kinds):
            pole = np.isinf(kind.field.hazard(times)) & (times == 0) & (ratio > 0)
            pole |= np.isinf(kind.stressed.hazard(times))
            pole &= (scaled[row] != 0) & ((batch.penalty > 0) | (rates.wearing[row] != rates.clock))
            drift[row, pole] = np.copysign(np.inf, scaled[row, pole])
        return drift[self._groups[1]].reshape(len(self.units), *given.shape)

    def highest_break_even(self) -> float:
        """The most cost that burn-in ever saves per reward that it loses.

        This is q of Proposition 2.0.5, corrected from an infimum to a supremum. If it is at most
        ``objective(0)``, no burn-in is best (Corollary 2.0.6).

        Examples
        --------
        >>> import burnin as bi
        >>> unit = bi.Unit(bi.Exponential(1), bi.Exponential(0.5))
        >>> round(bi.BatchStopping([unit], 1, 2, 1, 5).highest_break_even(), 9)
        2.0
        """
        return conditions.highest_break_even(self._batch)

    def bounds(self) -> tuple[float, float]:
        """Bounds b_l and b_u on the least cost per reward: Proposition 2.0.5, corrected.

        Where the formula for b_l is negative, and so says nothing, it is given as 0.

        Examples
        --------
        >>> import burnin as bi
        >>> unit = bi.Unit(bi.Exponential(1), bi.Exponential(0.5))
        >>> [round(bound, 9) for bound in bi.BatchStopping([unit], 1, 2, 1, 5).bounds()]
        [0.5, 1.25]
        """
        cost, reward = map(float, self._batch.totals(*self._batch.fixed_yield(0.0)))
        upper, highest = cost / reward, self.highest_break_even()
        if highest <= upper:
            return upper, upper
        least_cost = cost - highest * (reward - self.bonus)
        return least_cost / self.bonus if least_cost > 0 and self.bonus else 0.0, upper

    def is_monotone(self, ratio: float | None = None) -> bool:
        """Whether condition (2.0.4) holds at x = `ratio`, while any unit can still be alive.

        By default x is the look-ahead rule's own ratio. That one value is enough: if the
        condition holds there, the look-ahead rule is the best rule.

        Examples
        --------
        >>> import burnin as bi
        >>> for life in bi.Weibull(0.5, 10), bi.Weibull(2, 10):
        ...     print(bi.BatchStopping([bi.Unit(life, life)], 1, 1, 1, 5).is_monotone())
        True
        False
        """
        if ratio is None:
            ratio, _ = solver.look_ahead_rule(self._batch, 0.0)
        return conditions.is_monotone(self._batch, _checks.non_negative("ratio", ratio))

    @cached_property
    def _groups(self) -> tuple[list[Unit], list[int]]:
        return group_alike(self.units)

    @cached_property
    def _batch(self) -> Batch:
        kinds, places = self._groups
        counts = np.bincount(places, [unit.count for unit in self.units]).astype(float)
        penalty = self.field_failure_cost - self.burn_in_failure_cost
        return Batch(
            kinds, counts, self.reward_rate, self.bonus, self.burn_in_failure_cost, penalty
        )

    def _plan(self, solution: solver.Solution, watch_from: float, subject: str) -> BatchPlan:
        rule, baseline = solution.rule, self.objective(0.0)
        time = solver.stop_if_none_fail(self._batch, rule)
        passed = min(solution.shipped.units / self._batch.size, 1.0)
        verdict = Verdict.BURN_IN if time > 0 and passed > 1e-12 else verdict_at(time)
        if verdict is Verdict.NONE:
            action = "ships the batch with no burn-in"
        elif verdict is Verdict.FOREVER:
            action = "burns in until every unit has failed, and earns only the bonus"
        elif isinstance(rule, FixedTime):
            action = f"stops at {time:.6g}, whichever units have failed"
        else:
            action = "watches the failures" + (f" from {watch_from:.6g}" if watch_from else "")
            if math.isinf(time):
                action += " and stops only after some have come"
            else:
                action += f" and stops at {time:.6g} if there are none"
        if solution.sampled:
            action += f"; its value is estimated by sampling, to within {solution.error:.1g}"
        policy = Policy(rule, tuple(unit.count for unit in self.units), tuple(self._groups[1]))
        reason, measure = f"{subject} {action}.", "cost per reward"
        return BatchPlan(
            verdict, time, solution.value, baseline, passed, reason, measure, solution.error, policy
        )


def _require_units(units: object) -> tuple[Unit, ...]:
    listed = (units,) if isinstance(units, Unit) else units
    listed = tuple(listed) if isinstance(listed, Iterable) else ()
    if not listed or not all(isinstance(unit, Unit) for unit in listed):
        raise InputError(
            f"units must be a list of one or more Unit(stressed, field, count), "
            f"but it is {units!r:.60}."
        )
    return listed


def _watch_start(watch_from: object) -> float:
    start = _checks.times("watch_from", watch_from)
    if start.ndim:
        raise InputError(f"watch_from must be one number, but it is {watch_from!r:.60}.")
    return float(start)
