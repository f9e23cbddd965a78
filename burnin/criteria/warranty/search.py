"""The global search for the cheapest burn-in, sparing the times that provably cannot win.

A grid's points cut the axis into cells, of which the last runs to infinity. A cell is closed when
a lower bound on its cost is no better than a cost that can be had elsewhere. Slopes, which may
each need a renewal equation solved, are computed only in the cells left open.
"""

import math

import numpy as np

from burnin._arrays import Array, ArrayFunction, Mask
from burnin.criteria.warranty.claims import Claims, NonRenewingReplacements, Refunds
from burnin.criteria.warranty.slope import charge
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.grid import search_grid
from burnin.numerics.search import Minimum, minimize, net

# The renewal function's relative error. A smaller difference in cost is no reason to burn in.
_RENEWAL_ERROR = 1e-7
_STRIDES = (16, 4)


def cheapest(claims: Claims, objective: ArrayFunction, baseline: float) -> Minimum:
    """The least value of `objective`, which is `baseline` at 0, and its shortest time."""
    assembly = claims.assembly
    lives = [life for life in (assembly.major, assembly.minor) if life is not None]
    grid = search_grid(lives, [claims.period])
    points = grid.points
    passed = assembly.passed_major(points)
    # The manufacturing cost only rises, and no warranty earns more than the salvage.
    made = passed + assembly.minor_parts(points).sum(axis=0)
    salvage = claims.rebate.salvage if isinstance(claims, Refunds) else 0.0
    is_open = np.logical_and.accumulate(made - salvage < baseline)
    endless = is_open[-1] and not assembly.costs.per_time
    if isinstance(claims, NonRenewingReplacements | Refunds):
        is_open[is_open] = ~_worn_out(claims.major, points[is_open])
    margin = 0.0
    if isinstance(claims, NonRenewingReplacements):
        margin = _RENEWAL_ERROR
        kept = np.flatnonzero(is_open)
        edges = np.append(points, math.inf)[: kept.size + 1]
        is_open[kept] = _open_by_renewals(claims, edges, passed[kept], made[kept], baseline)
    elif isinstance(claims, Refunds) and math.isfinite(baseline):
        is_open[:-1] &= made[:-1] + _least_claims(claims, points[1:], baseline) < baseline

    def limit() -> float:
        return float(objective(np.array([math.inf]))[0]) * (1 + margin) if endless else math.inf

    best = minimize(objective, _within(claims, points, is_open), grid, limit, claims.noise)
    if margin and best.value >= baseline * (1 - margin):
        return Minimum(0.0, baseline)
    return best if best.time < math.inf else Minimum(math.inf, best.value / (1 + margin))


def direction(claims: Claims, times: Array) -> Array:
    """The total cost's slope on a scale from -1 to 1."""
    assembly = claims.assembly
    result = np.ones(times.size)
    passed = assembly.passed_major(times)
    finite = np.isfinite(passed)
    times, passed = times[finite], passed[finite]
    if times.size:
        slope = assembly.slope(passed) + claims.slope(times, passed)
        terms = slope.terms(*assembly.hazards(times))
        rise, fall = np.maximum(terms, 0).sum(axis=0), np.maximum(-terms, 0).sum(axis=0)
        # An infinite cost counts as rising, so that a minimum just before it is seen.
        result[finite] = np.where(np.isinf(rise), 1.0, net(rise, fall, noise=0))
    return result


def _within(claims: Claims, points: Array, is_open: Mask) -> ArrayFunction:
    """`direction` in the open cells and on their edges, and "rising" everywhere else."""
    padded = np.append(False, is_open)

    def slope(times: Array) -> Array:
        before, after = np.searchsorted(points, times), np.searchsorted(points, times, "right")
        wanted = padded[before] | padded[after]
        result = np.ones(times.size)
        result[wanted] = direction(claims, times[wanted])
        return result

    return slope


def _worn_out(life: Lifetime, ages: Array) -> Mask:
    """The last ages, if the life left there is too short beside the age to be integrated."""
    brief = life.hazard(ages) * ages > 1e5
    return np.logical_and.accumulate(brief[::-1])[::-1]


def _least_claims(claims: Refunds, times: Array, baseline: float) -> Array:
    """A lower bound on a rebate warranty's cost after any burn-in up to each time.

    Burn-in can save no more than the refunds and repairs of the failures that it takes over, and
    the salvage of the failures that it moves into the period.
    """
    major, minor, costs = claims.major, claims.assembly.minor, claims.assembly.costs
    rebate = claims.rebate
    least = baseline - costs.major - rebate.fraction * rebate.price * major.cdf(times)
    least -= rebate.salvage * (major.cdf(times + rebate.period) - major.cdf(rebate.period))
    if minor is not None:
        least -= costs.minor + charge(claims.call_out, minor.cumulative_hazard(times))
    return np.where(least > 0, least, -rebate.salvage)


def _open_by_renewals(
    claims: NonRenewingReplacements, edges: Array, passed: Array, made: Array, baseline: float
) -> Mask:
    """The cells that may hold the optimum of a non-renewing warranty.

    The renewals M lie between G and G / (1 - G), where G is the chance of any. And the number of
    major items made for each sale, (1 + M) / S1(b), never falls as b grows, so each exact M
    bounds all the later ones.
    """
    major, minor, costs = claims.major, claims.assembly.minor, claims.assembly.costs
    starts, widths = edges[:-1], np.diff(edges)
    used, added = major.cumulative_hazard(starts), major.added_hazard(starts, claims.period)
    crossing = np.exp(-major.added_hazard(starts, widths))
    repairs = least_repairs = claims.minor_cost(starts)
    if minor is not None:
        # Across a cell, burn-in can save only the field's share of the repairs that it takes over.
        saved = charge(costs.field, minor.added_hazard(starts, widths))
        least_repairs = np.maximum(repairs - np.where(np.isinf(repairs), 0.0, saved), 0)
    fewest, most = -np.expm1(-added), np.expm1(added)
    first = math.log1p(claims.count(np.zeros(1))[0])

    def still_open() -> Mask:
        made_in_all = np.maximum.accumulate(np.maximum(used + np.log1p(fewest), first))
        count = np.maximum(np.expm1(made_in_all - used), fewest)
        replacing = count * passed + costs.field * ((1 + count) * crossing - 1)
        floor = made + np.maximum(replacing, 0) + least_repairs
        best = (made + charge(passed + costs.field, most) + repairs).min(initial=math.inf)
        promising: Mask = floor <= best * (1 + 10 * _RENEWAL_ERROR)
        promising &= floor < baseline * (1 - _RENEWAL_ERROR)
        return promising

    for stride in _STRIDES:
        chosen = np.flatnonzero(still_open())[::stride]
        fewest[chosen] = most[chosen] = claims.count(starts[chosen])
    return still_open()
