"""`Lifetime`: everything that follows from a hazard and its integral."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial, wraps
from typing import overload

import numpy as np

from burnin import _checks
from burnin._arrays import Array, Many, Seed, elementwise
from burnin.errors import InputError
from burnin.lifetimes.age_function import AgeFunction, NumberOrFunction
from burnin.lifetimes.fallbacks import Fallbacks


class Lifetime(Fallbacks):
    """The time until a unit fails, described by its hazard.

    Times broadcast as in numpy: a number gives a float and an array gives an array. At
    ``math.inf`` a method gives its limit. Past the end of a bounded life the hazard is infinite
    and the mean residual life is 0.

    Examples
    --------
    >>> import burnin as bi
    >>> life = bi.Weibull(shape=2, scale=10)
    >>> life.hazard(5), life.cumulative_hazard(5), life.inverse_cumulative_hazard(0.25)
    (0.1, 0.25, 5.0)
    >>> [round(f(5), 4) for f in (life.sf, life.cdf, life.pdf)]
    [0.7788, 0.2212, 0.0779]
    >>> life.ppf([0.1, 0.5]).round(3)
    array([3.246, 8.326])
    >>> [round(x, 3) for x in (life.mean(), life.mean_residual_life(5), life.restricted_mean(5))]
    [8.862, 5.456, 4.613]
    >>> round(life.added_hazard(5, 5), 6), round(life.renewal_function(10), 4)
    (0.75, 0.7537)
    >>> [other.hazard(1) for other in (life.after(4), life.time_scaled(5), life.hazard_scaled(2))]
    [0.1, 0.5, 0.04...]
    >>> life.rvs(1000, rng=0).shape, life.breakpoints
    ((1000,), ())

    To add a family, subclass this and define `hazard` and `cumulative_hazard` for arrays. Give
    it `breakpoints` too if its hazard jumps.

    >>> import numpy as np
    >>> class Gompertz(bi.Lifetime):
    ...     def hazard(self, t):
    ...         return np.exp(t)
    ...     def cumulative_hazard(self, t):
    ...         return np.expm1(t)
    >>> round(Gompertz().mean(), 6)
    0.596347
    """

    def __init_subclass__(cls) -> None:
        _adopt(cls, "hazard", "_hazard", lambda life: life._final_hazard)
        _adopt(cls, "cumulative_hazard", "_cumulative", lambda life: life._total_hazard)

    @overload
    def hazard(self, t: float) -> float: ...
    @overload
    def hazard(self, t: Many) -> Array: ...
    def hazard(self, t: float | Many) -> float | Array:
        """The failure rate h(t) of the units that have survived to age `t`."""
        return _over_ages(t, self._hazard, lambda: self._final_hazard)

    @overload
    def cumulative_hazard(self, t: float) -> float: ...
    @overload
    def cumulative_hazard(self, t: Many) -> Array: ...
    def cumulative_hazard(self, t: float | Many) -> float | Array:
        """H(t), the integral of the hazard: the mean number of failures under minimal repair."""
        return self._from_cumulative(t, lambda total: total)

    @overload
    def added_hazard(self, age: float, duration: float) -> float: ...
    @overload
    def added_hazard(self, age: Many, duration: float | Many) -> Array: ...
    @overload
    def added_hazard(self, age: float, duration: Many) -> Array: ...
    def added_hazard(self, age: float | Many, duration: float | Many) -> float | Array:
        """H(age + duration) - H(age), without the digits that subtracting would lose."""
        ages, durations = _checks.times("age", age), _checks.times("duration", duration)
        with np.errstate(divide="ignore", over="ignore"):
            return elementwise(self._added_anywhere, ages, durations)

    @overload
    def inverse_cumulative_hazard(self, level: float) -> float: ...
    @overload
    def inverse_cumulative_hazard(self, level: Many) -> Array: ...
    def inverse_cumulative_hazard(self, level: float | Many) -> float | Array:
        """The age at which the cumulative hazard reaches `level`; infinite if it never does."""
        with np.errstate(divide="ignore", over="ignore"):
            return elementwise(self._inverse, _checks.times("level", level))

    @overload
    def sf(self, t: float) -> float: ...
    @overload
    def sf(self, t: Many) -> Array: ...
    def sf(self, t: float | Many) -> float | Array:
        """The probability S(t) of surviving to age `t`."""
        return self._from_cumulative(t, lambda total: np.exp(-total))

    @overload
    def cdf(self, t: float) -> float: ...
    @overload
    def cdf(self, t: Many) -> Array: ...
    def cdf(self, t: float | Many) -> float | Array:
        """The probability F(t) of failing by age `t`."""
        return self._from_cumulative(t, lambda total: -np.expm1(-total))

    @overload
    def pdf(self, t: float) -> float: ...
    @overload
    def pdf(self, t: Many) -> Array: ...
    def pdf(self, t: float | Many) -> float | Array:
        """The density f(t) = h(t) S(t)."""
        return _over_ages(t, self._pdf, lambda: 0.0)

    @overload
    def ppf(self, q: float) -> float: ...
    @overload
    def ppf(self, q: Many) -> Array: ...
    def ppf(self, q: float | Many) -> float | Array:
        """The age by which a share `q` of the units have failed; infinite if fewer ever do."""
        shares = _checks.probabilities("q", q)
        with np.errstate(divide="ignore", over="ignore"):
            return elementwise(lambda share: self._inverse(-np.log1p(-share)), shares)

    def mean(self) -> float:
        """The mean life, which may be infinite."""
        return self.mean_residual_life(0.0)

    @overload
    def mean_residual_life(self, t: float) -> float: ...
    @overload
    def mean_residual_life(self, t: Many) -> Array: ...
    def mean_residual_life(self, t: float | Many) -> float | Array:
        """The mean life m(t) left to a unit that has survived to age `t`."""
        return _over_ages(t, self._residual, lambda: float(np.divide(1, self._final_hazard)))

    @overload
    def restricted_mean(self, t: float) -> float: ...
    @overload
    def restricted_mean(self, t: Many) -> Array: ...
    def restricted_mean(self, t: float | Many) -> float | Array:
        """The mean time that a unit runs in a test of length `t`: the integral of S up to `t`."""
        return _over_ages(t, self._restricted_mean, self.mean)

    @overload
    def renewal_function(self, t: float) -> float: ...
    @overload
    def renewal_function(self, t: Many) -> Array: ...
    def renewal_function(self, t: float | Many) -> float | Array:
        """The mean number M(t) of failures by time `t`, if a new unit replaces each one."""
        from burnin.lifetimes.renewal import renewal_function

        return elementwise(lambda times: renewal_function(self, times), _checks.times("t", t))

    def rvs(self, size: int | tuple[int, ...], rng: Seed = None) -> Array:
        """Random lifetimes. `rng` is a generator or a seed. A unit that never fails gives inf."""
        shape = [_checks.whole("size", n) for n in (size if isinstance(size, tuple) else (size,))]
        return self._sample(math.prod(shape), _checks.generator("rng", rng)).reshape(shape)

    # The transforms are lifetimes themselves, so their module is imported only when it is used.

    def after(self, age: float) -> Lifetime:
        """The remaining life of a unit that has survived to `age`."""
        from burnin.lifetimes.transforms import After

        return After(self, age)

    def time_scaled(
        self, rho: NumberOrFunction, derivative: NumberOrFunction | None = None
    ) -> Lifetime:
        """The life of a unit that ages on a faster or slower clock: H(rho(t)).

        `rho` is a factor, or a continuous non-decreasing function with ``rho(0) = 0``. A
        function's `derivative` is found numerically unless it is given.
        """
        from burnin.lifetimes.transforms import Accelerated, Warped

        return Warped(self, rho, derivative) if callable(rho) else Accelerated(self, rho)

    def hazard_scaled(self, factor: NumberOrFunction) -> Lifetime:
        """The life whose hazard is this one's times `factor`, a number or a function of age."""
        from burnin.lifetimes.transforms import Modulated, Proportional

        return Modulated(self, factor) if callable(factor) else Proportional(self, factor)

    def _from_cumulative(self, t: float | Many, convert: Callable[[Array], Array]) -> float | Array:
        return _over_ages(
            t,
            lambda ages: convert(self._cumulative(ages)),
            lambda: float(convert(np.array(self._total_hazard))),
        )

    def _added_anywhere(self, ages: Array, durations: Array) -> Array:
        finite = np.isfinite(ages + durations)
        if finite.all() and durations.all():
            return self._added(ages, durations)
        result = np.zeros(ages.size)
        ordinary = finite & (durations > 0)
        if ordinary.any():
            result[ordinary] = self._added(ages[ordinary], durations[ordinary])
        old = np.isinf(ages) & (durations > 0)
        if old.any() and self._final_hazard > 0:
            result[old] = self._final_hazard * durations[old]
        endless = ~finite & np.isfinite(ages)
        if endless.any():
            total = self._total_hazard
            used = self._cumulative(ages[endless]) if math.isfinite(total) else 0.0
            result[endless] = np.maximum(total - used, 0)
        return result


