import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.strategies import bathtub

MAJOR, MINOR = bathtub(2, 0.2, 0.05, 4, 0.1), bathtub(6, 0.25, 0.2, 3, 0.2)
COSTS = bi.Costs(major=100, minor=20, setup=1, per_time=10, repair=5, field=80)
NON_RENEWING, RENEWING, REBATE = bi.NonRenewing(2), bi.Renewing(2), bi.Rebate(2, 400, salvage=10)
every_warranty = pytest.mark.parametrize("warranty", [NON_RENEWING, RENEWING, REBATE])


@pytest.mark.parametrize(
    ("warranty", "time", "value"),
    [
        (NON_RENEWING, 0.189577, 198.47911),
        (RENEWING, 0.189499, 199.50543),
        (REBATE, 0.191614, 195.38423),
    ],
)
def test_worked_case(warranty, time, value):
    problem = bi.WarrantyCost(MAJOR, MINOR, COSTS, warranty)
    plan = problem.solve()
    assert plan.verdict == "burn-in"
    assert plan.time == pytest.approx(time, abs=5e-7)
    assert plan.value == pytest.approx(value, abs=5e-6)
    assert plan.baseline == problem.objective(0)
    assert plan.pass_fraction == MAJOR.sf(plan.time)


@every_warranty
def test_closed_form_for_a_minor_item(warranty):
    life = bi.Piecewise({0: lambda t: 0.1 + 3 * math.exp(-t)})  # takes only scalars
    plan = bi.WarrantyCost(None, life, COSTS, warranty).solve()
    assert plan.time == pytest.approx(math.log(3 * (80 - 85 * math.exp(-2)) / 10.5), rel=1e-8)
    assert plan.pass_fraction == 1


@every_warranty
def test_a_saving_that_does_not_cover_the_set_up(warranty):
    problem = bi.WarrantyCost(MAJOR, MINOR, replace(COSTS, setup=30), warranty)
    plan = problem.solve()
    assert problem.slope(0) < 0
    assert (plan.verdict, plan.time, plan.value, plan.pass_fraction) == (
        "none",
        0,
        plan.baseline,
        1,
    )
    assert "set-up" in plan.reason


@every_warranty
@pytest.mark.parametrize("life", [bi.Exponential(0.7), bi.Weibull(3, 4)])
@pytest.mark.parametrize("costs", [COSTS, bi.Costs(field=80), bi.Costs(major=1), bi.Costs()])
def test_no_burn_in_without_early_failures(life, costs, warranty):
    plan = bi.WarrantyCost(life, None, costs, warranty).solve()
    assert (plan.verdict, plan.time) == ("none", 0)
    assert "set-up" not in plan.reason


@every_warranty
def test_the_shortest_time_wins_on_a_flat_stretch(warranty):
    life = bi.Piecewise({0: lambda t: 0.3 + (1 - t) ** 2, 1: 0.3})
    assert bi.WarrantyCost(life, life, bi.Costs(field=80), warranty).solve().time == 1


@every_warranty
def test_an_optimum_on_a_jump_down_to_zero_hazard(warranty):
    life = bi.Piecewise({0: 1.0, 0.3: 0.0, 5: 2.0})
    plan = bi.WarrantyCost(life, None, COSTS, warranty).solve()
    assert plan.time == 0.3
    assert plan.value == pytest.approx(101 * math.exp(0.3) + 10 * math.expm1(0.3))


@every_warranty
def test_a_narrow_late_spike_is_worth_waiting_for(warranty):
    life = bi.Piecewise({0: lambda t: 0.01 + 2 * np.exp(-20 * t), 0.7: 500.0, 0.701: 0.01})
    problem = bi.WarrantyCost(life, None, replace(COSTS, major=10, per_time=5), warranty)
    assert problem.slope(0.05) < 0 < problem.slope(0.6)
    assert problem.solve().time == 0.701


@every_warranty
def test_a_cost_that_rises_at_first_can_still_fall(warranty):
    life = bi.LimitedFailure(bi.Lognormal(-1, 0.3), 0.3)
    problem = bi.WarrantyCost(life, None, replace(COSTS, field=300), warranty)
    plan = problem.solve()
    assert problem.slope(0) > 0
    assert plan.verdict == "burn-in"
    assert problem.slope(plan.time * (1 - 1e-6)) < 0 < problem.slope(plan.time * (1 + 1e-6))


@every_warranty
def test_free_burn_in_of_a_limited_failure_population_goes_on_for_ever(warranty):
    life = bi.LimitedFailure(bi.Exponential(1), 0.1)
    plan = bi.WarrantyCost(life, None, bi.Costs(major=9, field=80), warranty).solve()
    assert (plan.verdict, plan.time) == ("forever", math.inf)
    assert (plan.value, plan.pass_fraction) == pytest.approx((10, 0.9), rel=1e-12)


