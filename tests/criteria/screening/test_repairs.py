import math

import mpmath as mp
import numpy as np
import pytest
from scipy import optimize, stats

import burnin as bi
from burnin.criteria.screening.failure_counts import log_passing
from burnin.papers.cha_finkelstein import example_3

ONE, TWO = bi.Exponential(1), bi.Exponential(2)


def exact_example_3(b, n):
    def total(t):
        return t + max(t - 6, 0) ** 2 / mp.mpf(2)

    def passing(mean):
        return sum(mean**k * mp.exp(-mean) / mp.factorial(k) for k in range(n + 1))

    strong, weak = 9 * passing(total(b)), passing(total(2 * b))
    repairs = strong * (total(b + 2) - total(b)) + weak * (total(2 * b + 4) - total(2 * b))
    return repairs / (strong + weak)


def assert_unbeaten(problem, times):
    plan = problem.solve()
    values = problem.objective(np.asarray(times)[:, None], [0, 1, 5, math.inf])
    assert plan.value <= values.min() * (1 + 1e-9)
    return plan


def test_example_3_is_the_global_minimum():
    plan = example_3().solve()
    time = mp.findroot(lambda b: mp.diff(lambda x: exact_example_3(x, 0), b), 4.02)
    assert plan.time == pytest.approx(float(time), rel=1e-9)
    assert (plan.time, plan.value) == pytest.approx((4.0209030, 2.0047204), abs=5e-8)
    assert (plan.verdict, plan.max_failures, type(plan.max_failures)) == ("burn-in", 0, int)
    assert plan.baseline == pytest.approx(2.2)
    totals = np.array([plan.time, 2 * plan.time + 2 * (plan.time - 3) ** 2])
    assert plan.pass_fraction == pytest.approx(np.exp(-totals) @ [0.9, 0.1])
    assert "Failures allowed" in repr(plan)


@pytest.mark.parametrize("n", [0, 1, 7])
@pytest.mark.parametrize("b", [0.3, 1.828, 4.048, 9, 200])
def test_objective_matches_equation_11(b, n):
    assert example_3().objective(b, n) == pytest.approx(float(exact_example_3(b, n)), rel=1e-10)


@pytest.mark.parametrize(("mean", "n"), [(3, 2), (660, 1), (800, 3), (1e5, 40), (1.05e6, 10**6)])
def test_poisson_chances_that_underflow(mean, n):
    terms = stats.poisson.logpmf(np.arange(n + 1), mean)
    found = log_passing(np.array([float(mean)]), np.array([float(n)]))
    assert found[0] == pytest.approx(np.logaddexp.reduce(terms), rel=1e-10)


def test_shares_when_both_chances_underflow():
    problem = bi.Screening(ONE, bi.Exponential(1.001), 0.5, 1)
    odds = mp.gammainc(4, 2002) / mp.gammainc(4, 2000)
    assert problem.strong_share(2000, 3) == pytest.approx(float(1 / (1 + odds)), rel=1e-10)


@pytest.mark.parametrize("n", [0, math.inf])
def test_slope_has_the_sign_of_the_numerical_derivative(n):
    problem = bi.Screening(bi.Gamma(2, 1), bi.Weibull(0.5, 0.7), 0.6, 1.5)
    b = np.linspace(0.01, 12, 300)
    change = problem.objective(b + 1e-6, n) - problem.objective(b - 1e-6, n)
    assert set(np.sign(change)) == {-1, 1}
    assert (np.sign(problem._mix.slope(b, n)) == np.sign(change)).all()


def test_broadcasting_and_limits():
    problem = bi.Screening(ONE, TWO, 0.75, 2)
    values = problem.objective(np.array([[0], [math.inf]]), [0, 3, math.inf])
    assert values == pytest.approx(np.array([[2.5, 2.5, 2.5], [2, 2, 2.5]]))
    assert type(problem.objective(1)) is float
    assert problem.objective([]).shape == (0,)
    assert problem.pass_fraction(math.inf, [0, 3, math.inf]).tolist() == [0, 0, 1]
    assert problem.best_max_failures([0, 1, math.inf]).tolist() == [0, 0, 0]


@pytest.mark.parametrize("rate", [1.0001, 2, 1e6])
def test_constant_hazards_improve_for_ever(rate):
    plan = bi.Screening(ONE, bi.Exponential(rate), 0.9, 2).solve()
    assert (plan.verdict, plan.time, plan.value, plan.pass_fraction) == ("forever", math.inf, 2, 0)


