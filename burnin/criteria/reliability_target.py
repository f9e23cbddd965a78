"""The shortest burn-in that reaches a reliability target (Puertollano, Macapuno and Chien)."""

import math
from dataclasses import dataclass
from typing import overload

import numpy as np

from burnin import _checks
from burnin._arrays import Array, Many, elementwise
from burnin.criteria.plan import Plan, Verdict
from burnin.lifetimes.base import Lifetime, require_lifetime
from burnin.lifetimes.change import hazard_change
from burnin.lifetimes.grid import search_grid
from burnin.numerics.search import BESIDE, TIE, Grid, first_below, minimize


@dataclass(frozen=True)
class ReliabilityTarget:
    """Burn in until a survivor's chance of completing its mission reaches a target.

    Parameters
    ----------
    life
        The life of a new unit.
    mission
        How long a shipped unit must work (t in the paper).
    target
        The mission reliability wanted.

    Examples
    --------
    >>> import burnin as bi
    >>> problem = bi.ReliabilityTarget(bi.Weibull(0.8864, 685_000), mission=65_000, target=0.9)
    >>> round(problem.objective(0), 4), round(problem.solve().time, 2)
    (0.8834, 63897.51)
    """

    life: Lifetime
    mission: float
    target: float

    def __post_init__(self) -> None:
        require_lifetime("life", self.life)
        object.__setattr__(self, "mission", _checks.positive("mission", self.mission))
        object.__setattr__(self, "target", _checks.probability("target", self.target))

    @overload
    def objective(self, time: float) -> float: ...
    @overload
    def objective(self, time: Many) -> Array: ...
    def objective(self, time: float | Many) -> float | Array:
        """The mission reliability of a unit that has survived a burn-in of `time`.

        >>> import burnin as bi
        >>> bi.ReliabilityTarget(bi.Weibull(0.5, 1000), 10, 0.95).objective([0, 10]).round(4)
        array([0.9048, 0.9594])
        """
        return elementwise(lambda b: np.exp(-self._risk(b)), _checks.times("time", time))

    def solve(self) -> Plan:
        """The shortest burn-in that reaches the target or, if none does, the best there is.

        >>> import burnin as bi
        >>> bi.ReliabilityTarget(bi.Weibull(2, 10), mission=5, target=0.9).solve().reason
        'No burn-in reaches the target of 0.9: burn-in does not improve on a new unit.'
        """
        baseline = self.objective(0.0)
        if baseline >= self.target:
            reason = f"New units already meet the target of {_written(self.target)}."
            return self._plan(Verdict.NONE, 0.0, reason)

        grid = search_grid([self.life], [self.mission])
        allowed = -math.log(self.target)
        time = first_below(self._risk, self._slope, grid, allowed, onward=False)
        if time is not None and self._slope(np.array([time * (1 - BESIDE)]))[0] < 0:
            return self._reached(time)

        # Where the curve has gone flat, rounding alone may have carried it over the target.
        best = minimize(
            self._risk, self._slope, grid, lambda: self.life.added_hazard(math.inf, self.mission)
        )
        if time is not None and (0 < best.time < math.inf or best.value < allowed * (1 - TIE)):
            return self._reached(time)
        if best.value < allowed * (1 - TIE):
            if math.isfinite(best.time):
                grid = Grid(np.union1d(grid.points, best.time), grid.breaks)
            time = first_below(self._risk, self._slope, grid, allowed, onward=True)
            if time is not None:
                return self._reached(time)
            detail = "reliability rises too slowly to get there in any time that can be written"
        elif best.time == 0:
            detail = "burn-in does not improve on a new unit"
        elif best.time == math.inf:
            detail = f"reliability only creeps up towards {_written(math.exp(-best.value))}"
        else:
            detail = (
                f"reliability peaks at {_written(math.exp(-best.value))}, after {best.time:.6g}"
            )
        reason = f"No burn-in reaches the target of {_written(self.target)}: {detail}."
        return self._plan(Verdict.UNREACHABLE, best.time, reason)

    def _reached(self, time: float) -> Plan:
        reason = (
            f"A burn-in of {time:.6g} is the shortest that raises mission reliability "
            f"to {_written(self.target)}."
        )
        return self._plan(Verdict.BURN_IN, time, reason)

    def _plan(self, verdict: Verdict, time: float, reason: str) -> Plan:
        value, baseline = self.objective([time, 0.0]).tolist()
        passed = self.life.sf(time)
        return Plan(verdict, time, value, baseline, passed, reason, "mission reliability")

    def _risk(self, times: Array) -> Array:
        """Minus the log of mission reliability, which keeps its digits close to 1."""
        return self.life.added_hazard(times, self.mission)

    def _slope(self, times: Array) -> Array:
        now, later = self.life.hazard(times), self.life.hazard(times + self.mission)
        return hazard_change(self.life, times, self.mission, now, later)


def _written(reliability: float) -> str:
    """Six digits, or enough to show three after a run of nines, so as not to round up to 1."""
    nines = math.floor(-math.log10(1 - reliability)) if reliability < 1 else 0
    return f"{reliability:.{min(max(nines + 3, 6), 16)}g}"
