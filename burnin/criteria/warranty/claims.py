"""What each warranty costs in the field, and its slope: equations (9) to (23).

`passed` is always the cost of a major item that has passed burn-in, at each of the `times`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from burnin._arrays import Array
from burnin.criteria.warranty.assembly import Assembly
from burnin.criteria.warranty.slope import Slope, charge
from burnin.criteria.warranty.terms import NonRenewing, Rebate, Renewing, Warranty
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.renewal import renewals_after
from burnin.numerics.limits import limit_of
from burnin.numerics.quadrature import integrate


@dataclass(frozen=True)
class Claims:
    """Free repair of the minor item for the whole period. With no major item that is all."""

    assembly: Assembly
    period: float

    noise: ClassVar[float] = 1e-11
    """The relative error of the slope's terms."""

    def major_cost(self, times: Array, passed: Array) -> Array:
        """The cost of the major item's failures."""
        return np.zeros(times.size)

    def minor_cost(self, times: Array) -> Array:
        """The cost of the minor item's failures."""
        if self.assembly.minor is None or not self.call_out:
            return np.zeros(times.size)
        return self.call_out * self._repairs(self.assembly.minor, times)

    def slope(self, times: Array, passed: Array) -> Slope:
        """The slope of the two costs together."""
        minor = self.assembly.minor
        last = np.zeros(times.size) if minor is None else minor.hazard(times + self.period)
        return Slope(charge(self.call_out, last), per_minor=-self.call_out)

    @property
    def call_out(self) -> float:
        """The cost of one repair in the field."""
        return self.assembly.costs.repair + self.assembly.costs.field

    def _repairs(self, minor: Lifetime, times: Array) -> Array:
        return minor.added_hazard(times, self.period)


@dataclass(frozen=True)
class Replacements(Claims):
    """A failure-free warranty, under which each failed major item is replaced."""

    major: Lifetime

    def count(self, times: Array) -> Array:
        """The mean number of replacements, n(b)."""
        raise NotImplementedError

    def _count_and_growth(self, times: Array) -> tuple[Array, Array]:
        """n(b), and the part of its slope that is not ``-h1(b) (1 + n(b))``. It is at least 0."""
        raise NotImplementedError

    def major_cost(self, times: Array, passed: Array) -> Array:
        """The first term of (15) or of (19)."""
        price = passed + self.assembly.costs.field
        cost = price.copy()
        counted = (price > 0) & np.isfinite(price)
        cost[counted] *= self.count(times[counted])
        return cost

    def slope(self, times: Array, passed: Array) -> Slope:
        """Equation (16) or (20)."""
        costs = self.assembly.costs
        count, growth = self._count_and_growth(times)
        rest = charge(passed + costs.field, growth) + charge(costs.per_time, count)
        per_major = -passed - charge(costs.field, 1 + count)
        return super().slope(times, passed) + Slope(rest, per_major)


class RenewingReplacements(Replacements):
    """Items are replaced until one lasts a whole period, so their number is geometric, (17)."""

    def count(self, times: Array) -> Array:
        return np.expm1(self.major.added_hazard(times, self.period))

    def _count_and_growth(self, times: Array) -> tuple[Array, Array]:
        count = self.count(times)
        return count, charge(1 + count, self.major.hazard(times + self.period))


class NonRenewingReplacements(Replacements):
    """Replacements within one period form a renewal process, (9)."""

    noise = 1e-8

    def count(self, times: Array) -> Array:
        return np.array([self._renewals(time) for time in times.tolist()])

    def _renewals(self, time: float) -> float:
        if time == math.inf:
            return self.major.hazard(time) * self.period
        return self.major.after(time).renewal_function(self.period)

    def _count_and_growth(self, times: Array) -> tuple[Array, Array]:
        count, slope = renewals_after(self.major, times, self.period)
        rates = self.major.hazard(times)
        # Beside an infinite hazard the growth cannot be recovered, and is negligible.
        finite = np.isfinite(rates)
        growth = np.zeros(times.size)
        growth[finite] = slope[finite] + rates[finite] * (1 + count[finite])
        return count, np.maximum(growth, 0)


@dataclass(frozen=True)
class Refunds(Claims):
    """A rebate warranty, which a major failure ends: (22) and (23), both corrected.

    The refund is a part that any failure in the period brings, plus a part that is earned at a
    steady rate for the time that is left.
    """

    major: Lifetime
    rebate: Rebate

    noise = 1e-10

    def major_cost(self, times: Array, passed: Array) -> Array:
        """Refunds, less salvage."""
        cost = self._lump * -np.expm1(-self.major.added_hazard(times, self.period))
        if self._rate:
            cost += self._rate * self._over_period(times, lambda _, added: -np.expm1(-added))
        return cost

    def slope(self, times: Array, passed: Array) -> Slope:
        """The slope in a form that needs no derivative of a hazard."""
        added = self.major.added_hazard(times, self.period)
        lasting = np.exp(-added)
        major, minor = (
            charge(lasting, hazard) for hazard in self.assembly.hazards(times + self.period)
        )
        rest = charge(self._lump, major) - self._rate * np.expm1(-added)
        per_major = self._over_period(times, self._while_working) - self._lump * lasting
        return Slope(rest + charge(self.call_out, minor), per_major, -self.call_out)

    def _while_working(self, ages: Array, added: Array) -> Array:
        """The rate at which a product that still works adds to repairs and uses up its refund."""
        minor = self.assembly.minor
        repairs = 0.0 if minor is None else charge(self.call_out, minor.hazard(ages))
        return charge(np.exp(-added), repairs - self._rate)

    @property
    def _lump(self) -> float:
        rebate = self.rebate
        return rebate.fraction * rebate.price * (1 - rebate.proration) - rebate.salvage

    @property
    def _rate(self) -> float:
        return self.rebate.fraction * self.rebate.price * self.rebate.proration / self.period

    def _repairs(self, minor: Lifetime, times: Array) -> Array:
        repairs = self._over_period(
            times, lambda ages, added: charge(np.exp(-added), minor.hazard(ages))
        )
        endless = np.isinf(times)
        if endless.any() and self.major.hazard(math.inf) == minor.hazard(math.inf) == math.inf:
            # Both items end by failing at once, and the count is the odds that the minor is first.
            repairs[endless] = _final_ratio(minor, self.major)
        return repairs

    def _over_period(self, times: Array, function: Callable[[Array, Array], Array]) -> Array:
        """Integrate a function of age and of the major item's hazard added since the sale."""
        lives = (life for life in (self.major, self.assembly.minor) if life is not None)
        breaks = np.array([age for life in lives for age in life.breakpoints])

        def integrand(since: Array, time: Array) -> Array:
            return function(time + since, self.major.added_hazard(time, since))

        return integrate(integrand, 0.0, self.period, breaks=breaks - times[:, None], args=[times])


def _final_ratio(above: Lifetime, below: Lifetime) -> float:
    """The limit of the ratio of two unbounded hazards, from ages at which neither overflows."""
    ages = below.inverse_cumulative_hazard(np.geomspace(1e2, 1e14, 7))
    return limit_of(above.hazard(ages) / below.hazard(ages))


def claims_under(warranty: Warranty, assembly: Assembly) -> Claims:
    """The claims that an assembly brings under a warranty."""
    if assembly.major is None:
        return Claims(assembly, warranty.period)
    match warranty:
        case NonRenewing():
            return NonRenewingReplacements(assembly, warranty.period, assembly.major)
        case Renewing():
            return RenewingReplacements(assembly, warranty.period, assembly.major)
        case Rebate():
            return Refunds(assembly, warranty.period, assembly.major, warranty)
