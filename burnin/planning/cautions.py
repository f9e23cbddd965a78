"""The reasons to doubt a decision, each as a plain sentence or two."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from burnin.criteria.plan import Plan, Verdict
from burnin.criteria.warranty.terms import Costs
from burnin.lifetimes.families import Weibull
from burnin.planning.coverage import nearest_results
from burnin.planning.numerals import amount, duration, percent
from burnin.planning.resampling import first_failure, last_age

if TYPE_CHECKING:
    from burnin.planning.decision import Decision

_NEARLY_AS_GOOD = 2 + 1e-6  # in AIC; a model with one idle parameter is exactly 2 behind
_OTHER_TIME = 2.0
_FAILURES_PER_PARAMETER = 5
_HEAVY_SCRAP = 0.25
_RESAMPLES_IN_A_TAIL = 2


def warnings(decision: Decision) -> tuple[str, ...]:
    """Every warning that applies."""
    checks = (
        _other_models,
        _the_fit,
        _past_the_data,
        _before_the_data,
        _outlasting,
        _scrap,
        _mild_chamber,
        _bootstrap,
    )
    return tuple(sentence for check in checks for sentence in check(decision))


def _other_models(decision: Decision) -> Iterator[str]:
    fit, comparison = decision.fit, decision.comparison
    own = next(one.aic for one in comparison.fits if one.model == fit.model)
    best, unit = comparison.best, fit.data.unit
    beaten = best.aic < own - _NEARLY_AS_GOOD
    if beaten:
        yield (
            f"The {best.model} model fits better, by {own - best.aic:.1f} in AIC. By it, "
            f"{_advice(decision._plans[best.model], unit)}."
        )
    for one in comparison.fits:
        plan = decision._plans[one.model]
        near = one.aic <= min(own, best.aic) + _NEARLY_AS_GOOD and not one.at_shape_cap
        near = near or one.model == fit.model
        if not near or (beaten and one is best) or _agree(plan, decision.plan):
            continue
        kind = "time" if plan and plan.verdict is decision.plan.verdict else "verdict"
        if one.model == fit.model:
            yield f"Maximum likelihood gives another {kind}: {_advice(plan, unit)}."
        else:
            quality = "better" if one.aic < own else "nearly as well"
            yield (
                f"The {one.model} model fits {quality} (AIC {one.aic - own:+.1f}) and gives "
                f"another {kind}: {_advice(plan, unit)}."
            )


def _agree(other: Plan | None, plan: Plan) -> bool:
    if other is None or other.verdict is not plan.verdict:
        return False
    close = plan.time / _OTHER_TIME <= other.time <= plan.time * _OTHER_TIME
    return close or plan.verdict is Verdict.UNREACHABLE


def _advice(plan: Plan | None, unit: str | None) -> str:
    if plan is None:
        return "the warranty's cost cannot be computed"
    return {
        Verdict.BURN_IN: (
            f"burn-in should last {duration(plan.time, unit)}, which "
            f"{percent(plan.pass_fraction)} of units survive"
        ),
        Verdict.NONE: "no burn-in is called for",
        Verdict.FOREVER: "a longer burn-in is always cheaper",
        Verdict.UNREACHABLE: "no burn-in reaches the target",
    }[plan.verdict]


def _the_fit(decision: Decision) -> Iterator[str]:
    fit = decision.fit
    yield from fit.notes
    if fit.model == "exponential":
        yield (
            "An exponential life has no early failures, so this model rules out any gain from "
            "burn-in by assumption. Name the weibull model to see what gain the data allow."
        )
    count, failures = len(fit.parameters), fit.data.failures
    if failures < _FAILURES_PER_PARAMETER * count:
        yield (
            f"The fit takes {count} parameter{'s' * (count > 1)} from only {failures} "
            f"failure{'s' * (failures > 1)}, so it may be following chance."
        )


def _past_the_data(decision: Decision) -> Iterator[str]:
    data, mission, spread = decision.fit.data, decision._question.mission, decision.uncertainty
    last, time = last_age(data), decision.plan.time
    ends = f"but the data end at {duration(last, data.unit)}"
    unseen = "The model cannot know of wear-out or other failures after that."
    if time == math.inf:
        yield f"The answer extrapolates to a burn-in without end, {ends}. {unseen}"
    elif time + mission > last:
        age = duration(time + mission, data.unit)
        yield f"The answer extrapolates: a mission ends at age {age}, {ends}. {unseen}"
    elif spread and spread.confident_time and spread.confident_time + mission > last:
        age = duration(spread.confident_time + mission, data.unit)
        yield (
            f"The time to be {percent(spread.confidence)} sure extrapolates: a mission then ends "
            f"at age {age}, {ends}. {unseen}"
        )


def _before_the_data(decision: Decision) -> Iterator[str]:
    data, time, question = decision.fit.data, decision.plan.time, decision._question
    first, entry = first_failure(data), float(data.entry[data.counts > 0].min())
    unseen = f"no failure was seen before {duration(first, data.unit)}"
    if time < entry:
        yield (
            f"The answer extrapolates back to age {amount(time)}, but no unit was watched before "
            f"{duration(entry, data.unit)}. Early failures would have gone unrecorded."
        )
    elif 0 < time < first:
        yield (
            f"The answer extrapolates to young ages: {unseen}, yet by the fit "
            f"{percent(decision.scrap_fraction)} fail within the burn-in."
        )
    elif time == 0 and question.mission < first:
        yield (
            f"The answer extrapolates to young ages: {unseen}, so the risk within the mission "
            "comes from the model's shape alone."
        )


def _outlasting(decision: Decision) -> Iterator[str]:
    """A mixture's flatter component outlives the other, so its hazard always falls in the end."""
    fit, time = decision.fit, decision.plan.time
    if fit.model != "weibull-mixture" or time == 0:
        return
    values = fit.parameters
    weak = Weibull(values["weak_shape"], values["weak_scale"])
    strong = Weibull(values["strong_shape"], values["strong_scale"])
    if time == math.inf:
        outlasts = weak.shape < strong.shape
    else:
        outlasts = weak.cumulative_hazard(time) < strong.cumulative_hazard(time)
    # A steep weak component is also the safer at first, before either kind has begun to fail.
    if outlasts and strong.cdf(time) > 0.5:
        yield (
            "This burn-in wears out the strong units and ships the few weak ones that outlast "
            "them. It rests on the far tail of the mixture's weak component, so do not act on it."
        )


