import math
import re

import mpmath
import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.strategies import bathtub

SMOOTH = bi.Series([bi.Weibull(0.5, 100), bi.Weibull(3, 100)])
TWO_RATES = bi.Mixture([bi.Exponential(0.06), bi.Exponential(2)], [0.9, 0.1])
DEFECTS = bi.LimitedFailure(bi.Exponential(2), 0.2)
STEPS = bi.Piecewise({0: 3, 1: 0.05, 2: 3})
TENTH = -math.log(0.9)


def h(t):
    return 0.05 / mpmath.sqrt(t) + 3e-6 * t**2


def cumulative(t):
    return mpmath.sqrt(t / 100) + (t / 100) ** 3


def lives(life):
    return [bi.MeanResidualLife(life), bi.PercentileLife(life, 0.1)]


def test_mean_residual_life_against_mpmath():
    def m(b):
        return mpmath.quad(lambda t: mpmath.exp(cumulative(b) - cumulative(t)), [b, 50, 150, 500])

    best = mpmath.findroot(lambda b: h(b) * m(b) - 1, 7)
    plan = bi.MeanResidualLife(SMOOTH).solve()
    assert plan.verdict == "burn-in"
    expected = best, m(best), m(mpmath.mpf(0)), mpmath.exp(-cumulative(best))
    found = plan.time, plan.value, plan.baseline, plan.pass_fraction
    assert found == pytest.approx([float(each) for each in expected], rel=1e-8)


@pytest.mark.parametrize(("fraction", "start"), [(0.01, (27, 1)), (0.1, (24, 9)), (0.5, (9, 50))])
def test_percentile_life_against_mpmath(fraction, start):
    def conditions(b, q):
        return h(b) - h(b + q), cumulative(b + q) - cumulative(b) + mpmath.log(1 - fraction)

    plan = bi.PercentileLife(SMOOTH, fraction).solve()
    expected = [float(each) for each in mpmath.findroot(conditions, start)]
    assert [plan.time, plan.value] == pytest.approx(expected, rel=1e-8)


def test_hazard_target_against_mpmath():
    plan = bi.HazardTarget(SMOOTH, 0.02).solve()
    first, again = (float(mpmath.findroot(lambda t: h(t) - 0.02, x)) for x in (6, 70))
    assert (plan.verdict, plan.baseline) == ("burn-in", math.inf)
    assert plan.time == pytest.approx(first, rel=1e-9)
    assert f"above the target from age {again:.6g}." in plan.reason


@pytest.mark.parametrize("fraction", [1e-14, 1e-6, 0.5, 1 - 1e-12])
@pytest.mark.parametrize("shape", [0.3, 1, 8])
def test_a_percentile_keeps_its_digits(shape, fraction):
    times = np.array([1e-9, 1, 1e3, 1e9])
    exact = times * np.expm1(np.log1p(-math.log1p(-fraction) / times**shape) / shape)
    found = bi.PercentileLife(bi.Weibull(shape, 1), fraction).objective(times)
    assert found == pytest.approx(exact, rel=1e-10, abs=0)


@pytest.mark.parametrize(
    "life",
    [bi.Exponential(3), bi.Weibull(2, 5), bi.Gamma(3, 1), bi.from_scipy(stats.uniform(0, 2))],
)
def test_a_hazard_that_never_falls_needs_no_burn_in(life):
    for problem in lives(life):
        plan = problem.solve()
        assert (plan.verdict, plan.time, plan.value) == ("none", 0, plan.baseline)


@pytest.mark.parametrize(
    ("life", "final_mean"),
    [
        (bi.Weibull(0.5, 1), math.inf),
        (bi.Lognormal(0, 0.5), math.inf),
        (bi.Gamma(0.5, 20), 20),
        (TWO_RATES, 1 / 0.06),
    ],
)
def test_a_hazard_that_ends_by_falling_sets_no_time(life, final_mean):
    plans = [problem.solve() for problem in lives(life)]
    assert [(plan.verdict, plan.time) for plan in plans] == [("forever", math.inf)] * 2
    assert [plan.value for plan in plans] == pytest.approx([final_mean, TENTH * final_mean])


@pytest.mark.parametrize("life", [DEFECTS, bi.from_scipy(stats.lomax(0.8))])
def test_an_infinite_mean_decides_nothing(life):
    plan = bi.MeanResidualLife(life).solve()
    assert (plan.verdict, plan.value) == ("none", math.inf)
    assert plan.reason.startswith("This criterion cannot tell")


