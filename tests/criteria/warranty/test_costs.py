"""The costs, their slopes and the two conditions."""

import math
from dataclasses import replace

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.strategies import bathtub

MAJOR, MINOR = bathtub(2, 0.2, 0.05, 4, 0.1), bathtub(6, 0.25, 0.2, 3, 0.2)
COSTS = bi.Costs(major=100, minor=20, setup=1, per_time=10, repair=5, field=80)
NON_RENEWING, RENEWING, REBATE = bi.NonRenewing(2), bi.Renewing(2), bi.Rebate(2, 400, salvage=10)
WARRANTIES = [NON_RENEWING, RENEWING, REBATE, bi.Rebate(2, 400, 0.8, 0, 30)]
ITEMS = [
    (MAJOR, MINOR),
    (bi.Weibull(0.5, 10), bi.Gamma(0.7, 2)),
    (bi.Lognormal(0, 1), None),
    (None, MINOR),
]


def forward_slope(function, time, step=1e-4):
    return np.dot([-25, 48, -36, 16, -3], function(time + step * np.arange(5))) / (12 * step)


@pytest.mark.parametrize(
    ("warranty", "without", "early"),
    [
        (NON_RENEWING, 242.59178, 205.46745),
        (RENEWING, 243.80442, 206.50205),
        (REBATE, 251.31455, 204.53164),
    ],
)
def test_worked_case(warranty, without, early):
    problem = bi.WarrantyCost(MAJOR, MINOR, COSTS, warranty)
    assert problem.objective([0, 0.1]) == pytest.approx([without, early], abs=5e-6)
    assert problem.objective(1e-14) - problem.objective(0) > 2 * COSTS.setup - 1e-6


@pytest.mark.parametrize("time", [0, 1e-6, 0.3, 5])
def test_rebate_against_the_integral_that_defines_it(time):
    warranty = bi.Rebate(2, price=400, fraction=0.9, proration=0.6, salvage=25)
    problem = bi.WarrantyCost(bi.Weibull(0.5, 10), bi.Weibull(0.25, 3), COSTS, warranty)

    def lasts(age):
        return mp.exp(mp.sqrt(time / mp.mpf(10)) - mp.sqrt(age / 10))

    def repairs(age):
        return 85 * (mp.root(age / 3, 4) - mp.root(mp.mpf(time) / 3, 4))

    def bill(root):  # age = root ** 4 takes the poles away
        age = root**4
        refund = 360 * (1 - 0.6 * (age - time) / 2)
        return (repairs(age) + refund - 25) * lasts(age) * 2 * root / mp.sqrt(10)

    end = mp.mpf(time) + 2
    expected = mp.quad(bill, [mp.root(time, 4), mp.root(end, 4)]) + repairs(end) * lasts(end)
    assert problem.warranty_cost(time) == pytest.approx(float(expected), rel=1e-9)


def test_parts_for_constant_hazards():
    problem = bi.WarrantyCost(bi.Exponential(0.5), bi.Exponential(3), COSTS, NON_RENEWING)
    tries = math.exp(0.5)
    running = 10 * (tries - 1) / 0.5
    expected = {
        "items": 100 * tries + 20,
        "setup": tries + 1,
        "running": running + 10,
        "shop_repairs": 15,
        "major_claims": 101 * tries + running + 80,
        "minor_claims": 85 * 6,
    }
    assert problem.cost_parts(1) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("warranty", WARRANTIES)
def test_parts_add_up_and_keep_the_shape_of_the_times(warranty):
    problem = bi.WarrantyCost(MAJOR, MINOR, COSTS, warranty)
    times = np.array([[0, 0.1], [3, math.inf]])
    total = problem.objective(times)
    assert sum(problem.cost_parts(times).values()) == pytest.approx(total)
    assert problem.manufacturing_cost(times) + problem.warranty_cost(times) == pytest.approx(total)
    assert problem.cost_parts([])["setup"].shape == (0,)
    assert type(problem.objective(1)) is type(problem.cost_parts(1)["items"]) is float


