import io
import math

import numpy as np
import pytest

import burnin as bi
from burnin.plots.probability import probability_plot
from burnin.plots.style import new_figure
from tests.fitting.support import MODELS, every_kind, life_test


def drawn(*fits, **options):
    figure = probability_plot(*fits, **options)
    figure.savefig(io.BytesIO(), dpi=30)
    return figure.axes[0]


def band(ax):
    """The band's ages, and its lower and upper edges."""
    ages, shares = ax.collections[0].get_paths()[0].vertices.T
    distinct = np.unique(ages)
    return distinct, *np.transpose([np.sort(shares[ages == age])[[0, -1]] for age in distinct])


def test_a_weibull_is_straight_and_the_points_are_at_the_middle_of_each_step():
    fit = bi.fit(life_test([2, 5, 9], {20: 7}))
    ax = drawn(fit)
    points, curve = ax.lines
    assert points.get_xydata() == pytest.approx(np.array([[2, 0.05], [5, 0.15], [9, 0.25]]))
    assert curve.get_ydata() == pytest.approx(fit.lifetime.cdf(curve.get_xdata()))
    across, up = ax.transScale.transform(curve.get_xydata()).T
    assert np.diff(up) / np.diff(across) == pytest.approx(fit.parameters["shape"] * math.log(10))
    assert ax.get_xlim()[0] < 2 < 20 < ax.get_xlim()[1]
    assert ax.get_ylim()[0] < 0.05 < 0.3 < ax.get_ylim()[1]


def test_the_band_of_an_exponential_has_a_closed_form():
    ages, low, high = band(drawn(bi.fit(life_test([1, 2, 3, 4]), "exponential"), level=0.9))
    factor = math.exp(1.6448536 / math.sqrt(4))
    assert low == pytest.approx(-np.expm1(-0.4 * ages / factor))
    assert high == pytest.approx(-np.expm1(-0.4 * ages * factor))


def test_interval_data_are_plotted_at_the_read_outs():
    data = bi.LifeData.from_intervals([0, 2, 20, 200], [2, 20, 200, math.inf], [3, 2, 1, 4])
    points = drawn(bi.fit(data)).lines[0]
    assert points.get_label() == "Turnbull estimate"
    assert points.get_xydata() == pytest.approx(np.array([[2, 0.3], [20, 0.5], [200, 0.6]]))


def test_late_entry_adds_the_fitted_share_that_failed_before_it():
    fit = bi.fit(bi.LifeData([12, 20], entry=10), "exponential")
    expected = 1 - math.exp(-10 / 6) * np.array([0.75, 0.25])
    assert drawn(fit).lines[0].get_ydata() == pytest.approx(expected)


@pytest.mark.parametrize("model", MODELS)
def test_the_band_holds_the_curve_of_every_model(model):
    fit = bi.fit(every_kind(), model)
    ages, low, high = band(drawn(fit))
    assert (low < fit.lifetime.cdf(ages)).all()
    assert (fit.lifetime.cdf(ages) < high).all()


def test_several_fits_on_given_axes():
    data = bi.LifeData([3, 11, 40, 95], unit=r"$\bad{$")
    figure, (_, ax) = new_figure(2)
    assert probability_plot(bi.fit(data), bi.fit(data, method="rank-x"), ax=ax) is figure
    assert [line.get_label() for line in ax.lines[1:]] == ["Weibull", "Weibull (rank-x)"]
    figure.savefig(io.BytesIO(), dpi=30)


def test_many_failures_are_thinned_but_keep_both_tails():
    times = np.random.default_rng(0).weibull(2, 20_000)
    ages = drawn(bi.fit(bi.LifeData(times))).lines[0].get_xdata()
    assert len(ages) <= 1000
    assert (ages[0], ages[-1]) == (times.min(), times.max())


@pytest.mark.parametrize(
    "data", [life_test([7]), bi.LifeData.from_intervals([3], [9]), life_test([1e-9], {1e9: 10**9})]
)
def test_the_least_data_still_get_labelled_axes(data):
    ax = drawn(bi.fit(data, "exponential"))
    assert len(ax.get_yticks()) >= 2


def test_bad_arguments():
    fit = bi.fit(life_test([1, 2]))
    for arguments in [(), ([fit],), (fit.data,)]:
        with pytest.raises(bi.InputError, match="fits must be one or more"):
            probability_plot(*arguments)
    with pytest.raises(bi.InputError, match="same data"):
        probability_plot(fit, bi.fit(life_test([1, 3])))
    with pytest.raises(bi.InputError, match="ax must be"):
        probability_plot(fit, ax="left")
    with pytest.raises(bi.InputError, match="level must be"):
        probability_plot(fit, level=95)
