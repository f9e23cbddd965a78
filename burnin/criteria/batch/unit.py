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
# If a milder burn-in spares a smaller share of the units than this, it is rounding or a far tail.
_NEGLIGIBLE = 1e-9


@dataclass(frozen=True)
class Unit:
    """One kind of unit in a batch.

    Parameters
    ----------
    stressed
        Its life during burn-in (the hazard λ⁰ in Menezes). It must be no likelier than `field` to
        survive to any age. The paper assumes more, a hazard nowhere below the field's.
    field
        Its life in use (λ¹), which must have a finite mean. A unit shipped at time t goes on from
        age t of this life.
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
        if math.isinf(self._marks[0]):
            raise InputError(
                "field must have a finite mean life, since the reward is paid for every unit of "
                f"time that a shipped unit works, but the mean of {self.field!r:.80} is infinite. "
                "Add a way to wear out, with Series([life, wear_out])."
            )
        if self.stressed != self.field:
            _require_harsher(self.stressed, self.field)

    @cached_property
    def _marks(self) -> tuple[float, float]:
        """One number from each life: enough to tell most kinds apart at once."""
        mean = self.field.mean()
        return mean, self.stressed.cumulative_hazard(mean)


def _require_harsher(stressed: Lifetime, field: Lifetime) -> None:
    ages = search_grid([stressed, field]).points
    spared = stressed.sf(ages) - field.sf(ages)
    if spared.max() > _NEGLIGIBLE:
        raise InputError(
            "stressed must be no likelier than field to survive to any age, since the model "
            "assumes that burn-in is at least as harsh as use, but it is likelier at age "
            f"{ages[spared.argmax()]:.3g}. Check that the two are not swapped, or use "
            "field.hazard_scaled(factor) with a factor of 1 or more."
        )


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
        for a, b in zip(one._marks, other._marks, strict=True)
    ):
        return False
    pairs = (one.stressed, other.stressed), (one.field, other.field)
    return all(a == b or _same_hazard(a, b) for a, b in pairs)


def _same_hazard(one: Lifetime, other: Lifetime) -> bool:
    ages = search_grid([one, other]).points
    first, second = one.cumulative_hazard(ages), other.cumulative_hazard(ages)
    return bool(np.allclose(first, second, rtol=_ALIKE, atol=0))
