"""What the classical criteria share: a search that allows for jumps, and the wording of a plan."""

import math
from collections.abc import Callable

import numpy as np

from burnin._arrays import Array, ArrayFunction
from burnin.criteria.plan import Plan, verdict_at
from burnin.lifetimes.base import Lifetime
from burnin.numerics.search import HAIR, TIE, Grid, Minimum, minimize


def beside(breaks: Array) -> Array:
    """The times just after each break, and then those just before."""
    return np.append(breaks * (1 + HAIR), breaks * (1 - HAIR))


def minimize_with_jumps(
    objective: ArrayFunction,
    slope: ArrayFunction,
    grid: Grid,
    limit: Callable[[], float],
    noise: float = 0.0,
) -> Minimum:
    """`minimize` for an objective that may jump at the grid's breaks, where no slope shows it.

    A value that is only approached on one side of a jump is taken a hair to that side.
    """
    best = minimize(objective, slope, grid, limit, noise)
    if not grid.breaks.size:
        return best
    near = np.append(grid.breaks, beside(grid.breaks))
    times, values = np.append(best.time, near), np.append(best.value, objective(near))
    good = np.flatnonzero(np.isclose(values, values.min(), rtol=TIE, atol=0))
    chosen = good[np.argmax(times[good] <= times[good].min() * (1 + 4 * HAIR))]
    return Minimum(float(times[chosen]), float(values[chosen])) if chosen else best


def longest_life(life: Lifetime, best: Minimum, baseline: float, measure: str) -> Plan:
    """The plan for a `measure` of remaining life, given the minimum of its negative."""
    time, value = best.time, -best.value
    if time == 0:
        reason = f"No burn-in lengthens the {measure}."
    elif math.isinf(time):
        end = "without limit" if math.isinf(value) else f"towards {value:.6g}"
        reason = f"This criterion sets no time: as burn-in goes on, the {measure} grows {end}."
        if (peak := best.finite) and peak.time > 0 and -peak.value > baseline * (1 + TIE):
            reason += (
                f" On the way it has a peak of {-peak.value:.6g} after a burn-in of "
                f"{peak.time:.6g}, which may be the practical choice."
            )
    else:
        reason = f"The {measure} is longest, {value:.6g}, after a burn-in of {time:.6g}."
    return Plan(verdict_at(time), time, value, baseline, life.sf(time), reason, measure)
