"""The stored results of the simulation study in `burnin.planning.study`."""

import json
import math
from dataclasses import dataclass
from functools import cache
from importlib import resources

from burnin.fitting.result import Fit

CONFIDENCE = 0.95

COVERED, TOO_LOW, TOO_HIGH, NO_ANSWER, NOT_RUN = "=", "<", ">", "?", "."
"""A trial's outcomes. `NO_ANSWER` claims nothing: an interval from 0 to infinity, or no time."""

_SETTINGS = {
    "complete": "a Weibull",
    "censored": "a censored Weibull",
    "limited": "a limited-failure life",
    "chosen": "the model chosen by AIC",
    "wrong": "the wrong model",
}


@dataclass(frozen=True)
class Coverage:
    """How one statement fared, from one letter for each trial."""

    outcomes: str

    @property
    def trials(self) -> int:
        """How many trials had a fit."""
        return len(self.outcomes) - self.outcomes.count(NOT_RUN)

    def rate(self, outcome: str) -> float:
        """The share of those trials that had this outcome."""
        return self.outcomes.count(outcome) / self.trials

    @property
    def share(self) -> float:
        """The share of them in which nothing false was claimed."""
        return self.rate(COVERED) + self.rate(NO_ANSWER)

    @property
    def error(self) -> float:
        """The Monte Carlo standard error of `share`, kept above 0 as by Agresti and Coull."""
        padded = (self.share * self.trials + 2) / (self.trials + 4)
        return math.sqrt(padded * (1 - padded) / (self.trials + 4))

    @property
    def falls_short(self) -> bool:
        """Whether `share` is below the nominal level, by a one-sided test at about 5%."""
        noise = math.sqrt(CONFIDENCE * (1 - CONFIDENCE) / self.trials)
        return self.share < CONFIDENCE - 1.645 * noise


@dataclass(frozen=True)
class Results:
    """One case of the study. `failures` is the mean number in a test."""

    setting: str
    units: int
    failures: float
    coverage: dict[str, Coverage]

    @property
    def description(self) -> str:
        """The case in a few words."""
        return f"{_SETTINGS[self.setting]}, {self.units:,} units, {self.failures:,.0f} failures"


@cache
def stored_results() -> dict[str, Results]:
    """Every case, under a name such as ``"censored/100"``.

    Examples
    --------
    >>> stored_results()["limited/4000"].description
    'a limited-failure life, 4,000 units, 28 failures'
    """
    text = (resources.files("burnin.planning") / "coverage.json").read_text(encoding="utf-8")
    return {
        f"{case['setting']}/{case['units']}": Results(
            case["setting"],
            case["units"],
            case["failures"],
            {name: Coverage(letters) for name, letters in case["outcomes"].items()},
        )
        for case in json.loads(text)
    }


def nearest_results(fit: Fit, *, chosen: bool) -> list[Results]:
    """The case most like this fit, and the one that measures choosing by AIC if that was done."""
    if fit.model in ("limited-failure", "weibull-mixture"):
        setting = "limited"
    else:
        setting = "censored" if fit.data.survivors else "complete"
    cases = stored_results().values()
    nearest = min(
        (case for case in cases if case.setting == setting),
        key=lambda case: abs(math.log(case.failures / fit.data.failures)),
    )
    return [nearest, *(case for case in cases if chosen and case.setting == "chosen")]
