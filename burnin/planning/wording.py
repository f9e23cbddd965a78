"""A decision in words: the conclusion, the figures and the assumptions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from burnin.criteria.plan import Verdict
from burnin.criteria.warranty.terms import Costs
from burnin.fitting.models import MODELS
from burnin.fitting.result import METHODS
from burnin.planning.numerals import amount, duration, percent, reliability
from burnin.planning.resampling import last_age
from burnin.planning.uncertainty import Uncertainty, search_times

if TYPE_CHECKING:
    from burnin.planning.decision import Decision


def conclusion(decision: Decision) -> Iterator[str]:
    """What to do, and then why."""
    plan, spread, goal = decision.plan, decision.uncertainty, decision._question.goal
    doubted = spread is not None and not spread.shows_benefit
    length, last = _length(decision, plan.time), last_age(decision.fit.data)
    # Where only a margin of safety calls for burn-in, the choice is the engineer's.
    margin = spread is not None and spread.shows_benefit and spread.confident_time
    if plan.time == 0 and not margin:
        yield "Do not burn in."
    elif plan.verdict is Verdict.BURN_IN and not doubted and plan.time <= last:
        yield f"Burn in for {length}."
    if doubted:
        yield "The data do not show that burn-in helps."

    if plan.verdict is Verdict.FOREVER:
        yield (
            "By the fit, a longer burn-in is always cheaper, because time on test costs nothing. "
            "Give a cost per unit of time to get a length."
        )
    elif plan.verdict is Verdict.UNREACHABLE:
        yield f"By the fit, no burn-in reaches the target: {_best_possible(decision)}."
    elif plan.verdict is Verdict.BURN_IN and plan.time > last:
        yield (
            f"The fit calls for {length}, scrapping {percent(decision.scrap_fraction)}. That is "
            "longer than any unit was tested, so the data cannot support it."
        )
    elif plan.verdict is Verdict.BURN_IN and doubted:
        yield f"The fit calls for {length}, but that may be chance: test more units first."
    elif plan.verdict is Verdict.NONE and isinstance(goal, Costs):
        yield "By the fit, burn-in would cost more than it saves."
    elif plan.verdict is Verdict.NONE:
        yield f"By the fit, new units already meet the target{_effect(decision)}."

    if spread is None or isinstance(goal, Costs) or plan.verdict is Verdict.UNREACHABLE:
        return
    sure = f"{percent(spread.confidence)} sure"
    if spread.confident_time is None:
        yield f"No length of burn-in makes the target {sure}."
    elif spread.confident_time and doubted and plan.time == 0:
        yield f"More data are needed to be {sure} that they meet it."
    elif spread.confident_time > last:
        yield f"No burn-in as short as the test makes the target {sure}."
    elif spread.confident_time > plan.time and not doubted:
        yield f"To be {sure} of the target, burn in for {_length(decision, spread.confident_time)}."


def rows(decision: Decision) -> list[tuple[str, str]]:
    """The figures, each with its name."""
    plan, fit, unit = decision.plan, decision.fit, decision.fit.data.unit
    costed = isinstance(decision._question.goal, Costs)
    best = ", at best" if plan.verdict is Verdict.UNREACHABLE else ""
    found = [("Verdict of the fit", str(plan.verdict))]
    found.append((f"Burn-in time{best}", duration(plan.time, unit)))
    if decision.acceleration:
        factor = f" (acceleration factor {amount(decision.acceleration)})"
        found.append(("Chamber time", duration(decision.chamber_time, unit) + factor))
    value = _value(decision, plan.value)
    if plan.time:
        value += f", against {_value(decision, plan.baseline)} with no burn-in"
    found.append(("Share scrapped", percent(decision.scrap_fraction)))
    found.append(("Cost per unit sold" if costed else "Mission reliability", value))
    if decision.uncertainty is not None:
        found += _uncertainty_rows(decision, decision.uncertainty, costed)
    estimates = ", ".join(
        f"{name.replace('_', ' ')} {amount(number)}" for name, number in fit.parameters.items()
    )
    how = "chosen by AIC" if decision._chosen_by_aic else f"by {METHODS[fit.method]}"
    return [
        *found,
        ("Model", f"{MODELS[fit.model].title}, {how}: {estimates}"),
        ("Data", str(fit.data)),
    ]


def assumptions(decision: Decision) -> tuple[str, ...]:
    """What the answer takes for granted."""
    goal, unit = decision._question.goal, decision.fit.data.unit
    mission = duration(decision._question.mission, unit)
    if isinstance(goal, Costs):
        running = goal.per_time * (decision.acceleration or 1.0)
        found = [
            f"A unit costs {amount(goal.major)} to make, {amount(goal.setup)} to put on test and "
            f"{amount(running)} for each unit of time in the chamber.",
            f"A failure within {mission} of the sale costs {amount(goal.field)} plus a new unit, "
            "whose warranty starts afresh (a renewing warranty).",
        ]
    else:
        found = [f"A shipped unit must last {mission}, with probability {goal:.15g}."]
    ageing = "ages a unit just as use does"
    if decision.acceleration:
        ageing = f"ages every failure mode {amount(decision.acceleration)} times as fast"
    found += [
        f"The data's times are at use conditions, and burn-in {ageing}.",
        "Future units are like those tested, and each that fails in burn-in is scrapped.",
    ]
    if decision.uncertainty is not None:
        source = (
            "simulates the test again, with the same censoring"
            if decision.uncertainty._simulated
            else "redraws the tested units, each with its own censoring"
        )
        shares = decision.uncertainty.resamples_by_model
        models = "It takes the choice of model as right."
        if len(shares) > 1:
            listed = ", ".join(f"{model} {count:,}" for model, count in shares.items())
            models = f"Its resamples are shared among the models by AIC: {listed}."
        found.append(f"The bootstrap {source}. {models}")
    return tuple(found)


def _uncertainty_rows(
    decision: Decision, spread: Uncertainty, costed: bool
) -> Iterator[tuple[str, str]]:
    level, unit = percent(spread.confidence), decision.fit.data.unit
    lower, upper = spread.time_interval
    if lower == math.inf:
        times = "without end" if costed else "no time meets the target"
    elif upper == math.inf:
        times = f"from {duration(lower, unit)}, with no upper limit"
    else:
        times = f"{amount(lower)} to {duration(upper, unit)}"
    yield f"Time, {level} interval", times
    if decision.plan.time < math.inf:
        values = " to ".join(_value(decision, end) for end in spread.value_interval)
        yield f"{'Cost' if costed else 'Reliability'}, {level} interval", values
    if not costed:
        sure = "no time is enough"
        if spread.confident_time is not None:
            sure = _length(decision, spread.confident_time)
            if spread.confident_time:
                sure += f", scrapping {percent(decision.fit.lifetime.cdf(spread.confident_time))}"
        yield f"Time to be {level} sure", sure
    yield (
        "Burn-in pays in" if costed else "Burn-in helps in",
        f"{percent(spread.helps_share)} of {spread.resamples:,} resamples "
        f"(failed refits: {spread.failed_refits:,})",
    )


def _length(decision: Decision, time: float) -> str:
    unit = decision.fit.data.unit
    if not decision.acceleration or not time:
        return duration(time, unit)
    chamber = duration(time / decision.acceleration, unit)
    return f"{duration(time, unit)} of use, which is {chamber} in the chamber"


def _value(decision: Decision, value: float) -> str:
    if isinstance(decision._question.goal, Costs):
        return amount(value) if value < math.inf else "no limit"
    return f"{reliability(value):.15g}"


def _best_possible(decision: Decision) -> str:
    plan = decision.plan
    value = _value(decision, plan.value)
    if plan.time == 0:
        return f"a new unit, at {value}, is as good as any"
    if plan.time < math.inf:
        return f"reliability peaks at {value}, after {_length(decision, plan.time)}"
    return f"reliability creeps up towards {value}, too slowly or not far enough"


def _effect(decision: Decision) -> str:
    """What a burn-in that is not needed would do, if it is no longer than the test."""
    question, fit = decision._question, decision.fit
    times = search_times(question, fit, 0.0)
    losses = question.loss(fit.lifetime, times[times <= last_age(fit.data)])
    if np.allclose(losses, losses[0], rtol=1e-9, atol=0):
        return ", and burn-in would change nothing"
    if losses.min() < losses[0] * (1 - 1e-9):
        return ", though burn-in could raise their reliability further"
    return ", and burn-in would do harm"
