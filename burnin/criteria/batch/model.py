"""A batch's cost and reward, their drifts, and the best time that is fixed in advance.

Arrays here have one row for each kind of unit and one column for each time.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from burnin._arrays import Array
from burnin.criteria.batch.unit import Unit
from burnin.lifetimes.grid import search_grid
from burnin.numerics.search import TIE, Grid, minimize, net

# One unit in 2e17 outlives this cumulative hazard.
_LAST_HAZARD = 40.0
# Stands in for an infinite hazard, and leaves room to multiply.
_HUGE = 1e60


class Yield(NamedTuple):
    """What a rule ships, on average: how many units, and how much working life in all."""

    units: float
    life: float


class Rates(NamedTuple):
    """How fast burn-in uses up a living unit, and the working life that it would have given.

    Both are multiplied by `clock`, a time, which keeps a hazard that is infinite at zero in range.
    """

    failing: Array
    wearing: Array
    clock: Array


@dataclass(frozen=True, eq=False)
class Batch:
    """Distinct `kinds` of unit, the number of each, and the prices."""

    kinds: Sequence[Unit]
    counts: Array
    reward_rate: float
    bonus: float
    burn_in_failure_cost: float
    penalty: float
    """How much more a failure costs in the field than in burn-in."""

    @cached_property
    def size(self) -> float:
        """The number of units."""
        return float(self.counts.sum())

    @cached_property
    def grid(self) -> Grid:
        """Times that show every feature of the hazards, until no unit can be left."""
        grid = search_grid(life for kind in self.kinds for life in (kind.stressed, kind.field))
        end = max(kind.stressed.inverse_cumulative_hazard(_LAST_HAZARD) for kind in self.kinds)
        return Grid(grid.points[: np.searchsorted(grid.points, end) + 1], grid.breaks)

    def stress(self, times: Array) -> Array:
        """The cumulative hazard of burn-in."""
        return np.array([kind.stressed.cumulative_hazard(times) for kind in self.kinds])

    def residual(self, times: Array) -> Array:
        """The mean life in the field of a unit shipped at each time."""
        return np.array([kind.field.mean_residual_life(times) for kind in self.kinds])

    def shipped(self, times: Array) -> tuple[Array, Array]:
        """The mean number of units, and the mean life in all, that stopping at each time ships."""
        alive = self.counts[:, None] * np.exp(-self.stress(times))
        life = np.zeros(alive.shape)
        for row, kind in enumerate(self.kinds):
            some = alive[row] > 0
            life[row, some] = alive[row, some] * kind.field.mean_residual_life(times[some])
        return alive, life

    def totals(self, units: float | Array, life: float | Array) -> tuple[Array, Array]:
        """The cost Z and the reward X that go with what is shipped."""
        cost = self.size * self.burn_in_failure_cost + self.penalty * np.asarray(units, float)
        return cost, self.bonus + self.reward_rate * np.asarray(life, float)

    def ratio(self, shipped: Yield) -> float:
        """The cost per reward of a rule."""
        cost, reward = map(float, self.totals(*shipped))
        return cost / reward if reward > 0 else math.inf

    def fixed_yield(self, time: float) -> Yield:
        """What stopping at `time` ships."""
        alive, life = self.shipped(np.array([time]))
        return Yield(float(alive.sum()), float(life.sum()))

    def fixed_ratios(self, times: Array) -> Array:
        """The cost per reward of stopping at each time."""
        cost, reward = self._fixed_totals(times)
        # With no bonus, a batch that has died out earns nothing.
        with np.errstate(divide="ignore", over="ignore"):
            return cost / reward

    def rates(self, times: Array, residual: Array | None = None) -> Rates:
        """The two drifts of a living unit: λ⁰, and 1 + μ (λ⁰ - λ¹)."""
        residual = self.residual(times) if residual is None else residual
        clock = np.where(times > 0, times, self.grid.points[0])
        hazards = self._hazards(times)
        if not times.all():
            # Only their sizes just after zero can tell two infinite hazards apart.
            poles = np.isinf(hazards).any(axis=0) & (times == 0)
            hazards = np.where(poles, self._hazards(self.grid.points[:1]), hazards)
        with np.errstate(over="ignore"):
            stressed, field = np.minimum(hazards * clock, _HUGE)
        excess = net(stressed, field, noise=1e-14) * np.maximum(stressed, field)
        # Past the end of a bounded field life there is nothing left to lose.
        return Rates(stressed, np.where(residual > 0, clock + residual * excess, 0.0), clock)

    def drift(self, ratio: float, rates: Rates) -> Array:
        """The paper's g, times the clock. It is exactly zero where its two parts cancel."""
        saved, lost = self.penalty * rates.failing, ratio * self.reward_rate * rates.wearing
        return np.where(np.abs(saved - lost) > 1e-11 * saved, saved - lost, 0.0)

    def shares(self, times: Array) -> Array:
        """The mean numbers alive, up to a factor for each time that prevents underflow."""
        stress = np.minimum(self.stress(times), _HUGE)
        shares: Array = self.counts[:, None] * np.exp(stress.min(axis=0) - stress)
        return shares

    @cached_property
    def best_fixed_time(self) -> float:
        """The time, chosen in advance, with the least cost per reward."""
        limit = self.ratio(Yield(0.0, 0.0))
        best = minimize(self.fixed_ratios, self._fixed_slope, self.grid, lambda: limit)
        spent = self.fixed_yield(best.time).units < TIE * self.size
        return math.inf if spent and best.value >= limit * (1 - TIE) else best.time

    def _hazards(self, times: Array) -> Array:
        pairs = [(kind.stressed.hazard(times), kind.field.hazard(times)) for kind in self.kinds]
        return np.array(pairs).swapaxes(0, 1)

    def _fixed_totals(self, times: Array) -> tuple[Array, Array]:
        alive, life = self.shipped(times)
        return self.totals(alive.sum(axis=0), life.sum(axis=0))

    def _fixed_slope(self, times: Array) -> Array:
        residual, shares = self.residual(times), self.shares(times)
        alive = self.counts[:, None] * np.exp(-self.stress(times))
        cost, reward = self.totals(alive.sum(axis=0), (alive * residual).sum(axis=0))
        rates = self.rates(times, residual)
        lost = cost * self.reward_rate * (shares * rates.wearing).sum(axis=0)
        saved = reward * self.penalty * (shares * rates.failing).sum(axis=0)
        return net(np.maximum(lost, 0), saved + np.maximum(-lost, 0))