def require_lifetime(name: str, value: object) -> Lifetime:
    """The value, if it is a lifetime."""
    if isinstance(value, Lifetime):
        return value
    raise InputError(
        f"{name} must be a lifetime such as Weibull(shape, scale), but it is {value!r:.60}. "
        "Use fit.lifetime for a fit, from_scipy(...) for a SciPy distribution, "
        "or Piecewise({0: function}) for a hazard."
    )


def _adopt(cls: type[Lifetime], name: str, hook: str, limit: Callable[[Lifetime], float]) -> None:
    """Give a method of a user's own family the checks, broadcasting and limits of the others."""
    own = vars(cls).get(name)
    if own is None:
        return

    def on_arrays(life: Lifetime, ages: Array) -> Array:
        return AgeFunction(f"{cls.__name__}.{name}", partial(own, life))(ages)

    @wraps(own)
    def public(life: Lifetime, t: float | Many) -> float | Array:
        return _over_ages(t, partial(on_arrays, life), lambda: limit(life))

    setattr(cls, hook, on_arrays)
    setattr(cls, name, public)


def _over_ages(
    t: float | Many, finite: Callable[[Array], Array], limit: Callable[[], float]
) -> float | Array:
    def evaluate(ages: Array) -> Array:
        if ages.max() < math.inf:
            return finite(ages)
        result = np.full(ages.size, limit())
        ordinary = np.isfinite(ages)
        if ordinary.any():
            result[ordinary] = finite(ages[ordinary])
        return result

    # A hazard may truly be infinite, at zero or far out. An invalid operation still warns.
    with np.errstate(divide="ignore", over="ignore"):
        return elementwise(evaluate, _checks.times("t", t))
