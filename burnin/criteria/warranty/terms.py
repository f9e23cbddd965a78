"""What things cost, and what each warranty promises."""

from dataclasses import dataclass, fields
from typing import TypeAlias

from burnin import _checks
from burnin.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Costs:
    """The prices in a `WarrantyCost` problem, in any one currency. Each is 0 unless given.

    Parameters
    ----------
    major, minor
        Making one major item and one minor item (c01 and c02 in the paper).
    setup
        Putting one item on test (c1).
    per_time
        Running one item on test for one unit of time (c2).
    repair
        One minimal repair of the minor item, on test or in the field (c3).
    field
        The extra cost of a repair or replacement at the customer's (c4). It comes on top of the
        repair or the new item, so a field failure is never the cheaper kind.

    Examples
    --------
    >>> import burnin as bi
    >>> bi.Costs(major=100, per_time=10, field=80)
    Costs(major=100.0, minor=0.0, setup=0.0, per_time=10.0, repair=0.0, field=80.0)
    """

    major: float = 0.0
    minor: float = 0.0
    setup: float = 0.0
    per_time: float = 0.0
    repair: float = 0.0
    field: float = 0.0

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            cost = _checks.non_negative(f"The cost {name}", getattr(self, name))
            object.__setattr__(self, name, cost)


@dataclass(frozen=True)
class _Cover:
    period: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "period", _checks.positive("period", self.period))


@dataclass(frozen=True)
class NonRenewing(_Cover):
    """Every failure is put right free of charge until `period` (T in the paper) after the sale.

    A failed major item is replaced by one that has had the same burn-in.

    Examples
    --------
    >>> import burnin as bi
    >>> costs = bi.Costs(major=100, field=80)
    >>> problem = bi.WarrantyCost(bi.Exponential(0.25), None, costs, bi.NonRenewing(2))
    >>> round(problem.warranty_cost(0), 4)  # half a replacement, at 180
    90.0
    """


@dataclass(frozen=True)
class Renewing(_Cover):
    """As `NonRenewing`, but each replacement major item has a whole `period` of its own.

    The minor item's cover still ends `period` after the sale.

    Examples
    --------
    >>> import burnin as bi
    >>> costs = bi.Costs(major=100, field=80)
    >>> problem = bi.WarrantyCost(bi.Exponential(0.25), None, costs, bi.Renewing(2))
    >>> round(problem.warranty_cost(0), 4)  # exp(0.5) - 1 replacements, at 180
    116.7698
    """


@dataclass(frozen=True)
class Rebate(_Cover):
    """A major failure within `period` ends the warranty with a refund, equation (21).

    A failure at time t after the sale brings ``fraction * price * (1 - proration * t / period)``.
    Until then the minor item is repaired free of charge. `Costs.field` is paid on those repairs,
    but not on the refund.

    Parameters
    ----------
    period
        The length of the warranty (T in the paper).
    price
        The sale price (cp).
    fraction
        The share of the price refunded for a failure on the first day (alpha), above 0.
    proration
        The share of that refund which has run out by the last day (rho): 0 for a full refund.
    salvage
        What the returned product is worth to its maker (p1), at most `price`.

    Examples
    --------
    >>> import burnin as bi
    >>> full_refund = bi.Rebate(2, price=400, proration=0)
    >>> problem = bi.WarrantyCost(bi.Exponential(0.25), None, bi.Costs(), full_refund)
    >>> round(problem.warranty_cost(0), 4)  # 400 (1 - exp(-0.5))
    157.3877
    """

    price: float
    fraction: float = 1.0
    proration: float = 1.0
    salvage: float = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("price", "salvage"):
            object.__setattr__(self, name, _checks.non_negative(name, getattr(self, name)))
        for name in ("fraction", "proration"):
            object.__setattr__(self, name, _checks.probability(name, getattr(self, name)))
        if self.fraction == 0:
            raise InputError(
                "fraction must be above 0, since a rebate refunds some of the price, but it is 0."
            )
        if self.salvage > self.price:
            raise InputError(
                f"salvage must be at most the price, {self.price:.12g}, but it is "
                f"{self.salvage:.12g}: a failed product cannot be worth more than a new one."
            )


Warranty: TypeAlias = NonRenewing | Renewing | Rebate
