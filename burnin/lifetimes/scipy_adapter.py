"""Any continuous SciPy distribution as a lifetime."""

import math
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any

import numpy as np

from burnin._arrays import Array
from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.fallbacks import remaining_area
from burnin.lifetimes.families import Exponential, Gamma, Lognormal, Weibull
from burnin.numerics.derivative import derivative
from burnin.numerics.limits import limit_of
from burnin.numerics.quadrature import integrate

# Families that the package has in closed form, which is quicker and goes farther into the tail.
_OWN: dict[str, Callable[..., Lifetime]] = {
    "expon": lambda scale: Exponential(1 / scale),
    "weibull_min": Weibull,
    "gamma": Gamma,
    "lognorm": lambda sigma, scale: Lognormal(math.log(scale), sigma),
}
# Many of SciPy's survival functions are 1 - cdf, which has lost its digits past this H.
_TAIL = 9.0
# Past this value of -log(density), differences of log densities have lost theirs.
_FAR_TAIL = 1e5


def from_scipy(distribution: Any) -> Lifetime:
    """A frozen continuous distribution from `scipy.stats`, as a lifetime.

    Examples
    --------
    >>> import burnin as bi
    >>> from scipy import stats
    >>> life = bi.from_scipy(stats.fisk(c=2, scale=10))
    >>> round(life.hazard(10), 6), round(life.mean(), 4)
    (0.1, 15.708)
    """
    family = getattr(distribution, "dist", None)
    if not hasattr(family, "logpdf"):
        raise InputError(
            "distribution must be a frozen continuous SciPy distribution, such as "
            f"scipy.stats.fisk(c=2, scale=10), but it is {distribution!r:.60}."
        )
    start, end = distribution.support()
    if np.ndim(start) or math.isnan(start):
        raise InputError("distribution must have valid parameters, each a single number.")
    if start < 0:
        raise InputError(
            f"distribution allows negative lifetimes: its support starts at {start:g}. "
            "Truncate it at 0, for example with scipy.stats.truncnorm."
        )
    shapes = (distribution.dist.shapes or "").replace(",", " ").split()
    given = dict(zip([*shapes, "loc", "scale"], distribution.args, strict=False))
    given |= distribution.kwds
    if distribution.dist.name in _OWN and start == 0:
        parameters = [given[name] for name in shapes]
        return _OWN[distribution.dist.name](*parameters, given.get("scale", 1.0))
    return _SciPyLifetime(distribution, given, float(start), float(end))


class _SciPyLifetime(Lifetime):
    _total_hazard = math.inf

    def __init__(self, frozen: Any, given: dict[str, Any], start: float, end: float) -> None:
        self._frozen, self._given, self._start, self._stop = frozen, given, start, end

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._given.items())
        return f"from_scipy({self._frozen.dist.name}({arguments}))"

    def _log_density(self, ages: Array) -> Array:
        # Far out, or at a pole, some of SciPy's formulas meet inf - inf. The density there is 0
        # or, at the start of the support, its limit.
        ages = np.where(ages == self._start, np.nextafter(self._start + 1e-300, np.inf), ages)
        with np.errstate(invalid="ignore"):
            values = np.asarray(self._frozen.logpdf(ages), dtype=float)
        return np.where(np.isnan(values), -np.inf, values)

    def _hazard_and_cumulative(self, ages: Array) -> tuple[Array, Array]:
        log_density = self._log_density(ages)
        tail = ages >= self._tail_start
        total, rate = np.full(ages.size, np.inf), np.full(ages.size, np.inf)
        failed = self._frozen.cdf(ages[~tail])
        total[~tail] = np.where(failed < 0.5, -np.log1p(-failed), -self._frozen.logsf(ages[~tail]))
        alive = np.isfinite(total)
        rate[alive] = np.exp(log_density[alive] + total[alive])
        tail &= ages < self._stop
        near = tail & (log_density > -_FAR_TAIL) & (ages < 1e250)
        if near.any():
            rate[near] = 1 / self._survival_over_density(ages[near])
        far = tail & ~near & np.isfinite(log_density)
        if far.any():
            rate[far] = derivative(lambda age: -self._log_density(age), ages[far], 0.0)
        total[near | far] = np.log(rate[near | far]) - log_density[near | far]
        return rate, total

    def _survival_over_density(self, ages: Array) -> Array:
        if math.isinf(self._stop):
            return remaining_area(self._density_drop, ages, (), self._tail_start)
        return integrate(
            lambda offset, age: np.exp(-self._density_drop(age, offset)),
            0.0,
            self._stop - ages,
            args=[ages],
            absolute=1e-15 * self._stop,
        )

    def _density_drop(self, ages: Array, durations: Array) -> Array:
        return self._log_density(ages) - self._log_density(ages + durations)

    def _hazard(self, ages: Array) -> Array:
        return self._hazard_and_cumulative(ages)[0]

    def _cumulative(self, ages: Array) -> Array:
        return self._hazard_and_cumulative(ages)[1]

    def _sample(self, size: int, rng: np.random.Generator) -> Array:
        return np.asarray(self._frozen.rvs(size=size, random_state=rng), dtype=float)

    def _residual(self, ages: Array) -> Array:
        # SciPy's densities underflow early in a power-law tail, which would hide its divergence.
        if self._heavy:
            return np.full(ages.size, np.inf)
        return super()._residual(ages)

    def _breaks(self) -> Iterable[float]:
        return self._start, self._stop

    @cached_property
    def _heavy(self) -> bool:
        return not math.isfinite(self._frozen.mean())

    @cached_property
    def _tail_start(self) -> float:
        # A density that does not fade at the end of a bounded life leaves no thin tail.
        if math.isfinite(self._stop) and self._frozen.pdf(self._stop) > 0:
            return self._stop
        return float(self._frozen.isf(math.exp(-_TAIL)))

    @cached_property
    def _final_hazard(self) -> float:
        if math.isfinite(self._stop):
            return math.inf
        rates = self._hazard(self._tail_start * 100.0 ** np.arange(7))
        known = rates[np.isfinite(rates)]
        return limit_of(known) if known.size >= 3 else math.inf

    @property
    def _end(self) -> float:
        return self._stop