def test_a_percentile_becomes_infinite_when_too_few_defects_are_left():
    problem = bi.PercentileLife(DEFECTS, 0.1)
    plan = problem.solve()
    # The odds of a defect fall from 1/4 to 1/9.
    assert plan.time == pytest.approx(math.log(9 / 4) / 2, rel=1e-10)
    assert plan.value == problem.objective(plan.time) == math.inf
    assert plan.baseline == pytest.approx(math.log(2) / 2)
    assert problem.objective(plan.time * (1 - 1e-6)) < math.inf
    for fraction in (0.2, 0.3):
        plan = bi.PercentileLife(DEFECTS, fraction).solve()
        assert (plan.verdict, plan.baseline) == ("none", math.inf)


def test_jumps_in_the_hazard():
    assert bi.MeanResidualLife(STEPS).solve().time == 1
    assert bi.HazardTarget(STEPS, 0.5).solve().time == 1
    # The best window holds all of the quiet stretch, and the shortest burn-in ends it at age 2.
    plan = bi.PercentileLife(STEPS, 0.1).solve()
    early = (TENTH - 0.05) / 3
    assert (plan.time, plan.value) == pytest.approx((1 - early, 1 + early))


def test_a_percentile_jumps_over_a_stretch_with_no_failures():
    problem = bi.PercentileLife(bi.Piecewise({0: 1, 1: 0, 2: 3}), 0.1)
    plan = problem.solve()
    assert (plan.time, plan.value) == pytest.approx((1 - TENTH, 1 + TENTH))
    assert problem.objective(plan.time) == pytest.approx(plan.value)


def test_nothing_is_left_past_the_end_of_a_bounded_life():
    problem = bi.PercentileLife(bi.from_scipy(stats.uniform(0, 2)), 0.25)
    assert problem.objective([0, 1, 2, 3, math.inf]) == pytest.approx([0.5, 0.25, 0, 0, 0])


@pytest.mark.parametrize(
    ("life", "target", "when", "least"),
    [
        (SMOOTH, 0.01, (0.025 / 6e-6) ** 0.4, float(h((0.025 / 6e-6) ** 0.4))),
        (TWO_RATES, 0.06, math.inf, 0.06),
        (bi.Exponential(2), 1, 0, 2),
        (STEPS, 0.01, 1, 0.05),
        (bi.Piecewise({0: 3, 1: 1}), 0.5, 1, 1),
        (bi.Piecewise({0: lambda t: 2 - t, 1: 3}), 0.5, 1, 1),
        (bathtub(2, 0.2, 0.05, 4, 0.1), 0.04, 0.2, 0.05),
    ],
)
def test_an_unreachable_target_gives_the_least_hazard(life, target, when, least):
    plan = bi.HazardTarget(life, target).solve()
    assert plan.verdict == "unreachable"
    assert (plan.time, plan.value) == pytest.approx((when, least), rel=1e-7)


@pytest.mark.parametrize(
    ("life", "target", "when"),
    [
        (bi.Weibull(0.5, 1), 1e-40, 0.25e80),
        (bi.Weibull(0.5, 1), 1e40, 0.25e-80),
        (DEFECTS, 1e-30, math.log((2e30 - 1) / 4) / 2),
        (bathtub(2, 0.2, 0.05, 4, 0.1), 0.05, 0.2),
        (bi.Series([bathtub(2, 0.2, 0.1, 4, 0.1), bi.Exponential(0.2)]), 0.3, 0.2),
        (bi.Piecewise({0: lambda t: 1 + (t - 1.234) ** 2}), 1 + 1e-8, 1.2339),
    ],
)
def test_targets_that_are_hard_to_find(life, target, when):
    plan = bi.HazardTarget(life, target).solve()
    assert plan.verdict == "burn-in"
    assert plan.time == pytest.approx(when, rel=1e-9, abs=0)


@pytest.mark.parametrize("shape", [0.99, 0.998, 0.9999])
def test_a_slowly_falling_hazard_meets_its_target_if_the_time_can_be_written(shape):
    plan = bi.HazardTarget(bi.Weibull(shape, 1).time_scaled(2.718), 1).solve()
    exact = float((shape * mpmath.mpf(2.718) ** shape) ** (1 / (1 - mpmath.mpf(shape))))
    assert plan.time == pytest.approx(exact, rel=1e-9)
    assert (plan.verdict == "unreachable") == ("too slowly" in plan.reason) == math.isinf(exact)


def test_a_hazard_whose_least_value_comes_at_a_minute_age():
    life = bi.Series([bi.Weibull(1.133, 1), bi.Weibull(0.9922, 2.718)])
    turn = (0.9922 * 0.0078 / 2.718**0.9922 / (1.133 * 0.133)) ** (1 / (1.133 - 0.9922))
    assert bi.HazardTarget(life, 0.3679).solve().time == pytest.approx(turn, rel=1e-4, abs=0)
    met = bi.HazardTarget(life, 1).solve()
    assert met.verdict == "burn-in"
    assert met.value == pytest.approx(1)
    # So small a share fails within a hundredth of that age, so its life peaks there too.
    assert bi.PercentileLife(life, 1e-15).solve().time == pytest.approx(turn, rel=0.01, abs=0)


