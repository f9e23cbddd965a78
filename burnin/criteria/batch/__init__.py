"""When to stop a batch's burn-in, for the least cost per unit of reward (Menezes)."""

from burnin.criteria.batch.plan import BatchPlan
from burnin.criteria.batch.problem import BatchStopping
from burnin.criteria.batch.unit import Unit

__all__ = ["BatchPlan", "BatchStopping", "Unit"]
