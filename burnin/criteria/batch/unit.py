"""The units of a batch, and which of them are alike."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from burnin import _checks
from burnin.errors import InputError
from burnin.lifetimes.base import Lifetime, require_lifetime
from burnin.lifetimes.grid import search_grid

_ALIKE = 1e-11


@dataclass(frozen=True)
class Unit:
    """One kind of unit in a batch.

    Parameters
    ----------
    stressed
        Its life during burn-in (the hazard λ⁰ in Menezes).
    field
        Its life in use (λ¹). A unit shipped at time t goes on from age t of this life.
    count
        How many of them the batch holds.

    Examples
    --------
    >>> import burnin as bi
    >>> life = bi.Weibull(0.5, 100)
    >>> bi.Unit(stressed=life.hazard_scaled(3), field=life, count=10).count
    10
    """

    stressed: Lifetime
    field: Lifetime
    count: int = 1

    def __post_init__(self) -> None:
        require_lifetime("stressed", self.stressed)
        require_lifetime("field", self.field)
        object.__setattr__(self, "count", _checks.whole("count", self.count, minimum=1))
        if math.isinf(self._means[1]):
            raise InputError(
                "field must have a finite mean life, since the reward is paid for every unit of "
                f"time that a shipped unit works, but the mean of {self.field!r:.80} is infinite. "
                "Add a way to wear out, with Series([life, wear_out])."
            )
        if math.isinf(self._means[0]):
            raise InputError(
                "stressed must have a finite mean life, since the model assumes that burn-in is "
                f"at least as harsh as use, but the mean of {self.stressed!r:.80} is infinite. "
                "Add a way to wear out, with Series([life, wear_out])."
            )

    @cached_property
    def _means(self) -> tuple[float, float]:
        return self.stressed.mean(), self.field.mean()


def group_alike(units: Sequence[Unit]) -> tuple[list[Unit], list[int]]:
    """One unit to stand for each distinct kind, and the kind of each of `units`."""
    kinds: list[Unit] = []
    places = []
    for unit in units:
        place = next((k for k, kind in enumerate(kinds) if _alike(unit, kind)), len(kinds))
        if place == len(kinds):
            kinds.append(unit)
        places.append(place)
    return kinds, places


def _alike(one: Unit, other: Unit) -> bool:
    """Lives built twice from one recipe need not be equal objects, so their hazards decide."""
    if not all(
        math.isclose(a, b, rel_tol=100 * _ALIKE)
        for a, b in zip(one._means, other._means, strict=True)
    ):
        return False
    pairs = (one.stressed, other.stressed), (one.field, other.field)
    return all(a == b or _same_hazard(a, b) for a, b in pairs)


def _same_hazard(one: Lifetime, other: Lifetime) -> bool:
    ages = search_grid([one, other]).points
    first, second = one.cumulative_hazard(ages), other.cumulative_hazard(ages)
    return bool(np.allclose(first, second, rtol=_ALIKE, atol=0))