@every_warranty
def test_scrap_ends_a_free_burn_in(warranty):
    problem = bi.WarrantyCost(bi.Weibull(0.5, 1e4), None, bi.Costs(major=1, field=1e4), warranty)
    plan = problem.solve()
    assert plan.verdict == "burn-in"
    assert problem.slope(plan.time * (1 - 1e-5)) < 0 < problem.slope(plan.time * (1 + 1e-5))


@every_warranty
def test_bounded_lives(warranty):
    life = bi.from_scipy(stats.powerlaw(0.5, scale=30))
    problem = bi.WarrantyCost(life, life, COSTS, warranty)
    plan = problem.solve()
    assert plan.verdict == "burn-in"
    assert plan.value <= problem.objective(np.geomspace(1e-3, 10, 15)).min()


@every_warranty
def test_free_items_with_a_bounded_life(warranty):
    life = bi.from_scipy(stats.uniform(0, 3))
    assert bi.WarrantyCost(life, None, bi.Costs(field=200), warranty).solve().verdict == "none"


def test_a_warranty_of_many_lives():
    life = bi.Mixture([bi.Exponential(1), bi.Exponential(30)], [0.5, 0.5])
    problem = bi.WarrantyCost(life, None, bi.Costs(major=1, field=50), bi.NonRenewing(500))
    plan = problem.solve()
    assert problem.slope(plan.time * (1 - 1e-5)) < 0 < problem.slope(plan.time * (1 + 1e-5))


def test_a_rebate_can_favour_a_burn_in_past_the_change_point():
    life = bathtub(2, 0.2, 0.05, 0.5, 1)
    problem = bi.WarrantyCost(life, bi.Exponential(9), bi.Costs(major=1, field=80), REBATE)
    assert problem.solve().time > 0.5


@pytest.mark.parametrize("life", [bi.from_scipy(stats.uniform(0, 1)), bi.Exponential(1000)])
def test_a_renewing_warranty_that_never_ends_is_refused(life):
    problem = bi.WarrantyCost(life, None, COSTS, RENEWING)
    assert problem.objective(0) == math.inf
    with pytest.raises(bi.InputError, match="cannot last its period"):
        problem.solve()


@every_warranty
@pytest.mark.parametrize("unit", [1e-9, 1e9])
def test_the_unit_of_time_does_not_matter(warranty, unit):
    plan = bi.WarrantyCost(MAJOR, MINOR, COSTS, warranty).solve()
    scaled = bi.WarrantyCost(
        MAJOR.time_scaled(1 / unit),
        MINOR.time_scaled(1 / unit),
        replace(COSTS, per_time=10 / unit),
        replace(warranty, period=2 * unit),
    ).solve()
    assert (scaled.time / unit, scaled.value) == pytest.approx((plan.time, plan.value), rel=1e-7)


def test_a_life_whose_mean_stay_underflows_has_no_nan_cost():
    costs = bi.Costs(major=1, per_time=0.1, field=30)
    problem = bi.WarrantyCost(bi.Lognormal(-811248.6, 536), None, costs, bi.Renewing(0.2))
    assert problem.manufacturing_cost(1.0) == math.inf
    with pytest.raises(bi.InputError, match="infinite amount"):
        problem.solve()


MIXED = bi.Mixture([bi.Exponential(0.2), bi.Exponential(5)], [0.9, 0.1])
FLAWED = bi.LimitedFailure(bi.Exponential(5), 0.1)


@pytest.mark.parametrize(
    "life",
    [
        MIXED,
        FLAWED,
        bi.Series([FLAWED, bi.Weibull(2, 9)]).time_scaled(2),
        MIXED.after(0.1).hazard_scaled(2),
    ],
)
@pytest.mark.parametrize("warranty", [bi.NonRenewing(2), bi.Renewing(2), bi.Rebate(2, 400)])
@pytest.mark.parametrize("field", [0, 800])
def test_a_plan_names_the_repair_of_a_mixed_minor_item(life, warranty, field):
    costs, plain = bi.Costs(major=9, per_time=1, repair=5, field=field), bi.Weibull(0.5, 50)
    repaired = bi.WarrantyCost(None, life, costs, warranty).solve()
    assert "statistical minimal repair" in repaired.reason
    assert "minimal repair" not in bi.WarrantyCost(life, plain, costs, warranty).solve().reason


def test_rounding_puts_no_optimum_where_a_hazard_has_all_but_reached_its_floor():
    life = bi.Piecewise({0: lambda t: 1 + np.exp(-t / 100)})
    plan = bi.WarrantyCost(life, None, bi.Costs(field=10), bi.NonRenewing(1)).solve()
    assert (plan.verdict, plan.value) == ("forever", pytest.approx(10, rel=1e-7))
