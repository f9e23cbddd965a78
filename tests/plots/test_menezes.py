"""The plotted data of our figures for Menezes, against values found in other ways."""

import numpy as np
import pytest
from scipy.special import erfcx

from burnin.plots.export import plotted_data
from burnin.plots.menezes import FIGURES


def curves(name):
    groups = plotted_data(FIGURES[f"ours-{name}"]()).groupby(["panel", "series"])
    return {key: (rows.x.to_numpy(), rows.y.to_numpy()) for key, rows in groups}


def board(t, share=0.1, rate=2):
    """The survival in burn-in, the field hazard and the mean residual life of a board."""
    weak, strong = share * np.exp(-rate * t), (1 - share) * np.exp(-t / 50)
    alive = weak + strong
    return alive**1.5, (rate * weak + strong / 50) / alive, (weak / rate + 50 * strong) / alive


def test_every_figure_is_named_as_ours():
    assert all(name.startswith("ours-") for name in FIGURES)


def test_sample_paths():
    data = curves("sample-paths")
    t, cost = data[1, "run 2"]
    survival, _, residual = board(t)
    alive = (cost - 10) / 19
    assert alive[0] == 10 > alive[-1]
    assert set(np.diff(alive)) <= {0, -1, -2}
    assert data[2, "run 2"][1] == pytest.approx(5 + alive * residual)
    assert data[1, "mean"][1] == pytest.approx(10 + 190 * survival)
    assert data[2, "mean"][1] == pytest.approx(5 + 10 * survival * residual)


def test_drift_and_noise():
    data = curves("drift-and-noise")
    (t, cost), (_, smooth) = data[1, "cost $Z_t$ in run 1"], data[1, "its smooth part"]
    drift = -(cost - 10) * 1.5 * board(t)[1]
    assert smooth[1:] == pytest.approx(200 + np.cumsum((drift[1:] + drift[:-1]) * 0.01), abs=0.2)
    assert data[2, "run 1"][1] == pytest.approx(cost - smooth)


def test_break_even():
    data = curves("break-even")
    t, ratio = data[1, "break-even ratio"]
    _, hazard, residual = board(t)
    assert ratio == pytest.approx(19 * 1.5 * hazard / (1 + residual * hazard / 2))
    assert data[1, "supremum"][1] == pytest.approx(ratio[0])
    assert data[1, "infimum, as printed"][1] == pytest.approx(0.38)


def test_root_search():
    data = curves("root-search")
    x, best = data[1, "best rule for each $x$"]
    assert np.interp(0, best, x) == pytest.approx(0.4004803, abs=1e-5)
    assert data[1, "no burn-in"][1] == pytest.approx(455.5 * x - 200)


def test_drifts():
    t, both = curves("drifts")[1, "both alive"]
    kinds = board(t), board(t, 0.4, 0.5)
    expected = sum(28.5 * h - 0.4103245 * (1 + m * h / 2) for _, h, m in kinds)
    assert both == pytest.approx(expected, abs=1e-6)


def test_stopping_regions():
    data = curves("stopping-regions")
    t, goes = data[2, "best rule goes on"]
    _, hazard, residual = board(t)
    # Alone, board A goes on just while its drift is positive.
    last = t[28.5 * hazard > 0.414286 * (1 + residual * hazard / 2)].max()
    assert t[~np.isnan(goes)].max() == last


def test_information():
    data = curves("information")
    values = data[1, "seen from that day"][1]
    assert values[[0, -1]] == pytest.approx([0.4103244, 0.4123760], abs=1e-7)
    assert (np.diff(values) > -1e-7).all()


def test_exponential_unit():
    t, ratio = curves("exponential-unit")[1, "$k_0 = 5$"]
    assert ratio == pytest.approx((1 + 19 * np.exp(-0.03 * t)) / (5 + 50 * np.exp(-0.03 * t)))


def test_wear_out():
    t, ratio = curves("wear-out")[1, "stop at a fixed time"]
    alive = np.exp(-(t**2))
    assert ratio == pytest.approx((1 + 4 * alive) / (2 + alive * np.sqrt(np.pi) * erfcx(t / 2)))
