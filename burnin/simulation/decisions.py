"""Reading the decision that a simulation is to play out."""

import math

from burnin import _checks
from burnin.criteria.plan import Plan
from burnin.errors import InputError


def burn_in_time(time_or_plan: float | Plan) -> float:
    """The finite burn-in time that a number or a plan stands for."""
    time = time_or_plan.time if isinstance(time_or_plan, Plan) else time_or_plan
    if isinstance(time, float) and time == math.inf:
        raise InputError("A burn-in that never ends cannot be simulated. Give a finite time.")
    return _checks.non_negative("time", time)
