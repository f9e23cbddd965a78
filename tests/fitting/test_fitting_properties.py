"""What must hold of every fit, whatever the data."""

import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats

import burnin as bi
from burnin.fitting.nonparametric import nonparametric_cdf
from tests.fitting.support import MODELS, SINGLE_MODELS, components, log_likelihood

intervals = bi.LifeData.from_intervals
seeds = st.integers(0, 2**32 - 1)


@st.composite
def tables(draw):
    """Small, untidy data: ties, intervals, survivors, counts and perhaps late entry."""
    kinds = draw(st.sampled_from(["E", "EES", "EEESIL", "ISL"]))
    entering = draw(st.booleans())
    rows = []
    for _ in range(draw(st.integers(1, 14))):
        age = 1.2 ** draw(st.integers(-20, 30))
        kind = draw(st.sampled_from(kinds))
        lower = 0 if kind == "L" else age
        upper = {"S": math.inf, "I": age * draw(st.sampled_from([1.1, 2, 10]))}.get(kind, age)
        entry = lower * draw(st.sampled_from([0, 0, 0.1, 0.8])) if entering else 0
        rows.append((lower, upper, draw(st.sampled_from([1, 1, 1, 2, 5, 200])), entry))
    return intervals(*np.transpose(rows))


def fitted(data, model, method="mle"):
    try:
        return bi.fit(data, model, method)
    except bi.InputError:
        return None


def assert_same_fit(first, second, unit=1.0):
    assert (first is None) == (second is None)
    if first is not None:
        data = first.data
        exact = data.counts[data.lower == data.upper].sum()
        shifted = second.log_likelihood + exact * math.log(unit)
        assert shifted == pytest.approx(first.log_likelihood, abs=1e-6)
        # Many parameters can share a split model's highest likelihood.
        if first.model in SINGLE_MODELS:
            ages = data.upper[data.upper < np.inf]
            assert second.lifetime.cdf(unit * ages) == pytest.approx(
                first.lifetime.cdf(ages), abs=1e-6
            )


@pytest.mark.parametrize(
    ("model", "method"), [*((model, "mle") for model in MODELS), ("weibull", "rank-x")]
)
@given(data=tables(), seed=seeds)
def test_row_order_and_grouping_do_not_matter(model, method, data, seed):
    rows = np.random.default_rng(seed).permutation(
        np.repeat(np.arange(data.counts.size), data.counts)
    )
    shuffled = intervals(data.lower[rows], data.upper[rows], entry=data.entry[rows])
    assert_same_fit(fitted(data, model, method), fitted(shuffled, model, method))


@pytest.mark.parametrize("model", MODELS)
@given(data=tables(), power=st.floats(-9, 9))
def test_the_time_unit_does_not_matter(model, data, power):
    unit = 10**power
    rescaled = intervals(unit * data.lower, unit * data.upper, data.counts, unit * data.entry)
    assert_same_fit(fitted(data, model), fitted(rescaled, model), unit)


@given(data=tables())
def test_a_model_is_at_least_as_likely_as_each_model_inside_it(data):
    fits = {model: fitted(data, model) for model in MODELS}
    for inner, outer in [
        ("exponential", "weibull"),
        ("exponential", "gamma"),
        ("weibull", "limited-failure"),
        ("weibull", "weibull-mixture"),
        ("limited-failure", "weibull-mixture"),
        ("limited-failure", "bathtub"),
    ]:
        if fits[inner] and fits[outer]:
            assert fits[outer].log_likelihood >= fits[inner].log_likelihood - 1e-7


@pytest.mark.parametrize("model", MODELS)
@given(data=tables(), which=st.integers(0, 4))
def test_every_interval_holds_its_estimate_and_nothing_is_nan(model, data, which):
    if fit := fitted(data, model):
        name, value = list(fit.parameters.items())[which % len(fit.parameters)]
        lower, upper = fit.interval(name)
        assert lower <= value <= upper
        assert all(error > 0 for error in fit.standard_errors.values())
        assert all(note.endswith(".") for note in fit.notes)


@given(data=tables())
def test_the_nonparametric_estimate_is_a_distribution_function(data):
    if data.failures:
        lower, upper, cdf = nonparametric_cdf(data)
        assert (lower <= upper).all()
        assert (lower[1:] >= upper[:-1]).all()
        assert (np.diff([0, *cdf]) > 0).all()
        assert 0 < cdf[-1] <= 1


@pytest.mark.parametrize("model", MODELS)
@given(seed=seeds, shape=st.floats(0.4, 5), power=st.floats(-9, 9), share=st.floats(0.1, 0.6))
@example(seed=49691, shape=0.40625, power=0, share=0.125)
def test_known_parameters_are_recovered(model, seed, shape, power, share):
    scale = 10**power
    truth = {
        "exponential": {"rate": 1 / scale},
        "lognormal": {"mu": math.log(scale), "sigma": 1 / shape},
        "limited-failure": {"fraction": share, "shape": shape, "scale": scale},
        "weibull-mixture": {
            "weak_fraction": share,
            "weak_shape": shape,
            "weak_scale": scale,
            "strong_shape": 3,
            "strong_scale": 50 * scale,
        },
        "bathtub": {
            "fraction": share,
            "shape": shape,
            "scale": scale,
            "wear_shape": 3,
            "wear_scale": 50 * scale,
        },
    }.get(model, {"shape": shape, "scale": scale})
    rng, size = np.random.default_rng(seed), 1500
    lives = [life.rvs(size, random_state=rng) for _, life in components(model, truth)]
    second = lives[1] if len(lives) == 2 else math.inf
    times = np.where(rng.random(size) < components(model, truth)[0][0], lives[0], second)
    if model == "bathtub":
        times = np.minimum(times, truth["wear_scale"] * rng.weibull(truth["wear_shape"], size))
    ends = scale * rng.uniform(0, 5 if model in SINGLE_MODELS else 100, size)
    data = bi.LifeData(np.minimum(times, ends), times < ends)
    fit = bi.fit(data, model)
    gain = fit.log_likelihood - log_likelihood(model, truth, data)
    assert -1e-7 <= gain < stats.chi2(len(truth)).isf(1e-8) / 2
    assert log_likelihood(model, fit.parameters, data) == pytest.approx(
        fit.log_likelihood, abs=1e-6
    )
    for name, value in truth.items():
        assert fit.standard_errors[name] < math.inf
        # A skewed estimate can be many standard errors out by chance, so the slower likelihood
        # ratio judges those. In the example, the mixture's weak scale is nine out.
        if not abs(fit.parameters[name] - value) < 8 * fit.standard_errors[name]:
            lower, upper = fit.interval(name, 1 - 1e-8)
            assert lower < value < upper
