"""What solving a criterion gives."""

import math
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    """Whether to burn in. Each member equals its string.

    Examples
    --------
    >>> import burnin as bi
    >>> [str(verdict) for verdict in bi.Verdict]
    ['burn-in', 'none', 'forever', 'unreachable']
    """

    BURN_IN = "burn-in"
    """Burn in for the plan's time."""
    NONE = "none"
    """Ship with no burn-in."""
    FOREVER = "forever"
    """The objective never stops improving, so the criterion sets no time."""
    UNREACHABLE = "unreachable"
    """No time meets the target. The plan's time and value are the best that can be had."""


@dataclass(frozen=True, repr=False)
class Plan:
    """The answer to a burn-in problem.

    Attributes
    ----------
    verdict
        Whether to burn in.
    time
        The burn-in time: 0 for none, and ``math.inf`` for ever.
    value
        The objective at `time`, or its limit at infinity.
    baseline
        The objective with no burn-in.
    pass_fraction
        The share of units that come through burn-in and ship.
    reason
        The verdict in one plain sentence.
    measure
        What `value` and `baseline` measure.

    Examples
    --------
    >>> import burnin as bi
    >>> bi.ReliabilityTarget(bi.Weibull(0.5, 1000), mission=10, target=0.95).solve()
    Verdict                   burn-in
    Burn-in time              5.15983
    Mission reliability       0.95
    The same with no burn-in  0.904837
    Share that ships          0.930687
    A burn-in of 5.15983 is the shortest that raises mission reliability to 0.95.
    """

    verdict: Verdict
    time: float
    value: float
    baseline: float
    pass_fraction: float
    reason: str
    measure: str

    def _rows(self) -> list[tuple[str, str]]:
        """The lines of the printed form; a subclass adds its own."""
        return [
            ("Verdict", str(self.verdict)),
            ("Burn-in time", f"{self.time:.6g}"),
            (self.measure[:1].upper() + self.measure[1:], f"{self.value:.6g}"),
            ("The same with no burn-in", f"{self.baseline:.6g}"),
            ("Share that ships", f"{self.pass_fraction:.6g}"),
        ]

    def __repr__(self) -> str:
        rows = self._rows()
        width = max(len(name) for name, _ in rows)
        return "\n".join([*(f"{name:<{width}}  {text}" for name, text in rows), self.reason])

    def _repr_markdown_(self) -> str:
        head, *body = (f"| {name} | {text} |" for name, text in self._rows())
        return "\n".join([head, "|:--|--:|", *body, "", self.reason])


def verdict_at(time: float) -> Verdict:
    """The verdict that an optimum at `time` stands for."""
    return Verdict.NONE if time == 0 else Verdict.FOREVER if time == math.inf else Verdict.BURN_IN
