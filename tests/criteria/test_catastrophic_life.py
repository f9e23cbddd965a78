import math

import mpmath
import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.strategies import bathtub

INF = math.inf
FIRST = bathtub(3, 1, 1, 6, 1)
SECOND = bi.Piecewise(
    {0: lambda t: 3 * (t - 1) ** 2 + 1, 1: 1, 6: lambda t: 2 - (t - 7) ** 2, 7: 2}
)


def rising(t):
    return 1 - 0.4 * np.exp(-t)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize(
    ("life", "probability", "expected"),
    [
        (FIRST, rising, (0.7979363, 1.0865719, 0.7211133)),
        (SECOND, lambda t: 0.2, (0.7418639, 4.1670046, 3.5574219)),
    ],
)
def test_the_papers_examples(life, probability, expected, unit):
    plan = bi.CatastrophicLife(life.time_scaled(1 / unit), lambda t: probability(t / unit)).solve()
    found = np.array([plan.time, plan.value, plan.baseline]) / unit
    assert plan.verdict == "burn-in"
    assert found == pytest.approx(expected, abs=6e-8)


def test_example_2_agrees_with_mpmath():
    def cumulative(t):
        early = t + 1 + (min(t, 1) - 1) ** 3
        late = min(max(t, 6), 7)
        return early + (late - 6) - ((late - 7) ** 3 + 1) / 3 + max(t - 7, 0)

    def mean(b):
        return mpmath.quad(
            lambda t: mpmath.exp((cumulative(b) - cumulative(t)) / 5), [b, 1, 6, 7, INF]
        )

    best = mpmath.findroot(lambda b: (3 * (b - 1) ** 2 + 1) * mean(b) - 5, (0.7, 0.8))
    plan = bi.CatastrophicLife(SECOND, 0.2).solve()
    assert (plan.time, plan.value) == pytest.approx((float(best), float(mean(best))), rel=1e-9)
    assert plan.pass_fraction == pytest.approx(math.exp(-cumulative(float(best)) / 5))


def test_objective_broadcasts_and_has_a_limit():
    problem = bi.CatastrophicLife(bi.Weibull(0.5, 1), 0.5)
    times = np.array([[0, 1], [1e6, INF]])
    assert problem.objective(times) == pytest.approx(8 + 4 * np.sqrt(times), rel=1e-9)
    assert type(problem.objective(1)) is float
    assert bi.CatastrophicLife(SECOND, 0.2).objective(INF) == pytest.approx(2.5)


@pytest.mark.parametrize("time", [0.1, 0.9, 3, 6.5])
def test_the_slope_is_the_papers(time):
    problem = bi.CatastrophicLife(FIRST, rising)
    numerical = np.diff(problem.objective([time - 1e-5, time + 1e-5]))[0] / 2e-5
    analytic = problem.fatal_life.hazard(time) * problem.objective(time) - 1
    assert numerical == pytest.approx(analytic, abs=1e-8)


