"""A paper's printed claims, and how each one's status is worked out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum


class Status(StrEnum):
    """How a printed result compares with the computed one."""

    REPRODUCED = "reproduced"
    LAST_DIGIT = "last-digit"
    ERRATUM = "erratum"
    UNEXPLAINED = "unexplained"


@dataclass(frozen=True)
class Erratum:
    """Why a printed result is wrong, and a computation that demonstrates it.

    `explanation` says what is printed, what is right, and what that changes. `demonstration`
    says in a sentence what `check` computes; the check returns whether that holds.
    """

    explanation: str
    demonstration: str
    check: Callable[[], bool]


@dataclass(frozen=True)
class Claim:
    """One printed result.

    `label` says where it is printed and what it is. `printed` is the number as printed, digit
    for digit. For a formula it is a function that evaluates the printed formula on a case of
    ours, which the label names. `compute` gives the right value, from the package.
    """

    label: str
    printed: str | Callable[[], float]
    compute: Callable[[], float]
    erratum: Erratum | None = None


@dataclass(frozen=True)
class Item:
    """A numbered item of a paper, such as "Theorem 1", and its label in the book."""

    name: str
    summary: str
    anchor: str


@dataclass(frozen=True)
class Paper:
    """A paper: its short `key`, how the book names it, its claims and its numbered items."""

    key: str
    name: str
    claims: Sequence[Claim]
    items: Sequence[Item]


@dataclass(frozen=True)
class Result:
    """A claim, recomputed. The two texts are the numbers, rounded for a table."""

    paper: str
    label: str
    printed: float
    computed: float
    status: Status
    printed_text: str
    computed_text: str
    erratum: Erratum | None


# A formula has no printed digits; it agrees if it is within the accuracy of the numerics.
_FORMULA_TOLERANCE = 1e-6


def recompute(paper: Paper) -> list[Result]:
    """Every claim of a paper, with its status."""
    return [_recompute(paper.key, claim) for claim in paper.claims]


def _recompute(paper: str, claim: Claim) -> Result:
    computed = float(claim.compute())
    if isinstance(claim.printed, str):
        digits = Decimal(claim.printed.replace(",", ""))
        decimals = max(-int(digits.as_tuple().exponent), 0)
        printed, status = float(digits), _compare_digits(float(digits), decimals, computed)
        grouping = "," if "," in claim.printed else ""
        # The last bits differ between processors, and must not change the text.
        whole = float(f"{computed:.12g}").is_integer()
        extra = 0 if whole else 1 if decimals > 6 else 2
        texts = claim.printed, f"{computed:{grouping}.{decimals + extra}f}"
    else:
        printed = float(claim.printed())
        agrees = math.isclose(printed, computed, rel_tol=_FORMULA_TOLERANCE)
        status = Status.REPRODUCED if agrees else Status.UNEXPLAINED
        texts = f"{printed:.6g}", f"{computed:.6g}"

    erratum = None if status is Status.REPRODUCED else claim.erratum
    if erratum is not None:
        status = Status.ERRATUM if erratum.check() else Status.UNEXPLAINED
    return Result(paper, claim.label, printed, computed, status, *texts, erratum)


def _compare_digits(printed: float, decimals: int, computed: float) -> Status:
    """Reproduced if rounding or truncating gives the printed digits.

    A last-digit difference is under ten units of the last place, and under 1 part in 10,000 so
    that a short number such as 4.0 cannot pass for 4.9.
    """
    excess = (computed - printed) * math.copysign(10.0**decimals, printed)
    if -0.5 <= excess < 1 - 1e-6:
        return Status.REPRODUCED
    if abs(excess) < 10 and abs(computed - printed) <= 1e-4 * abs(printed):
        return Status.LAST_DIGIT
    return Status.UNEXPLAINED
