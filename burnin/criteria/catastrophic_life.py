"""The burn-in that maximises the mean time to a catastrophic failure (Cha, 2003)."""

import math
from dataclasses import dataclass, field
from typing import Literal, overload

import numpy as np

from burnin import _checks
from burnin._arrays import Array, Many, elementwise
from burnin.criteria.plan import Plan, verdict_at
from burnin.errors import InputError
from burnin.lifetimes.age_function import AgeFunction, NumberOrFunction
from burnin.lifetimes.base import Lifetime, Modulated, require_lifetime
from burnin.lifetimes.combinators import Mixture
from burnin.lifetimes.fallbacks import product
from burnin.lifetimes.grid import search_grid
from burnin.lifetimes.kinds import is_mixed, kinds
from burnin.lifetimes.shape import change_points, wear_out_points
from burnin.numerics.limits import limit_at_infinity
from burnin.numerics.search import Grid, Minimum, first_below, minimize, net
from burnin.numerics.trend import Trend

_ASSUMPTIONS = {
    "statistical": "statistical minimal repair (a repaired unit's kind is in effect drawn again)",
    "physical": "physical minimal repair (a repaired unit keeps its kind)",
}


@dataclass(frozen=True)
class CatastrophicLife:
    """Burn in so that a shipped unit runs as long as possible before a catastrophic failure.

    Each failure is either catastrophic, which ends the unit, or minor, which is minimally
    repaired at once. That holds during burn-in too, so only a catastrophic failure stops a unit
    from shipping.

    Parameters
    ----------
    life
        The life of a new unit, up to its first failure of either type.
    probability
        The chance p(t) that a failure at age t is catastrophic: a number or a function of age.
    repair
        What a minimal repair does if `life` has a `Mixture` or a `LimitedFailure` in it; otherwise
        the two agree. After a ``"statistical"`` repair the unit carries on with the population's
        hazard, as if its kind were drawn again from the units that have not failed. After a
        ``"physical"`` repair it keeps its kind, as a real unit does. A mixture that is typed in as
        one hazard, in a `Piecewise` for instance, counts as a single kind.

    Attributes
    ----------
    fatal_life
        The life up to the first catastrophic failure. Its hazard is p(t) h(t) or, under physical
        repair, that of a mixture in which each kind has p(t) times its own hazard.

    Examples
    --------
    >>> import burnin as bi
    >>> life = bi.Piecewise({0: lambda t: 3 * (t - 1) ** 2 + 1, 1: 1.0, 6: lambda t: t - 5})
    >>> plan = bi.CatastrophicLife(life, probability=0.2).solve()
    >>> round(plan.time, 3), round(plan.value, 3), round(plan.baseline, 3)
    (0.702, 3.949, 3.402)

    A weak unit that stays weak takes longer to find:

    >>> mixed = bi.Mixture([bi.Weibull(2, 5000), bi.Exponential(0.1)], weights=[0.95, 0.05])
    >>> for repair in ("statistical", "physical"):
    ...     print(repair, round(bi.CatastrophicLife(mixed, 0.2, repair).solve().time, 1))
    statistical 23.4
    physical 117.1
    """

    life: Lifetime
    probability: NumberOrFunction
    repair: Literal["statistical", "physical"] = "statistical"
    fatal_life: Lifetime = field(init=False, repr=False, compare=False)
    _chance: AgeFunction = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        life = require_lifetime("life", self.life)
        chance = AgeFunction("probability", self.probability, most=1)
        if not (isinstance(self.repair, str) and self.repair in _ASSUMPTIONS):
            raise InputError(
                f'repair must be "statistical" or "physical", but it is {self.repair!r:.60}.'
            )
        if chance.constant is not None:
            object.__setattr__(self, "probability", chance.constant)
        if self._keeps_kinds:
            shares, lives = zip(*kinds(life), strict=True)
            fatal: Lifetime = Mixture([_thinned(kind, chance) for kind in lives], shares)
        else:
            fatal = _thinned(life, chance)
        object.__setattr__(self, "fatal_life", fatal)
        object.__setattr__(self, "_chance", chance)

    @overload
    def objective(self, time: float) -> float: ...
    @overload
    def objective(self, time: Many) -> Array: ...
    def objective(self, time: float | Many) -> float | Array:
        """The mean time to a catastrophic failure after a burn-in of `time`: equation (2).

        >>> import burnin as bi
        >>> bi.CatastrophicLife(bi.Weibull(0.5, 1), 0.5).objective([0, 4]).round(6)
        array([ 8., 16.])
        """
        return elementwise(self.fatal_life.mean_residual_life, _checks.times("time", time))

    def solve(self) -> Plan:
        """The shortest burn-in that gives the longest mean time to a catastrophic failure.

        >>> import burnin as bi
        >>> bi.CatastrophicLife(bi.Weibull(2, 1), 0.5).solve().reason
        'No burn-in lengthens the mean time to a catastrophic failure.'
        """
        baseline = self.objective(0.0)
        if math.isinf(baseline):
            time, value = 0.0, baseline
            reason = "The mean time to a catastrophic failure is infinite even with no burn-in."
        else:
            best = self._search()
            time, value = best.time, -best.value
            reason = _reason(time, value, baseline)
        if is_mixed(self.life):
            reason += self._assumption()
        passed, measure = self.fatal_life.sf(time), "mean time to a catastrophic failure"
        return Plan(verdict_at(time), time, value, baseline, passed, reason, measure)

    def upper_bound(self) -> float:
        """Theorem 1's bound v1 on the best time: the age from which p(t) h(t) never falls.

        The proof holds for any hazard of `fatal_life`, so under physical repair that is used in
        place of p(t) h(t). The same goes for `lower_bound` and `improves_at_once`.

        >>> import burnin as bi
        >>> life = bi.Piecewise({0: 4.0, 2: 1.0, 6: 3.0})
        >>> bi.CatastrophicLife(life, 0.2).upper_bound()
        2.0
        """
        return wear_out_points(self.fatal_life)[0]

    def probability_rises_from(self) -> float:
        """The age w1 of Corollary 1, from which p(t) never falls; ``math.inf`` if there is none.

        >>> import burnin as bi
        >>> problem = bi.CatastrophicLife(bi.Exponential(1), lambda t: min(abs(t - 2), 1))
        >>> round(problem.probability_rises_from(), 6)
        2.0
        """
        grid = search_grid([self.life, self.fatal_life])
        own = Grid(grid.points, np.setdiff1d(grid.breaks, self.life.breakpoints))
        trend = Trend(self._chance, own, lambda: limit_at_infinity(self._chance, grid.points[-1]))
        return trend.last_valley()[0]

    def bathtub_bound(self) -> float:
        """Corollary 1's bound max(t1, w1) on the best time, for a life with a bathtub hazard.

        If p(t) never falls this is the first change point t1, as in Remark 1 and Theorem 2(i).
        It is refused for a mixture under physical repair, where the best time can be far later.

        >>> import burnin as bi
        >>> life = bi.Piecewise({0: 4.0, 2: 1.0, 6: 3.0})
        >>> bi.CatastrophicLife(life, lambda t: t / (1 + t)).bathtub_bound()
        2.0
        """
        if self._keeps_kinds and self.probability != 1:
            raise InputError(
                "bathtub_bound does not hold for a mixture under physical minimal repair, because "
                "repaired weak units are still there after the population's hazard has stopped "
                "falling. Use upper_bound(), which holds for both kinds of repair."
            )
        return max(change_points(self.life)[0], self.probability_rises_from())

    def lower_bound(self) -> float:
        """Theorem 2's bound t0: the age at which the hazard first comes down to its final value.

        The best time is no shorter. The paper has a constant p; the same proof serves whenever
        p(t) h(t) is a bathtub, and anything else is refused. The bound is 0 if the hazard ends
        higher than it starts.

        >>> import burnin as bi
        >>> life = bi.Piecewise({0: lambda t: 4 - 3 * t, 1: 1.0, 6: 2.5})
        >>> round(bi.CatastrophicLife(life, 0.2).lower_bound(), 6)
        0.5
        """
        fatal = self.fatal_life
        if math.isinf(fatal.mean()):
            return 0.0
        try:
            floor_starts, floor_ends = change_points(fatal)
        except InputError as error:
            raise InputError(
                "lower_bound needs the hazard of a catastrophic failure to be a bathtub, but it "
                "rises and then falls again. Use solve(), which needs no bound."
            ) from error
        if floor_starts in (0, math.inf):
            return floor_starts
        final = fatal.hazard(math.inf)
        if fatal.hazard(0.0) <= final:
            return 0.0
        # A hazard that never rises comes down to its final value only as it goes flat.
        if math.isinf(floor_ends):
            return floor_starts
        points = search_grid([fatal]).points
        falling = Grid(np.append(points[points < floor_starts], floor_starts), np.zeros(0))
        age = first_below(fatal.hazard, lambda t: -np.ones(t.size), falling, final, onward=False)
        return floor_starts if age is None else age

    def improves_at_once(self) -> bool:
        """Whether Theorem 1's condition p(0) h(0) E[Y_0] > 1 holds, so that the best time is not 0.

        The condition is sufficient only: a longer burn-in may help where a brief one does harm.
        The gain may be too small to matter: below 1 part in 1e10, `solve` calls it a tie with none.

        >>> import burnin as bi
        >>> bi.CatastrophicLife(bi.Weibull(0.5, 1), 0.2).improves_at_once()
        True
        """
        return math.isfinite(self.objective(0.0)) and bool(self._slope(np.zeros(1))[0] < 0)

    @property
    def _keeps_kinds(self) -> bool:
        return self.repair == "physical" and is_mixed(self.life)

    def _assumption(self) -> str:
        text = f" The plan assumes {_ASSUMPTIONS[self.repair]}"
        if self.probability == 1:
            return f"{text}, which has no effect here, since every failure is catastrophic."
        if self.repair == "statistical":
            return f'{text}; if a weak unit stays weak, pass repair="physical".'
        return f"{text}."

    def _search(self) -> Minimum:
        grid = search_grid([self.fatal_life])
        best = self._best_on(grid)
        if math.isinf(best.time) and math.isfinite(best.value):
            # p(t) may stop falling only after every unit has failed, which is past the grid's end.
            bound = self.upper_bound()
            if math.isfinite(bound):
                points = np.union1d(grid.points, bound * np.linspace(0, 2, 42)[1:])
                return self._best_on(Grid(points, np.union1d(grid.breaks, [bound])))
        return best

    def _best_on(self, grid: Grid) -> Minimum:
        residual = self.fatal_life.mean_residual_life
        return minimize(lambda b: -residual(b), self._slope, grid, lambda: -residual(math.inf))

    def _slope(self, times: Array) -> Array:
        """The sign of the slope of minus the objective, 1 - p(b) h(b) E[Y_b]."""
        fatal = self.fatal_life
        with np.errstate(over="ignore"):
            gain = product(fatal.mean_residual_life(times), fatal.hazard(times))
        return net(np.ones(times.size), gain)


def _thinned(life: Lifetime, chance: AgeFunction) -> Lifetime:
    """The life up to the first catastrophic failure, if repairs leave this hazard as it is."""
    if chance.constant is None:
        return Modulated(life, chance)
    return life.hazard_scaled(chance.constant)


def _reason(time: float, value: float, baseline: float) -> str:
    measure = "the mean time to a catastrophic failure"
    if time == 0:
        return f"No burn-in lengthens {measure}."
    if math.isinf(time):
        end = "without limit" if math.isinf(value) else f"towards {value:.6g}"
        return f"A long enough burn-in beats any given one: {measure} grows {end}."
    return f"A burn-in of {time:.6g} lengthens {measure} most, from {baseline:.6g} to {value:.6g}."