@pytest.mark.parametrize("warranty", WARRANTIES)
@pytest.mark.parametrize(("major", "minor"), ITEMS)
@pytest.mark.parametrize("time", [0.1, 2.5])
def test_slopes_against_numerical_derivatives(major, minor, warranty, time):
    problem = bi.WarrantyCost(major, minor, COSTS, warranty)
    factory = forward_slope(problem.manufacturing_cost, time, 1e-3)
    field = forward_slope(problem.warranty_cost, time, 1e-3)
    assert problem.manufacturing_slope(time) == pytest.approx(factory, rel=1e-6)
    assert problem.warranty_slope(time) == pytest.approx(field, rel=1e-5, abs=1e-6)
    assert problem.slope(time) == pytest.approx(factory + field, rel=1e-5)


@pytest.mark.parametrize("warranty", [NON_RENEWING, RENEWING])
@pytest.mark.parametrize("field", [0, 2, 5, 12, 80])
@pytest.mark.parametrize(("major", "minor"), [(MAJOR, MINOR), (MAJOR, None), (None, MINOR)])
def test_conditions_against_the_numerical_slope(major, minor, warranty, field):
    problem = bi.WarrantyCost(major, minor, replace(COSTS, field=field), warranty)
    slope = forward_slope(problem.objective, 1e-12)
    condition = problem.falling_cost_condition()
    assert condition.holds == (slope < 0)
    if field:
        weight = field / major.sf(2) if condition.item == "major" else field
        assert weight * (condition.threshold - condition.hazard) == pytest.approx(slope, rel=1e-5)


def test_the_corrected_threshold_of_25():
    minor = bathtub(0, 0.25, 0.2, 3, 0.2)
    problem = bi.WarrantyCost(MAJOR, minor, replace(COSTS, field=5), RENEWING)
    item, hazard, threshold, holds = problem.falling_cost_condition()
    assert (item, hazard, holds) == ("major", 2.05, False)
    assert threshold == pytest.approx(4.802, abs=5e-4)
    assert problem.slope(0) == pytest.approx(17.38, abs=5e-3)


@pytest.mark.parametrize("warranty", WARRANTIES)
def test_a_hazard_that_is_infinite_at_zero(warranty):
    problem = bi.WarrantyCost(bi.Weibull(0.5, 10), bi.Weibull(0.7, 20), COSTS, warranty)
    assert problem.manufacturing_slope(0) == math.inf
    assert problem.warranty_slope(0) == problem.slope(0) == -math.inf
    if not isinstance(warranty, bi.Rebate):
        assert problem.falling_cost_condition().holds


@pytest.mark.parametrize(("shape", "slope"), [(0.3, math.inf), (0.8, -math.inf)])
def test_the_steeper_of_two_opposed_poles_sets_the_slope(shape, slope):
    cheap_refund = bi.Rebate(2, price=1)
    problem = bi.WarrantyCost(bi.Weibull(shape, 10), bi.Weibull(0.5, 1), COSTS, cheap_refund)
    assert problem.slope(0) == slope


@pytest.mark.parametrize("warranty", WARRANTIES)
def test_remarks_3_and_4_for_a_repairable_product(warranty):
    life = bi.Weibull(0.5, 4)
    alone = bi.WarrantyCost(None, life, COSTS, warranty)
    assert alone.manufacturing_cost(1) == pytest.approx(20 + 1 + 10 + 5 * 0.5)
    assert alone.warranty_cost(1) == pytest.approx(85 * (math.sqrt(0.75) - 0.5))
    # A major item that is present and never fails is still bought, set up and run.
    beside = bi.WarrantyCost(bi.Piecewise({0: 0}), life, COSTS, warranty)
    assert beside.objective(1) == pytest.approx(alone.objective(1) + 100 + 1 + 10)


def test_remarks_3_and_4_for_a_product_that_cannot_be_repaired():
    alone = bi.WarrantyCost(bi.Gamma(2, 1), None, COSTS, NON_RENEWING)
    assert alone.manufacturing_cost(1) == pytest.approx((101 + 10 * (2 - 3 / math.e)) * math.e / 2)
    assert alone.warranty_cost(0) == pytest.approx(180 * (1 - (1 - math.exp(-4)) / 4))
    beside = replace(alone, minor=bi.Piecewise({0: 0}))
    assert beside.objective(1) == pytest.approx(alone.objective(1) + 20 + 1 + 10)


