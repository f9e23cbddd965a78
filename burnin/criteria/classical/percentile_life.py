"""The burn-in that maximises a percentile of the survivors' remaining life."""

import math
from dataclasses import dataclass
from functools import cached_property, partial
from typing import overload

import numpy as np

from burnin import _checks
from burnin._arrays import Array, ArrayFunction, Many, Mask, elementwise
from burnin.criteria.classical.common import beside, longest_life, minimize_with_jumps
from burnin.criteria.plan import Plan, verdict_at
from burnin.errors import ConvergenceError
from burnin.lifetimes.base import Lifetime, require_lifetime
from burnin.lifetimes.grid import search_grid
from burnin.numerics.search import BESIDE, Grid, net

_TINY, _HUGE = 1e-300, 1e300
_MOST_STEPS = 200
# After this many of Newton's steps, every second one is a bisection, so that none can cycle.
_PATIENCE = 8


@dataclass(frozen=True)
class PercentileLife:
    """Burn in for the time that puts off longest the failure of a given share of the survivors.

    Parameters
    ----------
    life
        The life of a new unit.
    fraction
        The share of the shipped units, strictly between 0 and 1: 0.1 for their B10 life, and 0.5
        for their median life.

    Notes
    -----
    If some units never fail, a long enough burn-in leaves too few that can for the `fraction`
    ever to be reached. The objective is then infinite, and the plan is the shortest such burn-in.

    Examples
    --------
    >>> import burnin as bi
    >>> bathtub = bi.Series([bi.Weibull(0.5, 100), bi.Weibull(3, 100)])
    >>> problem = bi.PercentileLife(bathtub, fraction=0.1)
    >>> plan = problem.solve()
    >>> round(plan.time, 2), round(plan.value, 2), round(problem.objective(0), 2)
    (23.78, 8.89, 1.11)
    """

    life: Lifetime
    fraction: float

    def __post_init__(self) -> None:
        require_lifetime("life", self.life)
        fraction = _checks.probability("fraction", self.fraction, ends=False)
        object.__setattr__(self, "fraction", fraction)

    @overload
    def objective(self, time: float) -> float: ...
    @overload
    def objective(self, time: Many) -> Array: ...
    def objective(self, time: float | Many) -> float | Array:
        """The further time q(b) by which `fraction` of the survivors of a burn-in have failed."""
        return elementwise(self._percentile, _checks.times("time", time))

    def solve(self) -> Plan:
        """The shortest burn-in at which the percentile life is greatest."""
        measure = f"B{100 * self.fraction:.10g} life"
        if math.isfinite(self._total):
            return self._never_reached(self.objective(0.0), measure)
        grid = self._search_grid()
        percentile = self._remembering([0.0], grid.points, grid.breaks, beside(grid.breaks))
        best = minimize_with_jumps(
            lambda times: -percentile(times),
            partial(self._slope, percentile),
            grid,
            lambda: -self.objective(math.inf),
            noise=1e-11,
        )
        return longest_life(self.life, best, percentile(np.zeros(1)).item(), measure)

    def _never_reached(self, baseline: float, measure: str) -> Plan:
        """The plan when some units never fail."""
        share = f"no more than {100 * self.fraction:.10g}% of the"
        time, reason = 0.0, f"The {measure} is already infinite: {share} new units ever fail."
        if math.isfinite(baseline):
            # A little to spare, so that rounding cannot leave the percentile finite.
            used = max(self._total - self._level, 0) + min(1e-13 * self._total, self._level / 2)
            time = self.life.inverse_cumulative_hazard(used)
            reason = (
                f"A burn-in of {time:.6g} is the shortest that makes the {measure} infinite: "
                f"{share} survivors ever fail."
            )
        return Plan(verdict_at(time), time, math.inf, baseline, self.life.sf(time), reason, measure)

    @property
    def _level(self) -> float:
        """The cumulative hazard over which `fraction` of the units fail."""
        return -math.log1p(-self.fraction)

    @cached_property
    def _total(self) -> float:
        return self.life.cumulative_hazard(math.inf)

    @cached_property
    def _grid(self) -> Grid:
        return search_grid([self.life])

    @cached_property
    def _log_table(self) -> tuple[Array, Array]:
        used = np.clip(self.life.cumulative_hazard(self._grid.points), _TINY, _HUGE)
        return np.log(np.maximum.accumulate(used)), np.log(self._grid.points)

    def _rough_age(self, used: Array) -> Array:
        """The inverse of the cumulative hazard, by interpolation."""
        return np.exp(np.interp(np.log(used), *self._log_table))

    def _search_grid(self) -> Grid:
        """The life's own grid, and the times b at which b + q(b) is on that grid."""
        own = self._grid
        at_points, at_breaks = (
            self.life.cumulative_hazard(ages) - self._level for ages in (own.points, own.breaks)
        )
        at_breaks = at_breaks[(at_breaks > 1e-14 * self._level) & np.isfinite(at_breaks)]
        breaks = np.union1d(own.breaks, self.life.inverse_cumulative_hazard(at_breaks))
        points = np.union1d(own.points, self._rough_age(at_points[at_points > 0]))
        # Points that nearly coincide add nothing, and one on a break would blur the jump there.
        points = points[np.append(True, np.diff(points) > 1e-7 * points[1:])]
        blurred = np.searchsorted(breaks, points * (1 - 1e-8)) < np.searchsorted(
            breaks, points * (1 + 1e-8)
        )
        sides = np.outer(breaks, [1 - BESIDE, 1 + BESIDE])
        return Grid(np.union1d(points[~blurred], sides), breaks)

    def _remembering(self, *first_times: Many) -> ArrayFunction:
        """q for one search. No time is solved twice, and a new one starts from its neighbours."""
        known = np.unique(np.concatenate(first_times))
        answers = self._percentile(known)

        def percentile(times: Array) -> Array:
            nonlocal known, answers
            new = np.setdiff1d(times, known)
            if new.size:
                found = self._percentile(new, np.interp(new, known, answers, right=0.0))
                places = np.searchsorted(known, new)
                known, answers = np.insert(known, places, new), np.insert(answers, places, found)
            return answers[np.searchsorted(known, times)]

        return percentile

    def _slope(self, percentile: ArrayFunction, times: Array) -> Array:
        """The sign of -q', which is 1 - h(b) / h(b + q)."""
        ends = times + percentile(times)
        last, first = np.split(self.life.hazard(np.append(ends, times)), 2)
        return net(last, first, noise=0)

    def _percentile(self, times: Array, guesses: Array | None = None) -> Array:
        result = np.zeros(times.size)
        finite = np.isfinite(times)
        if not finite.all():
            final = self.life.hazard(math.inf)
            result[~finite] = self._level / final if final else math.inf
        used = np.full(times.size, math.inf)
        used[finite] = self.life.cumulative_hazard(times[finite])
        alive = np.isfinite(used)
        never = alive.copy()
        never[alive] = used[alive] + self._level >= self._total * (1 - 1e-15)
        result[never] = math.inf
        alive &= ~never
        ages = times[alive]
        guess = np.zeros(ages.size) if guesses is None else guesses[alive]
        lacking = ~_in_range(guess)
        guess[lacking] = self._first_guess(ages[lacking], used[alive][lacking])
        result[alive] = _time_to_add(self.life, ages, self._level, guess)
        return result

    def _first_guess(self, ages: Array, used: Array) -> Array:
        """q from the table of H or, if it is too short to show there, from the hazard."""
        rough = self._rough_age(used + self._level) - ages
        with np.errstate(divide="ignore", over="ignore"):
            guess = np.where(rough > 0.05 * ages, rough, self._level / self.life.hazard(ages))
        return np.where(_in_range(guess), guess, np.maximum(0.05 * ages, np.abs(rough)))


