"""What the engineer wants, in a form that can be put to any lifetime."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from burnin import _checks
from burnin._arrays import Array
from burnin.criteria.reliability_target import ReliabilityTarget
from burnin.criteria.warranty.problem import WarrantyCost
from burnin.criteria.warranty.terms import Costs, Renewing
from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime


@dataclass(frozen=True)
class Question:
    """A mission, and a goal: a reliability target, or costs on the clock of use."""

    mission: float
    goal: float | Costs

    @classmethod
    def checked(cls, mission: object, target: object, costs: object, acceleration: float) -> Self:
        """Check the arguments of `decide`, whose running cost is for time in the chamber."""
        period = _checks.positive("mission", mission)
        if (target is None) == (costs is None):
            raise InputError(
                "Give either target, such as target=0.99, or costs, such as "
                "costs=Costs(major=5, per_time=0.01, field=500), and not both."
            )
        if costs is None:
            return cls(period, _checks.probability("target", target, ends=False))
        if not isinstance(costs, Costs):
            raise InputError(
                f"costs must be such as Costs(major=5, field=500), but it is {costs!r:.60}."
            )
        if costs.minor or costs.repair:
            raise InputError(
                "costs has minor or repair, but a unit here is one item that is never repaired. "
                "Give its price as major, or use WarrantyCost for a product of two items."
            )
        if not costs.field:
            raise InputError(
                "costs.field is 0, so burn-in has nothing to save. Give what a failure at the "
                "customer's costs on top of a new unit."
            )
        return cls(period, replace(costs, per_time=costs.per_time / acceleration))

    def problem(self, life: Lifetime) -> ReliabilityTarget | WarrantyCost:
        """The criterion for one lifetime."""
        if isinstance(self.goal, Costs):
            return WarrantyCost(life, None, self.goal, Renewing(self.mission))
        return ReliabilityTarget(life, self.mission, self.goal)

    def loss(self, life: Lifetime, times: Array) -> Array:
        """What burn-in should lower: the cost, or minus the log of mission reliability."""
        if isinstance(self.goal, Costs):
            return self.problem(life).objective(times)
        return life.added_hazard(times, self.mission)

    def values(self, losses: Array) -> Array:
        """The objective that each loss stands for."""
        return losses if isinstance(self.goal, Costs) else np.exp(-losses)
