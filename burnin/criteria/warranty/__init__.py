"""The burn-in that makes a product cheapest to build and to warrant (the assembly paper)."""

from burnin.criteria.warranty.problem import WarrantyCost
from burnin.criteria.warranty.terms import Costs, NonRenewing, Rebate, Renewing

__all__ = ["Costs", "NonRenewing", "Rebate", "Renewing", "WarrantyCost"]