def _in_range(times: Array) -> Mask:
    return (times > _TINY) & (times < _HUGE)


def _time_to_add(life: Lifetime, ages: Array, level: float, time: Array) -> Array:
    """The shortest further time in which the cumulative hazard grows by `level`, from each age.

    Inverting H and subtracting the age would lose the digits of a time that is short beside the
    age. This is Newton's method on log scales, where a power law is a line, inside a bracket.
    It starts from the guess `time`.
    """
    result, which = np.empty(ages.size), np.arange(ages.size)
    low, high = np.full(ages.size, _TINY), np.full(ages.size, _HUGE)
    for count in range(_MOST_STEPS):
        if not which.size:
            return result
        added, rate = life.added_hazard(ages, time), life.hazard(ages + time)
        low, high = np.where(added < level, time, low), np.where(added < level, high, time)
        # A hazard of zero or infinity makes the step NaN or infinite, which selects bisection.
        with np.errstate(all="ignore"):
            miss = np.log(level / added)
            step = miss * added / (time * rate)
            newton = time * np.exp(step)
        found = (np.abs(step) < 1e-10) & (np.abs(miss) < 1e-6)
        closed = high <= low * (1 + 1e-14)
        result[which] = np.where(found, newton, np.where(high < _HUGE, high, math.inf))
        # Far from the last try a life may be costly to evaluate, so the reach grows by degrees.
        reach = 10.0 ** min(count + 1, 40)
        with np.errstate(over="ignore"):
            lower, upper = np.maximum(low, time / reach), np.minimum(high, time * reach)
        trusted = (newton > lower) & (newton < upper) & (count < _PATIENCE or count % 2 == 0)
        time = np.where(trusted, newton, np.sqrt(lower) * np.sqrt(upper))
        going = ~(found | closed)
        which, ages, time, low, high = (each[going] for each in (which, ages, time, low, high))
    raise ConvergenceError(
        f"The percentile life after a burn-in of {ages[0]:.6g} could not be found. Check that the "
        "life's hazard is the derivative of its cumulative hazard."
    )
