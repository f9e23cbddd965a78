"""The two items, and what it costs to bring them through burn-in: equations (3) to (8).

Here and in `claims`, times are flat arrays, and a time of 0 stands for a burn-in that is only
just begun, so it has a set-up cost.
"""

import math
from dataclasses import dataclass

import numpy as np

from burnin._arrays import Array, Mask
from burnin.criteria.warranty.slope import Slope, charge
from burnin.criteria.warranty.terms import Costs
from burnin.lifetimes.base import Lifetime


@dataclass(frozen=True)
class Assembly:
    """A major item that is scrapped when it fails, and a minor one that is minimally repaired."""

    major: Lifetime | None
    minor: Lifetime | None
    costs: Costs

    def hazards(self, times: Array) -> tuple[Array, Array]:
        """The hazards of the major and the minor item; an absent item never fails."""
        major, minor = (
            np.zeros(times.size) if life is None else life.hazard(times)
            for life in (self.major, self.minor)
        )
        return major, minor

    def major_parts(self, times: Array) -> Array:
        """Rows of item, set-up and running costs for one major item that passes, with its scrap."""
        parts = np.zeros((3, times.size))
        if self.major is None:
            return parts
        used = self.major.cumulative_hazard(times)
        tries = np.exp(used)
        parts[0], parts[1] = charge(self.costs.major, tries), charge(self.costs.setup, tries)
        if self.costs.per_time:
            # The mean stay may underflow, but endless tries cost without end all the same.
            stay = np.where(np.isinf(tries), 1.0, self.major.restricted_mean(times))
            parts[2] = self.costs.per_time * (tries * stay)
        # With no survivor there is nothing to sell, even if the items are free.
        parts[0, _beyond_reach(self.major, times, used)] = math.inf
        return parts

    def passed_major(self, times: Array) -> Array:
        """The cost of one major item that passes, equation (7)."""
        cost: Array = self.major_parts(times).sum(axis=0)
        return cost

    def minor_parts(self, times: Array) -> Array:
        """Rows of item, set-up, running and repair costs for the minor item."""
        parts = np.zeros((4, times.size))
        if self.minor is not None:
            parts[0], parts[1] = self.costs.minor, self.costs.setup
            parts[2] = charge(self.costs.per_time, times)
            if self.costs.repair:
                parts[3] = self.costs.repair * self.minor.cumulative_hazard(times)
        return parts

    def slope(self, passed: Array) -> Slope:
        """Equation (5), given the cost of a major item that has `passed`."""
        items = (self.major is not None) + (self.minor is not None)
        return Slope(np.full(passed.size, items * self.costs.per_time), passed, self.costs.repair)

    def value_of(self, slope: Slope, times: Array, period: float) -> Array:
        """A slope as a number at each time."""
        terms = slope.terms(*self.hazards(times))
        clash = (terms.max(axis=0) == math.inf) & (terms.min(axis=0) == -math.inf)
        if clash.any():
            # Two infinite hazards pull opposite ways. The one that leads a moment later wins.
            later = np.maximum(times * (1 + 1e-14), 1e-100 * period)
            lead = slope.terms(*self.hazards(later))[1:, clash].sum(axis=0)
            terms[:, clash] = np.copysign(math.inf, lead)
        value: Array = terms.sum(axis=0)
        return value


def _beyond_reach(life: Lifetime, times: Array, used: Array) -> Mask:
    """Where no unit survives. At infinity that means a bounded life, not just a mortal one."""
    beyond = np.isinf(used)
    if np.isinf(times).any() and math.isinf(life.ppf(1.0)):
        beyond &= np.isfinite(times)
    return beyond
