"""Burn-in as a screen that tells strong units from weak (Cha and Finkelstein)."""

from burnin.criteria.screening.plan import ScreeningPlan
from burnin.criteria.screening.repairs import Screening
from burnin.criteria.screening.risk import ScreeningRisk

__all__ = ["Screening", "ScreeningPlan", "ScreeningRisk"]