@pytest.mark.parametrize("unit", [1e-9, 1, 3600])
def test_odds_too_long_for_rounding_make_no_optimum(unit):
    # The survivors tend to be all exponential, so the repairs fall for ever.
    lives = bi.Weibull(5.789, 0.458 * unit), bi.Exponential(0.1 / unit)
    plan = bi.Screening(*lives, 0.438, 5.789 * unit).solve()
    assert (plan.verdict, plan.value) == ("forever", pytest.approx(0.5789))


def test_a_mission_that_ends_at_a_jump_is_not_rounded_past_it():
    plan = bi.Screening(bi.Exponential(7.389), bi.Piecewise({0: 0, 7.389: 1}), 0.5, 0.3679).solve()
    time = 7.389 - 0.3679
    assert plan.time == pytest.approx(time)
    assert plan.value == pytest.approx(7.389 * 0.3679 * math.exp(-7.389 * time), rel=1e-9, abs=0)


@pytest.mark.parametrize("share", [0.3, 0.5, 0.999, 0.99999])
@pytest.mark.parametrize(
    ("transform", "jump"),
    [
        (lambda life: life.time_scaled(2.985), 7.389 / 2.985),
        (lambda life: life.after(7.1), 7.389 - 7.1),
        (lambda life: life.time_scaled(lambda t: t + t * t), math.sqrt(7.639) - 0.5),
        (lambda life: life.time_scaled(0.37).after(1.3).time_scaled(1.7), 6.908 / 0.37 / 1.7),
    ],
    ids=["faster", "aged", "warped", "nested"],
)
def test_nor_is_it_rounded_past_a_jump_on_another_clock(transform, jump, share):
    # The weak cannot fail before the jump, so only the strong that pass need repairs.
    mission, time = share * jump, (1 - share) * jump
    strong, weak = bi.Exponential(60 / time), transform(bi.Piecewise({0: 0, 7.389: 1}))
    plan = bi.Screening(strong, weak, 0.5, mission).solve()
    assert plan.time == pytest.approx(time, rel=1e-8, abs=0)
    assert plan.value == pytest.approx(60 / time * mission * math.exp(-60), rel=1e-6, abs=0)


def test_a_steep_fall_to_a_scaled_jump_keeps_its_small_value():
    strong = bi.Weibull(2.718, 1).time_scaled(2.718)
    weak = bi.Piecewise({0: 0, 7.389: 1}).time_scaled(2.985)
    jump = 7.389 / 2.985
    before, after = ((2.718 * age) ** 2.718 for age in (jump - 1, jump))
    least = (after - before) / (1 + math.exp(before))
    assert bi.Screening(strong, weak, 0.5, 1).solve().value == pytest.approx(least, rel=1e-9, abs=0)


def test_a_flat_objective_takes_no_burn_in():
    assert bi.Screening(ONE, bi.Weibull(1, 1), 0.5, 2).solve().verdict == "none"


def test_every_unit_ships_when_the_weak_end_up_better():
    strong = bi.Piecewise({0: 1.0, 3: 5.0})
    weak = bi.Piecewise({0: 6.0, 1: 0.1, 3: 5.0})
    problem = bi.Screening(strong, weak, 0.5, 2)
    plan = problem.solve()
    assert (plan.time, plan.max_failures, plan.pass_fraction) == (1, math.inf, 1)
    assert plan.value == pytest.approx(1.1)
    assert problem.best_max_failures([0.1, 1]).tolist() == [0, math.inf]


def test_the_names_of_the_kinds_do_not_matter():
    problem = example_3()
    swapped = bi.Screening(problem.weak, problem.strong, 0.1, 2).solve()
    assert (swapped.time, swapped.max_failures) == (pytest.approx(4.0209030), 0)


@pytest.mark.parametrize("fraction", [0, 1])
def test_one_kind_alone(fraction):
    bathtub = bi.Piecewise({0: 3.0, 1: 1.0, 6: lambda t: t})
    lives = [bi.from_scipy(stats.uniform()), bathtub]
    problem = bi.Screening(lives[fraction], lives[1 - fraction], fraction, 2)
    assert (problem.solve().time, problem.solve().value) == pytest.approx((1, 2))
    assert problem.strong_share(3) == fraction


def test_similar_kinds_part_long_after_their_lives_are_over():
    strong = bi.Weibull(1.001, 1)
    plan = assert_unbeaten(
        bi.Screening(strong, strong.hazard_scaled(1.02), 1e-3, 1), np.geomspace(1, 1e4, 4000)
    )
    assert plan.time > 400


