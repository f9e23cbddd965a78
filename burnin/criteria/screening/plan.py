"""The answer to either screening problem."""

import math
from dataclasses import dataclass

from burnin.criteria.plan import Plan


@dataclass(frozen=True, repr=False)
class ScreeningPlan(Plan):
    """A `Plan` that also says which units to scrap.

    Attributes
    ----------
    max_failures
        A unit ships if it failed no more often than this in burn-in (n in the paper). It is an
        int, or ``math.inf`` if every unit ships.

    Examples
    --------
    >>> import burnin as bi
    >>> problem = bi.ScreeningRisk(bi.Exponential(1), bi.Exponential(5), 1, weights=(0.8, 0.2))
    >>> problem.solve().max_failures
    3
    """

    max_failures: int | float

    def _rows(self) -> list[tuple[str, str]]:
        rows = super()._rows()
        allowed = "any number" if self.max_failures == math.inf else f"{self.max_failures:,}"
        return [*rows[:2], ("Failures allowed", allowed), *rows[2:]]
