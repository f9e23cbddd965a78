import math

import numpy as np
import pytest
from scipy import stats

import burnin as bi
from tests.fitting.support import SINGLE_MODELS, best_log_likelihood, every_kind, life_test


@pytest.mark.parametrize(
    ("model", "data", "names"),
    [
        *((model, every_kind(), None) for model in SINGLE_MODELS),
        ("limited-failure", bi.load_dataset("meeker"), None),
        ("weibull-mixture", every_kind(), ["weak_fraction", "strong_scale"]),
    ],
)
def test_scipy_finds_the_same_fall_in_likelihood_at_each_limit(model, data, names):
    fit = bi.fit(data, model)
    for name in names or fit.parameters:
        lower, upper = fit.interval(name, 0.9)
        assert lower < fit.parameters[name] < upper
        for limit in (lower, upper):
            fall = fit.log_likelihood - best_log_likelihood(fit, **{name: limit})
            assert 2 * fall == pytest.approx(stats.chi2(1).ppf(0.9), abs=1e-5)


@pytest.mark.parametrize("level", [1e-4, 0.5, 0.95, 0.999999])
def test_the_lognormal_mean_has_a_closed_form(level):
    logs = np.log([3, 11, 40])
    reach = logs.std() * math.sqrt(math.expm1(stats.chi2(1).ppf(level) / 3))
    lower, upper = bi.fit(bi.LifeData([3, 11, 40]), "lognormal").interval("mu", level)
    assert (logs.mean() - lower, upper - logs.mean()) == pytest.approx((reach, reach), rel=1e-5)


def test_a_large_sample_agrees_with_the_normal_approximation():
    fit = bi.fit(bi.LifeData([1, 2, 4, 5], [1, 1, 1, 0], [10**8] * 4))
    for name, error in fit.standard_errors.items():
        reach = np.subtract(fit.interval(name), fit.parameters[name])
        assert reach == pytest.approx([-1.959964 * error, 1.959964 * error], rel=1e-3)


def test_ends_that_the_data_leave_open():
    # With two inspections of different units, a distribution function that is flat fits well.
    data = bi.LifeData.from_intervals([0, 0, 5, 50], [5, 50, math.inf, math.inf], [2, 3, 8, 7])
    weibull, lognormal = bi.fit(data), bi.fit(data, "lognormal")
    assert weibull.interval("shape")[0] == 0
    assert weibull.interval("scale")[1] == math.inf
    assert lognormal.interval("sigma")[1] == math.inf
    assert lognormal.interval("mu")[1] == math.inf


def test_a_fraction_on_its_boundary_has_a_closed_form():
    fit = bi.fit(life_test([2, 5, 6, 8, 9, 12]), "limited-failure")
    assert fit.interval("fraction") == pytest.approx((math.exp(-stats.chi2(1).ppf(0.95) / 12), 1))


def test_a_limited_failure_interval_holds_the_weibulls_if_that_cannot_be_rejected():
    data = life_test([2, 5, 9, 20, 41], {48: 5000})
    fit, weibull = bi.fit(data, "limited-failure"), bi.fit(data)
    assert fit.interval("fraction")[1] == 1
    assert fit.interval("scale")[1] > weibull.parameters["scale"] > 1000 * fit.parameters["scale"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("beta",), "name must be one of 'shape', 'scale'"),
        (("shape", 95), "level must be a probability strictly between"),
        (("shape", 1), "level"),
        (("shape", math.nan), "level"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        bi.fit(every_kind()).interval(*arguments)


@pytest.mark.parametrize("model", SINGLE_MODELS)
def test_an_interval_far_in_the_tail_loses_nothing_to_rounding(model):
    fit = bi.fit(bi.LifeData.from_intervals([1, 1.1, 20], [1, 1.1, 22], [200, 200, 1]), model)
    assert fit.log_likelihood == pytest.approx(best_log_likelihood(fit), abs=1e-7)
    for name, value in fit.parameters.items():
        lower, upper = fit.interval(name)
        assert lower < value < upper
