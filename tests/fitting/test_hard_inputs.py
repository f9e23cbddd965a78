"""Kinds of data that are known to trouble life-data fitters."""

import math

import mpmath
import numpy as np
import pytest

import burnin as bi
from tests.fitting.support import MODELS, SINGLE_MODELS, life_test, log_likelihood

INF = math.inf
intervals = bi.LifeData.from_intervals


def test_heavy_censoring():
    fit = bi.fit(life_test([2, 5, 9, 20, 41], {48: 5000}))
    assert fit.parameters == pytest.approx({"shape": 0.6139020, "scale": 3701109}, rel=3e-7)


@pytest.mark.parametrize("model", MODELS)
def test_counts_give_the_same_fit_as_rows(model):
    rows = bi.LifeData([2, 5, 9, 20, 41] + [48] * 5000, failed=[1] * 5 + [0] * 5000)
    grouped = life_test([2, 5, 9, 20, 41], {48: 5000})
    assert bi.fit(rows, model).parameters == pytest.approx(
        bi.fit(grouped, model).parameters, rel=1e-10
    )


def test_one_failure():
    fit = bi.fit(life_test([30], {48: 99}))
    assert fit.parameters == pytest.approx({"shape": 2.135520, "scale": 413.5127}, rel=3e-7)
    lower, upper = fit.interval("shape")
    assert 0 < lower < 0.2
    assert 9 < upper < INF
    assert "few failures" in fit.summary()


@pytest.mark.parametrize("model", MODELS[1:])
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (life_test([9100], {4000: 1, 5200: 1, 7000: 1, 8800: 1}), "failed before 9100"),
        (life_test([7]), "failed before 7"),
        (life_test([48, 48, 48], {48: 20}), "failed before 48"),
        (intervals([0, 10], [10, INF], [3, 7]), "failed before 10"),
        (intervals([1, 4, 2], [5, 9, 6]), "failed before 5"),
        (intervals([0, 0, 5, 50], [5, 50, INF, INF], [6, 2, 4, 8]), "building up with age"),
        (bi.LifeData([2, 3, 30], [1, 0, 1], entry=[0, 0, 30]), "age of entry"),
    ],
)
def test_no_finite_estimate_says_why(model, data, reason):
    with pytest.raises(bi.InputError, match=f"no finite estimate for the {model} model.*{reason}"):
        bi.fit(data, model)


def test_the_exponential_needs_no_spread():
    data = life_test([9100], {4000: 1, 5200: 1, 7000: 1, 8800: 1})
    assert bi.fit(data, "exponential").parameters["rate"] == pytest.approx(1 / 34100, rel=1e-12)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (life_test([], {100: 20}), "no unit failed"),
        (bi.LifeData([5, 100], [1, 0], [0, 20]), "no unit failed"),
        (intervals([0, 0], [5, 9]), "no unit was seen working"),
        (intervals([3, 3], [5, 9], entry=3), "no unit was seen working"),
    ],
)
def test_no_failures_or_no_survival(model, data, reason):
    with pytest.raises(bi.InputError, match=reason):
        bi.fit(data, model)


@pytest.mark.parametrize("model", ["weibull", "lognormal", "gamma"])
def test_late_entry_with_a_hazard_that_falls_faster_than_any_member_of_the_family(model):
    data = bi.LifeData([10.1, 10.2, 10.5, 11, 13, 5000], [1] * 5 + [0], [1] * 5 + [9], entry=10)
    with pytest.raises(bi.InputError, match="falls so fast"):
        bi.fit(data, model)


def test_late_entry_that_drives_the_fraction_to_nearly_one_gives_one_fit_in_any_time_unit():
    times, found = np.array([10.1, 10.2, 10.5, 11, 13, 5000]), []
    for unit in (1, 3, 1e-5, 1e7):
        data = bi.LifeData(times * unit, [1] * 5 + [0], [1] * 5 + [9], entry=10 * unit)
        fit = bi.fit(data, "limited-failure")
        assert fit.lifetime.after(10 * unit).cdf(4990 * unit) == pytest.approx(5 / 14, abs=0.01)
        assert "rests on the model alone" in fit.notes[-1]
        found.append(fit.log_likelihood + 5 * np.log(unit))
    assert np.ptp(found) < 1e-8


@pytest.mark.parametrize("unit", [1, 3, 1e-7])
def test_a_lognormal_that_climbs_towards_a_power_law_is_refused(unit):
    times = unit * 1.2 ** np.array([-1, -19, 3])
    data = bi.LifeData(times, [1, 1, 0], [2, 200, 1], entry=times * [0.1, 0.8, 0.1])
    with pytest.raises(bi.InputError, match="falls so fast"):
        bi.fit(data, "lognormal")


def test_a_scale_beyond_floating_point_is_refused():
    with pytest.raises(bi.InputError, match="range of floating point"):
        bi.fit(life_test([1e-30, 1e-10, 1], {1e30: 10**9}))


def test_failures_at_time_zero_are_never_dropped():
    with pytest.raises(bi.InputError, match=r"(?s)[Rr]ows 1 and 2.*dead on arrival"):
        bi.fit(life_test([0, 0, 4, 15, 60], {100: 20}))


