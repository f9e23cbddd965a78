"""A user's function of age, made to take arrays and checked on every call."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from burnin import _checks
from burnin._arrays import Array
from burnin.errors import InputError
from burnin.numerics.limits import limit_at_zero

NumberOrFunction: TypeAlias = float | Callable[[Any], Any]

# Room for rounding: (1 - t / 0.3) may come out as -2e-16 where 0 is meant.
_ROUNDING = 1e-14


class AgeFunction:
    """A number or a function of age, with values from 0 to `most`.

    The function may take arrays or only scalars. Where a step inside it overflows, as in
    ``1 / (1 + math.exp(t))``, it keeps the value that it had just before, or is infinite if that
    was itself about to overflow.
    """

    def __init__(self, name: str, source: NumberOrFunction, most: float = math.inf) -> None:
        self.name, self.source, self._most = name, source, most
        self._held: list[tuple[float, float, float]] = []
        self.constant: float | None = None
        if not callable(source):
            check = _checks.probability if most == 1 else _checks.non_negative
            self.constant = check(name, source)

    def __call__(self, ages: Array) -> Array:
        if not callable(self.source):
            return np.full(ages.size, self.constant)
        values = _all_at_once(self.source, ages)
        if values.size and not (values.min() >= 0 and values.max() <= self._most):
            for index in np.flatnonzero(np.isnan(values)):
                values[index] = self._on_scalar(self.source, float(ages[index]))
            wrong = ~((values >= -_ROUNDING) & (values <= self._most + _ROUNDING))
            if wrong.any():
                wanted = "a probability from 0 to 1" if self._most == 1 else "0 or more"
                raise InputError(
                    f"{self.name} must be {wanted} at every age, "
                    f"but at age {ages[wrong][0]:.6g} it is {values[wrong][0]:.6g}."
                )
            values = np.clip(values, 0, self._most)
        return values

    def _on_scalar(self, function: Callable[[Any], Any], age: float) -> float:
        for start, end, value in self._held:
            if start <= age <= end:
                return value
        try:
            value = _strictly(function, age)
        except (OverflowError, FloatingPointError):
            return self._hold(function, age)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            if age > 0:
                raise InputError(
                    f"{self.name} must take an age and return a number, "
                    f"but at age {age:.6g} it raised {error!r}."
                ) from error
            value = math.nan
        return limit_at_zero(self) if age == 0 and math.isnan(value) else value

    def _hold(self, function: Callable[[Any], Any], age: float) -> float:
        """Find where the overflow at `age` begins, and remember the value just before it."""

        def overflows(t: float) -> bool:
            try:
                _strictly(function, t)
            except (OverflowError, FloatingPointError):
                return True
            return False

        bad = max(age, 1e-300)
        nearby = (bad * 2.0 ** (sign * k) for k in range(1, 1000) for sign in (-1, 1))
        good = next((t for t in nearby if 0 < t < math.inf and not overflows(t)), None)
        if good is None:
            raise InputError(f"{self.name} overflows at age {age:.6g} and at every age near it.")
        for _ in range(64):
            middle = math.sqrt(good) * math.sqrt(bad)
            good, bad = (good, middle) if overflows(middle) else (middle, bad)
        value = _strictly(function, good)
        value = math.inf if value > 1e250 else value
        self._held.append((good, math.inf, value) if good < age else (0.0, good, value))
        return value


def _all_at_once(function: Callable[[Any], Any], ages: Array) -> Array:
    """The values by one call, or failing that by a plain loop; NaN where more care is needed."""
    with np.errstate(all="ignore"):
        with suppress(ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            # A scalar function would accept one element, with a warning; it refuses two.
            given = np.repeat(ages, 2) if ages.size == 1 else ages.copy()
            values = np.array(function(given), dtype=float)
            if values.shape == given.shape:
                return values[: ages.size]
        with suppress(ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
            return np.fromiter(map(function, ages.tolist()), float, ages.size)
    return np.full(ages.size, np.nan)


def _strictly(function: Callable[[Any], Any], age: float) -> float:
    with np.errstate(all="ignore", over="raise"):
        return float(function(np.float64(age)))