def _mild_chamber(decision: Decision) -> Iterator[str]:
    if decision.acceleration and decision.acceleration < 1:
        yield (
            f"The acceleration factor is {amount(decision.acceleration)}, so the chamber is milder "
            "than use. Check that the factor or the temperatures are the right way round."
        )


def _scrap(decision: Decision) -> Iterator[str]:
    if decision.plan.verdict is Verdict.BURN_IN and decision.scrap_fraction > _HEAVY_SCRAP:
        yield (
            f"This burn-in scraps {percent(decision.scrap_fraction)} of the units. Removing the "
            "cause of the early failures may be cheaper."
        )


def _bootstrap(decision: Decision) -> Iterator[str]:
    spread = decision.uncertainty
    if spread is None:
        yield "There was no bootstrap, so nothing here says how sure the answer is."
        return
    if spread.failed_refits:
        yield (
            f"{spread.failed_refits:,} of {spread.resamples:,} resamples had no fit, as happens "
            "when too few units fail. Each counts against burn-in and widens the intervals."
        )
    needed = math.ceil(round(_RESAMPLES_IN_A_TAIL * 2 / (1 - spread.confidence), 6))
    if spread.resamples < needed:
        yield (
            f"The resamples are too few for {percent(spread.confidence)} confidence, so the "
            f"intervals are too narrow. Use at least {needed:,}."
        )
    yield from _shortfalls(decision)


def _shortfalls(decision: Decision) -> Iterator[str]:
    costed = isinstance(decision._question.goal, Costs)
    statements = {"cheapest_time" if costed else "time": "interval for the time held the truth"}
    if not costed:
        statements["confident_time"] = "time to be sure was long enough"
    for results in nearest_results(decision.fit, chosen=decision._chosen_by_aic):
        short = [
            f"the 95% {claim} in {results.coverage[name].share:.0%}"
            for name, claim in statements.items()
            if results.coverage[name].falls_short
        ]
        if short:
            yield (
                f"The confidence may be too high. In the nearest simulated tests "
                f"({results.description}), {' and '.join(short)} of trials."
            )