@pytest.mark.parametrize("unit", [1e-200, 1e-9, 1, 1e9, 1e200])
def test_time_units(unit):
    data = life_test([unit * time for time in (3, 11, 40, 95, 210, 480)], {500 * unit: 6})
    fit = bi.fit(data)
    assert fit.parameters["shape"] == pytest.approx(0.5026065, abs=5e-8)
    assert fit.interval("shape") == pytest.approx((0.2147, 0.9614), abs=5e-5)


def test_intervals_over_decades():
    fit = bi.fit(intervals([0, 2, 20, 200, 2000], [2, 20, 200, 2000, INF], [3, 2, 2, 1, 40]))
    assert fit.parameters["shape"] == pytest.approx(0.13378, abs=5e-6)
    assert fit.parameters["scale"] == pytest.approx(6.462e8, abs=5e4)


def test_few_defectives():
    data = life_test([0.2, 0.5, 1, 2, 3, 7, 12, 30, 55, 140], {2000: 3000})
    fit = bi.fit(data, "limited-failure")
    expected = {"fraction": 0.003322, "shape": 0.53927, "scale": 13.905}
    assert fit.parameters == pytest.approx(expected, rel=1e-4)
    assert fit.notes == ()


def test_tied_read_outs():
    data = life_test([4] + [24] * 8 + [25] * 4 + [48] * 9, {48: 60})
    fit = bi.fit(data, "weibull-mixture")
    assert fit.log_likelihood > bi.fit(data).log_likelihood
    assert fit.log_likelihood == pytest.approx(log_likelihood(fit.model, fit.parameters, data))
    assert fit.parameters["strong_shape"] == 100
    assert fit.at_shape_cap
    assert "strong shape is at its cap of 100" in fit.summary()


def test_which_units_are_weak():
    data = life_test([0.5, 1, 2, 4, 9, 20, 300, 520, 640, 700, 810, 900, 905, 910])
    fit = bi.fit(data, "weibull-mixture")
    assert fit.parameters["weak_fraction"] == pytest.approx(0.43, abs=0.005)
    assert fit.weak_probabilities() == pytest.approx([1] * 6 + [0] * 8, abs=1e-3)


def test_limits_stay_inside_the_range():
    fit = bi.fit(life_test([5, 30, 80], {100: 20}))
    scale = fit.parameters["scale"]
    assert scale - 1.96 * fit.standard_errors["scale"] < 0 < fit.interval("scale")[0] < scale


@pytest.mark.parametrize("model", MODELS)
def test_rows_that_say_nothing_change_nothing(model):
    times, failed = [1, 2, 4, 9, 30, 70, 90], [1, 1, 1, 1, 1, 1, 0]
    padded = bi.LifeData(
        [*times, 0, 1e6, 1e-6, 500], [*failed, 0, 1, 1, 0], [1] * 7 + [3, 0, 0, 2], [0] * 10 + [500]
    )
    expected = bi.fit(bi.LifeData(times, failed), model).parameters
    assert bi.fit(padded, model).parameters == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize("model", SINGLE_MODELS)
@pytest.mark.parametrize("width", [1e-5, 1e-7, 1e-14])
def test_very_narrow_intervals_act_as_exact_times(model, width):
    times = np.array([3, 11, 40, 95, 210, 480.0])
    upper = times * (1 + width)
    exact, narrow = bi.fit(bi.LifeData(times), model), bi.fit(intervals(times, upper), model)
    assert narrow.parameters == pytest.approx(exact.parameters, rel=2e-5)
    expected = exact.log_likelihood + np.log(upper - times).sum()
    assert narrow.log_likelihood == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("model", ["lognormal", "gamma"])
def test_failures_that_differ_only_in_the_fifth_digit(model):
    times = 1e5 + np.array([-3, -1, 0, 0.5, 2, 4])
    life = bi.fit(bi.LifeData(times), model).lifetime
    assert life.ppf(0.8413447) - life.ppf(0.5) == pytest.approx(times.std(), rel=1e-4)


def test_gamma_with_outliers_whose_probability_underflows():
    data = intervals([0, 99, 100, 101, 400], [10, 99, 100, 101, INF], [1, 10**4, 10**4, 10**4, 1])
    fit = bi.fit(data, "gamma")
    shape, scale = (mpmath.mpf(value) for value in fit.parameters.values())
    early = mpmath.gammainc(shape, 0, 10 / scale, regularized=True)
    late = mpmath.gammainc(shape, 400 / scale, mpmath.inf, regularized=True)
    assert max(early, late) < 1e-308
    middle = log_likelihood(
        "gamma", fit.parameters, bi.LifeData([99, 100, 101], counts=[10**4] * 3)
    )
    assert fit.log_likelihood == pytest.approx(middle + float(mpmath.log(early * late)), rel=1e-10)


@pytest.mark.parametrize("model", MODELS)
def test_a_million_million_survivors(model):
    fit = bi.fit(life_test([1, 2, 3, 5, 8, 13, 21, 34, 55, 89], {100: 10**12}), model)
    assert fit.lifetime.cdf(100) * 1e12 == pytest.approx(10, abs=0.01)
