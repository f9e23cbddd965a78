"""The simulation study of how often the intervals hold the truth.

``python -m burnin.planning.study burnin/planning/coverage.json`` repeats it, in about ten
minutes of processor time. Run it after any change to the fitters or the bootstrap. Each trial has
its own seed, so any one can be repeated alone.
"""

import argparse
import json
import math
import zlib
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from burnin.criteria.warranty.terms import Costs
from burnin.data.life_data import LifeData
from burnin.errors import BurninError
from burnin.fitting.comparison import compare_models
from burnin.fitting.estimate import fit
from burnin.lifetimes.base import Lifetime
from burnin.lifetimes.combinators import LimitedFailure
from burnin.lifetimes.families import Weibull
from burnin.planning.bootstrap import draw_refits, share_out
from burnin.planning.coverage import CONFIDENCE, COVERED, NO_ANSWER, NOT_RUN, TOO_HIGH, TOO_LOW
from burnin.planning.question import Question
from burnin.planning.uncertainty import assess

RESAMPLES = 119
"""Fewer than the default, for speed. With 119, tails of 2.5% and 5% fall exactly on a resample."""

_COSTS = Costs(major=1, setup=0.01, per_time=0.001, field=100)


@dataclass(frozen=True)
class Case:
    """A population, the test that it is put to, and the model that is fitted (None for AIC's)."""

    setting: str
    units: int
    trials: int
    life: Lifetime
    stop: float
    model: str | None
    mission: float
    cut: float
    """The factor by which the target asks burn-in to divide the mission's cumulative hazard."""
    truth: dict[str, float]

    @property
    def name(self) -> str:
        """The case's key in the results."""
        return f"{self.setting}/{self.units}"

    @property
    def target(self) -> Question:
        """The reliability target."""
        allowed = self.life.cumulative_hazard(self.mission) / self.cut
        return Question(self.mission, math.exp(-allowed))

    def sample(self, generator: np.random.Generator) -> LifeData:
        """One life test. It shares no code with the bootstrap that it checks."""
        lives = self.life.rvs(self.units, generator)
        failures = lives[lives <= self.stop]
        if failures.size == self.units:
            return LifeData(failures)
        counts = np.append(np.ones(failures.size), self.units - failures.size)
        times = np.append(failures, self.stop)
        return LifeData(times, np.arange(times.size) < failures.size, counts)


def _weibull(setting: str, units: int, trials: int, stop: float, model: str | None) -> Case:
    truth = {"shape": 0.5, "scale": 1000.0}
    return Case(
        setting, units, trials, Weibull(**truth), stop, model, 10, 3, truth if model else {}
    )


def _limited(setting: str, units: int, trials: int, fraction: float, model: str) -> Case:
    truth = {"shape": 0.5, "scale": 28.0, "fraction": fraction}
    life = LimitedFailure(Weibull(truth["shape"], truth["scale"]), fraction)
    known = {} if model == "weibull" else truth
    return Case(setting, units, trials, life, 1370, model, 1000, 10, known)


CASES = {
    case.name: case
    for case in (
        _weibull("complete", 10, 250, math.inf, "weibull"),
        _weibull("complete", 100, 150, math.inf, "weibull"),
        _weibull("complete", 4000, 120, math.inf, "weibull"),
        _weibull("censored", 10, 200, 250, "weibull"),
        _weibull("censored", 100, 150, 250, "weibull"),
        _weibull("censored", 4000, 120, 250, "weibull"),
        _limited("limited", 10, 80, 0.4, "limited-failure"),
        _limited("limited", 100, 100, 0.1, "limited-failure"),
        _limited("limited", 4000, 120, 0.007, "limited-failure"),
        _weibull("chosen", 100, 80, 250, None),
        _limited("wrong", 4000, 80, 0.007, "weibull"),
    )
}


def trial(case: Case, number: int) -> dict[str, str]:
    """Simulate one life test, analyse it, and give each statement's outcome.

    The result is empty if the test has no fit, as when nothing failed.
    """
    generator = np.random.default_rng([zlib.crc32(case.name.encode()), number])
    data = case.sample(generator)
    try:
        if case.model is None:
            shares = share_out(compare_models(data), RESAMPLES)
        else:
            shares = {fit(data, case.model): RESAMPLES}
        fitted = next(iter(shares))
        limits = {name: fitted.interval(name, CONFIDENCE) for name in case.truth}
    except BurninError:
        return {}
    outcomes = {name: _judge(limits[name], value) for name, value in case.truth.items()}
    refits = draw_refits(shares, generator)

    target = case.target
    truth = target.problem(case.life).solve().time
    time = target.problem(fitted.lifetime).solve().time
    outcomes["estimate"] = COVERED if time >= truth else TOO_LOW
    for prefix, corrected in (("", True), ("percentile_", False)):
        found = assess(target, time, refits, CONFIDENCE, corrected=corrected)
        outcomes[prefix + "time"] = _judge(found.time_interval, truth)
        # Every true hazard here falls, so any time past the true one meets the target.
        sure = found.confident_time
        outcome = NO_ANSWER if sure is None else COVERED if sure >= truth else TOO_LOW
        outcomes[prefix + "confident_time"] = outcome

    costs = Question(case.mission, _COSTS)
    try:
        time = costs.problem(fitted.lifetime).solve().time
    except BurninError:
        return outcomes
    interval = assess(costs, time, refits, CONFIDENCE).time_interval
    return outcomes | {"cheapest_time": _judge(interval, costs.problem(case.life).solve().time)}


def _judge(interval: tuple[float, float], truth: float) -> str:
    lower, upper = interval
    if (lower, upper) == (0, math.inf):
        return NO_ANSWER
    return TOO_LOW if upper < truth else TOO_HIGH if lower > truth else COVERED


def record(case: Case, trials: list[dict[str, str]]) -> dict[str, object]:
    """A case's results, with one letter for each trial of each statement."""
    statements = dict.fromkeys(name for outcomes in trials for name in outcomes)
    return {
        "setting": case.setting,
        "units": case.units,
        "failures": round(case.units * case.life.cdf(case.stop), 1),
        "outcomes": {
            name: "".join(outcomes.get(name, NOT_RUN) for outcomes in trials) for name in statements
        },
    }


def main(arguments: list[str] | None = None) -> None:
    """Run every case on all the processor's cores, and write the results."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", type=Path, help="the JSON file to write")
    parser.add_argument("--trials", type=int, help="the trials of each case, for a quick look")
    options = parser.parse_args(arguments)
    with ProcessPoolExecutor() as pool:
        results = [
            record(case, list(pool.map(partial(trial, case), range(options.trials or case.trials))))
            for case in CASES.values()
        ]
    options.output.write_text(json.dumps(results, indent=1) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
