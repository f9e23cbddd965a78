import math

import mpmath
import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.strategies import bathtub

INF = math.inf
SPRINGS = bi.Weibull(0.8864, 685_000)
MIXTURE = bi.Mixture([bi.Exponential(0.02), bi.Exponential(2)], [0.9, 0.1])
DEFECTIVES = bi.LimitedFailure(bi.Exponential(1), 0.1)
TABLE_5 = {
    0.9: 63897.5117,
    0.905: 120519.0579,
    0.91: 218386.3610,
    0.915: 391555.9525,
    0.92: 707345.0362,
}


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("target", TABLE_5)
def test_table_5(target, unit):
    plan = bi.ReliabilityTarget(bi.Weibull(0.8864, 685_000 * unit), 65_000 * unit, target).solve()
    assert plan.verdict == "burn-in"
    assert plan.time / unit == pytest.approx(TABLE_5[target], abs=1e-4)
    assert plan.value == pytest.approx(target, rel=1e-11)
    assert plan.baseline == pytest.approx(0.8834, abs=5e-5)
    assert plan.pass_fraction == pytest.approx(math.exp(-((TABLE_5[target] / 685_000) ** 0.8864)))


@pytest.mark.parametrize("target", [0.36788, 0.5, 0.99, 1 - 1e-9])
def test_a_shape_of_one_half_has_a_closed_form(target):
    allowed = -math.log(target)
    expected = ((1 - allowed**2) / (2 * allowed)) ** 2
    plan = bi.ReliabilityTarget(bi.Weibull(0.5, 1), 1, target).solve()
    assert plan.time == pytest.approx(expected, rel=1e-8)


def test_a_lognormal_gets_worse_before_it_gets_better():
    def log_survival(t):
        return mpmath.log(mpmath.ncdf(-mpmath.log(t)))

    time = mpmath.findroot(lambda b: log_survival(b + 0.5) - log_survival(b) - math.log(0.9), 14)
    plan = bi.ReliabilityTarget(bi.Lognormal(0, 1), 0.5, 0.9).solve()
    assert plan.time == pytest.approx(float(time), rel=1e-8)


def test_objective_broadcasts_and_has_a_limit():
    problem = bi.ReliabilityTarget(bi.Weibull(3, 100), 1, 0.9)
    expected = np.array([[math.exp(-1e-6)], [0.04963788], [0]])
    assert problem.objective([[0], [1000], [INF]]) == pytest.approx(expected, abs=1e-8)
    assert type(problem.objective(1)) is float


@pytest.mark.parametrize("time", [0.1, 0.9, 3, 5.5])
def test_the_slope_is_the_papers(time):
    life = bathtub(3, 1, 1, 6, 1)
    problem = bi.ReliabilityTarget(life, 1, 0.9)
    numerical = np.diff(problem.objective([time - 1e-5, time + 1e-5]))[0] / 2e-5
    analytic = problem.objective(time) * (life.hazard(time) - life.hazard(time + 1))
    assert numerical == pytest.approx(analytic, abs=1e-8)


