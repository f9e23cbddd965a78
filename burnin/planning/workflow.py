"""Data, then a model, then a plan, then its uncertainty."""

from burnin import _checks
from burnin._arrays import Seed
from burnin.criteria.plan import Plan
from burnin.criteria.warranty.terms import Costs
from burnin.data.life_data import LifeData
from burnin.errors import BurninError, InputError
from burnin.fitting.comparison import ModelComparison, compare_models
from burnin.fitting.estimate import fit
from burnin.planning.bootstrap import Progress, draw_refits, share_out
from burnin.planning.decision import Decision
from burnin.planning.question import Question
from burnin.planning.uncertainty import assess

RESAMPLES = 1000
# Every resample keeps a curve of up to 500 points.
_MOST_RESAMPLES = 100_000


def decide(
    data: LifeData,
    mission: float,
    *,
    target: float | None = None,
    costs: Costs | None = None,
    model: str | None = None,
    method: str = "mle",
    acceleration: float | None = None,
    confidence: float = 0.95,
    resamples: int = RESAMPLES,
    rng: Seed = 0,
    progress: Progress | None = None,
) -> Decision:
    """Decide from a life test whether to burn in, for how long, and how sure that is.

    Parameters
    ----------
    data : LifeData
        The test. Its times are taken to be at use conditions.
    mission : float
        How long a shipped unit must work, in the data's unit of time.
    target : float, optional
        The mission reliability wanted. The plan is the shortest burn-in that reaches it.
    costs : Costs, optional
        In place of `target`: the plan is then the cheapest burn-in. `major` is the cost of a unit,
        `setup` that of putting it on test, `per_time` that of a unit of time in the chamber, and
        `field` the extra cost of a failure within the mission. Such a unit is replaced, and the
        replacement has a whole mission of its own (a `Renewing` warranty).
    model, method : str, optional
        As for `fit`. With no model it is the best by AIC, and its close rivals share in the
        bootstrap. For a method other than ``"mle"`` the default is a Weibull.
    acceleration : float, optional
        How many units of time in use one in the chamber is worth: see `arrhenius`.
    confidence : float
        The level of the intervals and of the time that surely meets the target, from 0.5 up to 1.
    resamples : int
        The size of the bootstrap, at most 100,000. With 0 there is none.
    rng : int, numpy.random.Generator or None
        The bootstrap's seed. By default the same data always give the same answer.
    progress : callable, optional
        Called as ``progress(done, total)`` after each resample.

    Returns
    -------
    Decision

    Raises
    ------
    InputError
        If an argument is wrong or the data have no fit, as when nothing failed.

    Examples
    --------
    >>> import burnin as bi
    >>> chips = bi.load_dataset("meeker")
    >>> decision = bi.decide(chips, mission=1000, target=0.999, resamples=100)
    >>> decision.fit.model, round(decision.plan.time, 1), decision.uncertainty.helps_share
    ('limited-failure', 103.5, 1.0)

    Ten failures say much less:

    >>> springs = bi.load_dataset("springs")
    >>> bi.decide(springs, 65_000, target=0.9, model="weibull", resamples=100).conclusion
    'Do not burn in. The data do not show that burn-in helps. ...'
    """
    factor = None if acceleration is None else _checks.positive("acceleration", acceleration)
    question = Question.checked(mission, target, costs, factor or 1.0)
    confidence = _checks.number("confidence", confidence)
    if not 0.5 <= confidence < 1:
        raise InputError(
            f"confidence must be from 0.5 up to 1, such as 0.95, but it is {confidence:.12g}."
        )
    resamples = _checks.whole("resamples", resamples)
    if resamples > _MOST_RESAMPLES:
        raise InputError(f"resamples must be at most {_MOST_RESAMPLES:,}, but it is {resamples:,}.")
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function or None, but it is {progress!r:.60}.")
    generator = _checks.generator("rng", rng)

    by_aic = model is None and method == "mle"
    named = None if by_aic else fit(data, "weibull" if model is None else model, method)
    comparison = compare_models(data)
    fitted = named or comparison.best
    plan = question.problem(fitted.lifetime).solve()
    uncertainty = None
    if resamples:
        shares = share_out(comparison, resamples) if by_aic else {fitted: resamples}
        refits = draw_refits(shares, generator, progress)
        uncertainty = assess(question, plan.time, refits, confidence)
    plans = _plans(question, comparison)
    return Decision(plan, fitted, comparison, uncertainty, factor, plans, by_aic, question)


def _plans(question: Question, comparison: ModelComparison) -> dict[str, Plan | None]:
    plans: dict[str, Plan | None] = {}
    for one in comparison.fits:
        try:
            plans[one.model] = question.problem(one.lifetime).solve()
        except BurninError:
            # By some other model no unit may last the mission, and the warranty has no price.
            plans[one.model] = None
    return plans