def test_remarks_3_and_4_for_a_constant_share_of_major_failures():
    share, time = 0.3, 0.4
    major = bi.Weibull(0.5, 1).hazard_scaled(share)
    odds, lasts = 1 / share - 1, math.exp(-share * math.sqrt(time))
    running = float(mp.quad(lambda t: mp.exp(-share * mp.sqrt(t)), [0, time]))
    made = (100 + 1 + 10 * running + 5 * odds * (1 - lasts)) / lasts
    claims = major.after(time).renewal_function(2) * (80 + made + 85 * odds)
    folded = bi.Costs(major=100 + 5 * odds, setup=1, per_time=10, field=80 / share)
    problem = bi.WarrantyCost(major, None, folded, NON_RENEWING)
    assert problem.manufacturing_cost(time) - 5 * odds == pytest.approx(made)
    assert problem.warranty_cost(time) == pytest.approx(claims)


@pytest.mark.parametrize("warranty", WARRANTIES)
def test_limit_at_infinity(warranty):
    major = bi.LimitedFailure(bi.Exponential(1), 0.2)
    minor = bi.Mixture([bi.Exponential(1), bi.Exponential(3)], [0.5, 0.5])
    problem = bi.WarrantyCost(major, minor, replace(COSTS, per_time=0, repair=0), warranty)
    assert problem.objective(math.inf) == pytest.approx(101 / 0.8 + 21 + 80 * 2)
    free = bi.WarrantyCost(minor, minor, bi.Costs(field=80), warranty)
    assert free.objective(math.inf) == pytest.approx(free.objective(40))


@pytest.mark.parametrize(
    ("major", "minor", "repairs"),
    [
        (bi.Weibull(2, 2), bi.Weibull(2, 1), 4),
        (bi.Weibull(50, 3), bi.Weibull(50, 3), 1),
        (bi.Weibull(3, 2), bi.Weibull(2, 1), 0),
        (bi.Weibull(2, 2), bi.Weibull(3, 1), math.inf),
    ],
)
def test_limit_of_a_rebate_when_both_items_wear_out(major, minor, repairs):
    problem = bi.WarrantyCost(major, minor, bi.Costs(field=7), REBATE)
    assert problem.objective(math.inf) == pytest.approx(390 + 7 * repairs)


@pytest.mark.parametrize("warranty", WARRANTIES)
def test_cost_is_infinite_where_no_major_item_passes(warranty):
    problem = bi.WarrantyCost(bi.from_scipy(stats.uniform(0, 5)), MINOR, bi.Costs(), warranty)
    assert problem.objective([5, 6, math.inf]).tolist() == [math.inf] * 3
    with pytest.raises(bi.InputError, match="no slope at time 6"):
        problem.slope([1, 6])


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: bi.Costs(field=-1), "field"),
        (lambda: bi.Costs(setup=math.nan), "setup"),
        (lambda: bi.Costs(major="100"), "major"),
        (lambda: bi.Renewing(0), "period"),
        (lambda: bi.NonRenewing(math.inf), "period"),
        (lambda: bi.Rebate(-1, 10), "period"),
        (lambda: bi.Rebate(1, -10), "price"),
        (lambda: bi.Rebate(1, 10, fraction=0), "fraction"),
        (lambda: bi.Rebate(1, 10, fraction=1.1), "fraction"),
        (lambda: bi.Rebate(1, 10, proration=2), "proration"),
        (lambda: bi.Rebate(1, 10, salvage=11), "salvage"),
        (lambda: bi.WarrantyCost(None, None, COSTS, REBATE), "both None"),
        (lambda: bi.WarrantyCost(stats.expon(), None, COSTS, REBATE), "major"),
        (lambda: bi.WarrantyCost(MAJOR, 0.2, COSTS, REBATE), "minor"),
        (lambda: bi.WarrantyCost(MAJOR, None, {"major": 1}, REBATE), "costs"),
        (lambda: bi.WarrantyCost(MAJOR, None, COSTS, 2), "warranty"),
        (lambda: bi.WarrantyCost(MAJOR, None, COSTS, REBATE).objective(-1), "time"),
        (lambda: bi.WarrantyCost(MAJOR, None, COSTS, REBATE).cost_parts(math.nan), "time"),
        (lambda: bi.WarrantyCost(MAJOR, None, COSTS, REBATE).slope(math.inf), "time"),
        (lambda: bi.WarrantyCost(MAJOR, None, COSTS, REBATE).falling_cost_condition(), "Rebate"),
        (lambda: bi.WarrantyCost(ITEMS[1][0], None, bi.Costs(), NON_RENEWING).slope(0), "later"),
    ],
)
def test_bad_input(build, message):
    with pytest.raises(bi.InputError, match=message):
        build()