# The life, the mission and the target; then the verdict, the time and minus the log of the value.
AWKWARD = {
    "already met": (SPRINGS, 685_000, 0.3, "none", 0, 1),
    "a target of zero": (bi.Weibull(2, 1), 2, 0, "none", 0, 4),
    "constant hazard": (bi.Exponential(1), 1, 0.9, "unreachable", 0, 1),
    "rising hazard": (bi.Weibull(2, 1), 1, 0.9, "unreachable", 0, 1),
    "a limit below the target": (MIXTURE, 1, 0.99, "unreachable", INF, 0.02),
    "a limit on the target": (MIXTURE, 1, math.exp(-0.02), "unreachable", INF, 0.02),
    "certainty, as a power": (SPRINGS, 65_000, 1, "unreachable", INF, 0),
    "certainty, until it underflows": (DEFECTIVES, 1000, 1, "unreachable", INF, 0),
    "certainty, for ever": (bi.Piecewise({0: 1, 2: 0}), 1, 1, "burn-in", 2, 0),
    "certainty, for a while": (bi.Piecewise({0: 1, 2: 0, 5: 1}), 1, 1, "burn-in", 2, 0),
    "too far to write": (bi.Weibull(0.9999, 1), 1, 0.9, "unreachable", INF, 0),
    "a flat peak": (bathtub(3, 1, 1, 6, 1), 2, 0.5, "unreachable", 1, 2),
    "a pointed peak": (bi.Piecewise({0: lambda t: abs(t - 3)}), 2, 0.5, "unreachable", 2, 1),
    "a narrow dip": (
        bi.Piecewise({0: 1, 3: 0, 3.01: 1}),
        1,
        math.exp(-0.995),
        "burn-in",
        2.005,
        0.995,
    ),
    "the first of two dips": (
        bi.Piecewise({0: 3, 1: 1, 2: 3, 5: 0, 6: 3}),
        1,
        math.exp(-2),
        "burn-in",
        0.5,
        2,
    ),
    "only the second dip": (
        bi.Piecewise({0: 3, 1: 1, 2: 3, 5: 0, 6: 3}),
        1,
        math.exp(-0.75),
        "burn-in",
        4.75,
        0.75,
    ),
    "a scalar function": (
        bi.Piecewise({0: lambda t: 2 if t < 1 else 1}),
        1,
        math.exp(-1.5),
        "burn-in",
        0.5,
        1.5,
    ),
    "a bounded life": (bi.from_scipy(stats.uniform()), 0.5, 0.9, "unreachable", 0, math.log(2)),
    "a mission nobody survives": (bi.from_scipy(stats.uniform()), 2, 0.9, "unreachable", 0, INF),
}


@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_problems(name):
    life, mission, target, verdict, time, risk = AWKWARD[name]
    plan = bi.ReliabilityTarget(life, mission, target).solve()
    assert plan.verdict == verdict
    assert (plan.time, plan.value) == pytest.approx((time, math.exp(-risk)), rel=1e-8)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("already met", "already meet"),
        ("rising hazard", "does not improve"),
        ("a limit below the target", "creeps up towards 0.980199"),
        ("a flat peak", "peaks at 0.135335, after 1"),
        ("too far to write", "too slowly"),
    ],
)
def test_the_reason_says_why(name, words):
    assert words in bi.ReliabilityTarget(*AWKWARD[name][:3]).solve().reason


@pytest.mark.parametrize("life", [bi.Weibull(0.5, 1), bi.Weibull(2, 1), bi.Exponential(1)])
def test_the_reason_does_not_round_many_nines_up_to_one(life):
    assert " 0.99999999" in bi.ReliabilityTarget(life, 1e-6, 0.99999999).solve().reason


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("life", 0.5),
        *(("mission", value) for value in (0, -1, INF, math.nan, "1")),
        *(("target", value) for value in (-0.1, 90, math.nan)),
    ],
)
def test_a_bad_argument_is_named(name, value):
    with pytest.raises(bi.InputError, match=f"{name} must"):
        bi.ReliabilityTarget(**{"life": SPRINGS, "mission": 1, "target": 0.9, name: value})


@pytest.mark.parametrize("time", [-1, math.nan, [1, -1]])
def test_a_bad_time_is_named(time):
    with pytest.raises(bi.InputError, match="time must"):
        bi.ReliabilityTarget(SPRINGS, 1, 0.9).objective(time)


def test_a_target_that_is_met_only_near_a_peak_long_after_every_unit_has_failed():
    life = bi.Series([bi.Weibull(0.9, 1), bi.Weibull(1.01, 10)])

    def risk(b):
        return (b + 1) ** 0.9 - b**0.9 + ((b + 1) / 10) ** 1.01 - (b / 10) ** 1.01

    with mpmath.workdps(60):
        peak = mpmath.exp(
            mpmath.findroot(lambda x: mpmath.diff(lambda y: risk(mpmath.exp(y)), x), 40)
        )
        target = float(mpmath.exp(-risk(0.95 * peak)))
    plan = bi.ReliabilityTarget(life, 1, target).solve()
    assert plan.verdict == "burn-in"
    assert plan.time == pytest.approx(0.95 * float(peak), rel=1e-6)
