"""The shortest burn-in that brings the hazard down to a target."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import overload

import numpy as np

from burnin import _checks
from burnin._arrays import Array, Many
from burnin.criteria.classical.common import beside, minimize_with_jumps
from burnin.criteria.plan import Plan, Verdict, verdict_at
from burnin.lifetimes.base import Lifetime, require_lifetime
from burnin.lifetimes.grid import search_grid
from burnin.numerics.search import HAIR, TIE, Grid, Minimum, first_below, net

# Half the relative width of the difference that stands in for the hazard's slope.
_STEP = 1e-4
# A floor of 0.1 + 0.2 meets a target of 0.3.
_ROUNDING = 1e-14


@dataclass(frozen=True)
class HazardTarget:
    """Burn in until the hazard of the survivors is at or below a target.

    Parameters
    ----------
    life
        The life of a new unit.
    target
        The highest hazard allowed at shipment, in failures for each unit of time. It is above 0.

    Notes
    -----
    The target applies at the moment of shipment only. If the hazard passes it again later, the
    plan's `reason` says at what age.

    Examples
    --------
    >>> import burnin as bi
    >>> problem = bi.HazardTarget(bi.Weibull(0.5, 100), target=0.01)
    >>> problem.objective([1, 100])
    array([0.05 , 0.005])
    >>> problem.solve().reason
    'A burn-in of 25 is the shortest that brings the hazard to 0.01 or below.'
    """

    life: Lifetime
    target: float

    def __post_init__(self) -> None:
        require_lifetime("life", self.life)
        object.__setattr__(self, "target", _checks.positive("target", self.target))

    @overload
    def objective(self, time: float) -> float: ...
    @overload
    def objective(self, time: Many) -> Array: ...
    def objective(self, time: float | Many) -> float | Array:
        """The hazard h(b) of a unit that has survived a burn-in of `time`."""
        return self.life.hazard(_checks.times("time", time))

    def solve(self) -> Plan:
        """The shortest burn-in that meets the target or, if none does, that of the least hazard."""
        if self.objective(0.0) <= self.target * (1 + _ROUNDING):
            return self._met(0.0, f"New units already meet the target of {self.target:.6g}")
        least = minimize_with_jumps(
            self.objective, self._slope, self._grid, lambda: self.objective(math.inf)
        )
        time = self._first_time(least)
        if time is not None:
            shortest = f"A burn-in of {time:.6g} is the shortest that brings the hazard"
            return self._met(time, f"{shortest} to {self.target:.6g} or below")
        if least.value < self.target * (1 - TIE):
            detail = "the hazard falls too slowly to get there in any time that can be written"
        elif least.time == 0:
            detail = f"the hazard is never below a new unit's, {least.value:.6g}"
        elif least.time == math.inf:
            detail = f"the hazard only falls towards {least.value:.6g}"
        else:
            detail = f"the hazard is least, {least.value:.6g}, at age {least.time:.6g}"
        reason = f"No burn-in reaches the target of {self.target:.6g}: {detail}."
        return self._plan(Verdict.UNREACHABLE, least.time, reason)

    def _first_time(self, least: Minimum) -> float | None:
        if math.isinf(least.time):
            # A limit that equals the target is never reached, though rounding may say that it is.
            reachable = least.value < self.target * (1 - TIE)
            return self._first_at_most(self.target, onward=True) if reachable else None
        if least.value > self.target * (1 + _ROUNDING):
            return None
        time = self._first_at_most(max(self.target, least.value), also=least.time)
        # A hazard that lands gently on the target is within rounding of it a little early.
        landed = least.value >= self.target * (1 - _ROUNDING)
        return least.time if landed and time is not None and time > 0.999 * least.time else time

    def _first_at_most(
        self, level: float, *, also: float = 0.0, onward: bool = False
    ) -> float | None:
        grid = Grid(np.union1d(self._ages, [also or self._ages[0]]), self._grid.breaks)
        return first_below(self.objective, self._slope, grid, level, onward=onward)

    def _met(self, time: float, reason: str) -> Plan:
        """The plan for a target that is met, which says so if it does not stay met."""
        later = self._ages[self._ages > time]
        level = self.target * (1 + TIE)
        again = None
        if later.size:
            again = first_below(
                lambda ages: -self.objective(np.maximum(ages, time)),
                lambda ages: -self._slope(ages),
                Grid(later, self._grid.breaks),
                -level,
                onward=False,
            )
        if again is not None:
            reason += f", but the hazard is above the target from age {again:.6g}"
        return self._plan(verdict_at(time), time, f"{reason}.")

    def _plan(self, verdict: Verdict, time: float, reason: str) -> Plan:
        value, baseline = self.objective([time, 0.0]).tolist()
        return Plan(verdict, time, value, baseline, self.life.sf(time), reason, "hazard")

    @cached_property
    def _grid(self) -> Grid:
        return search_grid([self.life])

    @cached_property
    def _ages(self) -> Array:
        """The grid's points, with the breaks, so that a jump across the target is found exactly."""
        breaks = self._grid.breaks
        return np.unique(np.concatenate([self._grid.points, breaks, beside(breaks)]))

    def _slope(self, ages: Array) -> Array:
        """The sign of the hazard's slope, from a difference that crosses no break."""
        breaks = self._grid.breaks
        piece = np.searchsorted(breaks, ages, side="right")
        start, end = np.append(0.0, breaks)[piece], np.append(breaks, math.inf)[piece]
        earlier = np.maximum(ages * (1 - _STEP), start * (1 + HAIR))
        later = np.minimum(ages * (1 + _STEP), end * (1 - HAIR))
        after, before = np.split(self.objective(np.append(later, earlier)), 2)
        return net(after, before, noise=1e-12)
