"""Optimal burn-in: whether to run a product before it ships, and for how long."""

import importlib
from typing import Any

_HOMES = {
    "errors": "BurninError ConvergenceError InputError",
    "lifetimes.base": "Lifetime",
    "lifetimes.families": "Exponential Gamma Lognormal Weibull",
    "lifetimes.piecewise": "Piecewise",
    "lifetimes.combinators": "LimitedFailure Mixture Series",
    "lifetimes.scipy_adapter": "from_scipy",
    "lifetimes.shape": "change_points wear_out_points",
    "criteria.plan": "Plan Verdict",
    "criteria.reliability_target": "ReliabilityTarget",
    "criteria.catastrophic_life": "CatastrophicLife",
    "criteria.screening": "Screening ScreeningPlan ScreeningRisk",
    "criteria.batch": "BatchPlan BatchStopping Unit",
    "criteria.warranty": "Costs NonRenewing Rebate Renewing WarrantyCost",
    "simulation.engine": "Estimate simulate",
    "data": "LifeData load_dataset read_life_data",
    "fitting": "Fit compare_models fit",
    "planning": "Decision arrhenius decide",
}
__version__ = "0.1.0"
__all__ = [name for names in _HOMES.values() for name in names.split()]


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names.split():
            return getattr(importlib.import_module(f"burnin.{home}"), name)
    raise AttributeError(name)
