"""A burn-in decision, and how it shows itself."""

import html
import textwrap
from dataclasses import dataclass
from functools import cached_property

from burnin.criteria.plan import Plan
from burnin.criteria.reliability_target import ReliabilityTarget
from burnin.criteria.warranty.problem import WarrantyCost
from burnin.fitting.comparison import ModelComparison
from burnin.fitting.result import Fit
from burnin.planning import cautions, wording
from burnin.planning.question import Question
from burnin.planning.uncertainty import Uncertainty

_WIDTH = 79


@dataclass(frozen=True, repr=False, eq=False)
class Decision:
    """What `decide` concludes from a life test. It is immutable, and prints as a short report.

    Attributes
    ----------
    plan : Plan
        The answer if the fit is exactly right. Its time is on the data's clock.
    fit : Fit
    comparison : ModelComparison
        Every model's maximum-likelihood fit, ranked by AIC.
    uncertainty : Uncertainty or None
        How sure the plan is, or None if there was no bootstrap.
    acceleration : float or None
        As given to `decide`.

    Examples
    --------
    >>> import burnin as bi
    >>> chips = bi.load_dataset("meeker")
    >>> decision = bi.decide(chips, 1000, target=0.999, acceleration=20, resamples=0)
    >>> decision.conclusion
    'Burn in for 103.5 hours of use, which is 5.174 hours in the chamber.'
    >>> round(decision.chamber_time, 2), round(decision.scrap_fraction, 4)
    (5.17, 0.0057)
    """

    plan: Plan
    fit: Fit
    comparison: ModelComparison
    uncertainty: Uncertainty | None
    acceleration: float | None
    _plans: dict[str, Plan | None]
    _chosen_by_aic: bool
    _question: Question

    @property
    def problem(self) -> ReliabilityTarget | WarrantyCost:
        """The criterion that `plan` solves, whose `objective` values any other time."""
        return self._question.problem(self.fit.lifetime)

    @property
    def chamber_time(self) -> float:
        """The plan's time divided by the acceleration factor, if there is one."""
        return self.plan.time / (self.acceleration or 1.0)

    @property
    def scrap_fraction(self) -> float:
        """The share of units that fail in the plan's burn-in."""
        return self.fit.lifetime.cdf(self.plan.time)

    @cached_property
    def conclusion(self) -> str:
        """What to do, in a few plain sentences that weigh the plan against its uncertainty."""
        return " ".join(wording.conclusion(self))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Each reason to doubt the answer."""
        return cautions.warnings(self)

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        """What the answer takes for granted."""
        return wording.assumptions(self)

    def __repr__(self) -> str:
        rows = wording.rows(self)
        width = max(len(name) for name, _ in rows) + 2
        parts = [
            _wrapped(self.conclusion),
            "\n".join(_wrapped(text, name.ljust(width)) for name, text in rows),
        ]
        for heading, sentences in (("Warnings", self.warnings), ("Assumptions", self.assumptions)):
            if sentences:
                parts.append("\n".join([heading, *(_wrapped(one, "- ") for one in sentences)]))
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        cell = 'style="text-align: left; padding: 0.2em 0.5em"'
        rows = "".join(
            f"<tr><th {cell}>{html.escape(name)}</th><td {cell}>{html.escape(text)}</td></tr>"
            for name, text in wording.rows(self)
        )
        lists = "".join(
            f"<p><strong>{heading}</strong></p>"
            f"<ul>{''.join(f'<li>{html.escape(one)}</li>' for one in sentences)}</ul>"
            for heading, sentences in (
                ("Warnings", self.warnings),
                ("Assumptions", self.assumptions),
            )
            if sentences
        )
        return (
            f"<div><p><strong>{html.escape(self.conclusion)}</strong></p>"
            f'<table class="dataframe" style="margin-bottom: 1em"><tbody>{rows}</tbody></table>'
            f"{lists}</div>"
        )


def _wrapped(text: str, lead: str = "") -> str:
    indent = " " * len(lead)
    return textwrap.fill(
        text, _WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False
    )