def test_a_target_that_is_met_only_at_first_says_so():
    plan = bi.HazardTarget(bi.Weibull(2, 100), 0.06).solve()
    assert plan.verdict == "none"
    assert plan.reason.endswith("but the hazard is above the target from age 300.")
    assert "but" not in bi.HazardTarget(bi.Exponential(1), 1).solve().reason


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: bi.MeanResidualLife(stats.expon()), "from_scipy"),
        (lambda: bi.HazardTarget(3, 1), "life must"),
        (lambda: bi.HazardTarget(SMOOTH, 0), "target must"),
        (lambda: bi.HazardTarget(SMOOTH, math.nan), "target must"),
        (lambda: bi.PercentileLife(SMOOTH, 10), "fraction must"),
        (lambda: bi.PercentileLife(SMOOTH, 0), "fraction must"),
        (lambda: bi.PercentileLife(SMOOTH, 0.1).objective(-1), "time must"),
        (lambda: bi.MeanResidualLife(SMOOTH).objective([1, math.nan]), "time must"),
    ],
)
def test_bad_input(make, message):
    with pytest.raises(bi.InputError, match=message):
        make()


@pytest.mark.parametrize("make", [bi.MeanResidualLife, lambda life: bi.PercentileLife(life, 0.1)])
def test_an_endless_burn_in_names_the_peak_on_the_way(make):
    # The weak kind has the longer tail, and outlives the strong at ages that few units reach.
    problem = make(bi.Mixture([bi.Weibull(0.5, 1), bi.Weibull(3, 100)], [0.2, 0.8]))
    plan = problem.solve()
    assert plan.verdict == "forever"
    peak, time = map(float, re.search(r"of (\S+) after a burn-in of (\S+),", plan.reason).groups())
    times = np.linspace(0, 40, 4001)
    values = problem.objective(times)
    assert peak == pytest.approx(values.max(), rel=1e-5)
    assert time == pytest.approx(times[values.argmax()], abs=0.01)
    assert "peak" not in make(TWO_RATES).solve().reason


def test_the_mean_is_not_integrated_where_the_hazard_only_rises(monkeypatch):
    life = bi.Series([bi.Gamma(0.5, 200), bi.Lognormal(5, 0.6), bi.Weibull(3, 150)])
    asked, residual = [], bi.Series.mean_residual_life

    def recorded(self, ages):
        asked.extend(np.ravel(ages))
        return residual(self, ages)

    monkeypatch.setattr(bi.Series, "mean_residual_life", recorded)
    plan = bi.MeanResidualLife(life).solve()
    assert max(filter(math.isfinite, asked)) < 2 * bi.change_points(life)[0]
    assert life.hazard(plan.time) * residual(life, plan.time) == pytest.approx(1, rel=1e-9)


def test_wear_that_is_too_remote_to_show_in_the_slope_still_ends_the_burn_in():
    life = bi.Series([TWO_RATES, bi.Weibull(30, 1e4)])
    plan = bi.MeanResidualLife(life).solve()
    assert plan.verdict == "burn-in"
    assert plan.value == pytest.approx(1 / 0.06, rel=1e-9)


def test_a_hazard_that_dips_under_its_limit_long_after_every_unit_has_failed():
    # The gamma's hazard nears 10 from below, and more slowly than the weak units' dies away.
    life = bi.Series([bi.Gamma(1.01, 0.1), bi.LimitedFailure(bi.Exponential(0.1), 0.5)]).after(1)

    def hazard(t):
        gamma = 10 * (10 * t) ** 0.01 * mpmath.exp(-10 * t) / mpmath.gammainc(1.01, 10 * t)
        return gamma + 0.1 / (1 + mpmath.exp(0.1 * t))

    with mpmath.workdps(40):
        turn = mpmath.findroot(lambda t: mpmath.diff(hazard, t), (80, 100), solver="anderson")
        turn, least = float(turn) - 1, float(hazard(turn))
    lowest = bi.HazardTarget(life, 1).solve()
    assert lowest.value == pytest.approx(least, rel=1e-12)
    # The hazard is level to twelve digits over this range.
    assert lowest.time == pytest.approx(turn, rel=1e-4)
    # Here a survivor's life is under a hundredth of its age, and close to exponential.
    for problem in bi.MeanResidualLife(life), bi.PercentileLife(life, 0.5):
        assert problem.solve().time == pytest.approx(turn, rel=0.01)