AWKWARD = {
    "flat": (bi.Exponential(2), 0.25, "none", 0, 2),
    "flat, by cancelling": (
        bi.Piecewise({0: lambda t: 1 + t}),
        lambda t: 1 / (1 + t),
        "none",
        0,
        1,
    ),
    "never catastrophic": (FIRST, 0, "none", 0, INF),
    "never catastrophic, as a function": (FIRST, lambda t: 0, "none", 0, INF),
    "decaying probability": (bi.Exponential(1), lambda t: math.exp(-t), "none", 0, INF),
    "every unit ends, but too slowly": (bi.Exponential(1), lambda t: 1 / (1 + t), "none", 0, INF),
    "limited failure": (bi.LimitedFailure(bi.Weibull(0.5, 1), 0.1), 0.5, "none", 0, INF),
    "growing without limit": (bi.Exponential(3), lambda t: 1 / (1 + t), "forever", INF, INF),
    "infinite hazard at zero": (bi.Weibull(0.5, 1), rising, "forever", INF, INF),
    "Corollary 2(i)": (bi.Exponential(1), lambda t: 0.2 + 0.8 * np.exp(-t), "forever", INF, 5),
    "Corollary 2(ii)": (bi.Exponential(1), lambda t: min(t, 1), "none", 0, 1.4621550516),
    "a jump to a flat": (bi.Piecewise({0: 3, 2: 1}), 0.5, "burn-in", 2, 2),
    "a jump in p": (bi.Exponential(1), lambda t: 1 if t < 1.3 else 0.5, "burn-in", 1.3, 2),
    "a very late jump in p": (bi.Exponential(1), lambda t: 1 - (t > 900) / 2, "burn-in", 900, 2),
    "a stretch of zero": (bi.Piecewise({0: 1, 2: 0, 5: 1}), 0.5, "burn-in", 2, 5),
    "a narrow dip": (bi.Piecewise({0: 1, 3: 0, 3.001: 1}), 1, "burn-in", 3, 1.001),
    "bounded life": (bi.from_scipy(stats.uniform(0, 3)), 0.5, "none", 0, 2),
    "bounded life, p a function": (bi.from_scipy(stats.uniform(0, 3)), lambda t: 0.5, "none", 0, 2),
    "two peaks": (bi.Piecewise({0: 9, 1: 0, 2: 9, 9: 0, 12: 1}), 1, "burn-in", 9, 4),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_problems(name):
    life, probability, verdict, time, value = AWKWARD[name]
    plan = bi.CatastrophicLife(life, probability).solve()
    assert plan.verdict == verdict
    assert (plan.time, plan.value) == pytest.approx((time, value), rel=1e-7)


def test_the_bounds_of_example_1():
    problem = bi.CatastrophicLife(FIRST, rising)

    def slope(t):
        return mpmath.diff(lambda u: (1 - 0.4 * mpmath.exp(-u)) * (3 * (u - 1) ** 2 + 1), t)

    assert problem.upper_bound() == pytest.approx(float(mpmath.findroot(slope, 0.97)), rel=1e-7)
    assert problem.probability_rises_from() == 0
    assert problem.bathtub_bound() == 1
    assert problem.lower_bound() == 0
    assert problem.improves_at_once()


@pytest.mark.parametrize(
    ("life", "bound"),
    [
        (SECOND, 1 - 1 / math.sqrt(3)),
        (bi.Piecewise({0: 5, 1: 3, 2: 1, 4: 3}), 1),
        (bi.Piecewise({0: 5, 2: 1, 4: 3}), 2),
        (bi.Piecewise({0: lambda t: 1 + (1 - t) ** 4, 1: 1}), 1),
        (bi.Piecewise({0: lambda t: t**-0.5, 1: 1, 2: 100}), 1e-4),
        (bi.Weibull(0.5, 1), INF),
        (bi.Exponential(1), 0),
        (bi.LimitedFailure(bi.Exponential(1), 0.5), 0),
    ],
)
def test_lower_bound(life, bound):
    assert bi.CatastrophicLife(life, 0.2).lower_bound() == pytest.approx(bound, rel=1e-8)


def test_a_lower_bound_at_a_minute_age():
    life = bi.Piecewise({0: lambda t: t**-0.01, 1: 1, 2: 10})
    assert bi.CatastrophicLife(life, 0.2).lower_bound() == pytest.approx(1e-100, rel=1e-8, abs=0)


@pytest.mark.parametrize(
    ("probability", "age"),
    [
        (0.3, 0),
        (lambda t: max(1 - t / 4, 0.5), 2),
        (lambda t: 1 - 0.9 * np.exp(-((t - 3) ** 2)), 3),
        (lambda t: 0.2 + 0.8 * np.exp(-50 * t), INF),
    ],
)
def test_corollary_1_waits_for_the_probability(probability, age):
    problem = bi.CatastrophicLife(FIRST, probability)
    assert problem.probability_rises_from() == pytest.approx(age, rel=1e-7)
    assert problem.bathtub_bound() == pytest.approx(max(age, 1), rel=1e-7)


def test_the_condition_at_zero_is_sufficient_but_not_necessary():
    problem = bi.CatastrophicLife(bi.Piecewise({0: 0.1, 0.1: 20, 1: 0.5}), 1)
    assert not problem.improves_at_once()
    assert problem.solve().time == 1


@pytest.mark.parametrize(("shape", "verdict"), [(0.9, "burn-in"), (0.94, "none")])
def test_a_gain_too_small_to_matter_ties_with_no_burn_in(shape, verdict):
    problem = bi.CatastrophicLife(bi.Weibull(shape, 1).time_scaled(lambda t: t + 3 * t * t), 0.25)
    with mpmath.workdps(30):
        mean = mpmath.quad(lambda t: mpmath.exp(-((t + 3 * t * t) ** shape) / 4), [0, 1, 3, 20])
    # So early, the mean is still that of a new unit and the hazard still that of the Weibull.
    time = float(shape * mean / 4) ** (1 / (1 - shape))
    gain = time * (1 / shape - 1) / mean
    assert problem.improves_at_once()
    assert (gain > 1e-10) == (verdict == "burn-in")
    assert problem.solve().verdict == verdict
    assert problem.solve().time == pytest.approx(time * (verdict == "burn-in"), rel=1e-3, abs=0)


@pytest.mark.parametrize(("life", "p"), [(bi.Exponential(1), 0.3), (FIRST, lambda t: np.exp(-t))])
def test_nothing_improves_on_a_flat_or_infinite_mean(life, p):
    assert not bi.CatastrophicLife(life, p).improves_at_once()


@pytest.mark.parametrize("method", ["bathtub_bound", "lower_bound"])
def test_the_bathtub_bounds_refuse_a_hump(method):
    with pytest.raises(bi.InputError, match="bathtub"):
        getattr(bi.CatastrophicLife(bi.Lognormal(0, 1), 0.5), method)()


@pytest.mark.parametrize("p", [-0.1, 1.1, math.nan, "0.2", None, lambda t: t, lambda t: math.nan])
def test_a_bad_probability_is_named(p):
    with pytest.raises(bi.InputError, match="probability must"):
        bi.CatastrophicLife(FIRST, p)


def test_a_bad_life_or_time_is_named():
    with pytest.raises(bi.InputError, match="life must"):
        bi.CatastrophicLife(3, 0.2)
    for time in (-1, math.nan):
        with pytest.raises(bi.InputError, match="time must"):
            bi.CatastrophicLife(FIRST, 0.2).objective(time)