def test_kinds_that_change_places_abruptly():
    strong = bi.Piecewise({0: 1e3, 1: lambda t: 100 * t})
    weak = bi.Piecewise({0: 500.0, 1: lambda t: 2000 * t, 3: 1e4})
    plan = assert_unbeaten(bi.Screening(strong, weak, 0.5, 1), np.linspace(0, 3, 6001))
    assert 1.2 < plan.time < 1.3


def test_the_gain_may_underflow_before_the_best_time():
    strong = bi.Piecewise({0: 1.0, 900: lambda t: t - 899})
    plan = bi.Screening(strong, strong.hazard_scaled(3), 0.9, 2).solve()
    assert (plan.time, plan.value) == pytest.approx((898, 2))


def test_a_bounded_weak_life_is_outlasted():
    problem = bi.Screening(bi.Weibull(2, 5), bi.from_scipy(stats.uniform(0, 1)), 0.9, 2)
    plan = problem.solve()
    assert (plan.time, plan.value, plan.baseline) == pytest.approx((1, 8 / 25, math.inf))
    assert problem.objective(1.5, math.inf) == math.inf


def test_a_mission_that_outlasts_every_life():
    life = bi.from_scipy(stats.uniform(0, 1))
    plan = bi.Screening(life, life.time_scaled(2), 0.9, 2).solve()
    assert (plan.verdict, plan.value) == ("none", math.inf)


def test_a_weak_hazard_that_overflows():
    weak = bi.Piecewise({0: lambda t: 1 + np.exp(t)})
    assert bi.Screening(bi.Exponential(0.01), weak, 0.9, 1).solve().verdict == "forever"


def test_limited_failure():
    lives = [bi.LimitedFailure(ONE, share) for share in (0.1, 0.5)]
    plan = bi.Screening(*lives, 0.5, 1).solve()
    assert (plan.verdict, plan.value, plan.pass_fraction) == ("forever", 0, pytest.approx(0.7))


def test_a_narrow_dip_in_a_function_of_scalars():
    strong = bi.Piecewise({0: lambda t: 1 + math.sqrt(t), 5: 0.0, 5.01: lambda t: max(t, 1)})
    plan = bi.Screening(strong, strong.hazard_scaled(2), 0.9, 0.01).solve()
    assert (plan.time, plan.value) == pytest.approx((5, 0), abs=1e-9)


def test_upper_bound():
    assert example_3().upper_bound() == pytest.approx(6, rel=1e-12)
    life = bi.Weibull(3, 1)
    expected = optimize.brentq(lambda b: (b + 1) ** 3 - b**3 - 8, 0, 9)
    assert bi.Screening(life, life.time_scaled(2), 0.5, 1).upper_bound() == pytest.approx(expected)


@pytest.mark.parametrize(("factor", "bound"), [(1, 2), (2, 5), (3, 8)])
def test_upper_bound_is_the_end_of_a_rest_at_the_level(factor, bound):
    life = bi.Piecewise({0: 1.0, 3: 2.0, 6: 3.0, 9: lambda t: t - 6})
    problem = bi.Screening(life, life.hazard_scaled(factor), 0.5, 1)
    assert problem.upper_bound() == pytest.approx(bound)


def test_upper_bound_says_which_assumption_fails():
    with pytest.raises(bi.InputError, match="eventually increasing"):
        bi.Screening(ONE, TWO, 0.5, 1).upper_bound()
    with pytest.raises(bi.InputError, match="needs fewer"):
        bi.Screening(bi.Weibull(2, 1), TWO, 0.5, 1).upper_bound()
    assert bi.Screening(bi.Gamma(2, 1), TWO, 0.5, 1).upper_bound() == math.inf


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("strong", lambda: bi.Screening(1, TWO, 0.5, 1)),
        ("weak", lambda: bi.Screening(ONE, None, 0.5, 1)),
        ("strong_fraction", lambda: bi.Screening(ONE, TWO, 1.1, 1)),
        ("strong_fraction", lambda: bi.Screening(ONE, TWO, math.nan, 1)),
        ("mission", lambda: bi.Screening(ONE, TWO, 0.5, 0)),
        ("time", lambda: example_3().objective(-1)),
        ("time", lambda: example_3().strong_share(math.inf)),
        ("time", lambda: example_3().objective([1, 2], [0, 1, 2])),
        ("max_failures", lambda: example_3().objective(1, -1)),
        ("max_failures", lambda: example_3().objective(1, 0.5)),
        ("max_failures", lambda: example_3().objective(1, [0, math.nan])),
    ],
)
def test_bad_input(name, call):
    with pytest.raises(bi.InputError, match=f"^{name} "):
        call()
