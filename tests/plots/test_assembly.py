import numpy as np
import pytest

from burnin.plots.assembly import FIGURES


def hazard(t, height, start, floor, end, growth):
    return floor + height * np.maximum(1 - t / start, 0) ** 2 + growth * np.maximum(t - end, 0) ** 2


def test_figure_1():
    curve, points = FIGURES["figure-1"]().axes[0].lines
    assert curve.get_ydata() == pytest.approx(hazard(curve.get_xdata(), 2, 1.6, 0.5, 4.5, 0.5))
    assert points.get_xydata().tolist() == [[1.6, 0.5], [4.5, 0.5]]


def test_figure_2():
    major, minor, product, first, second = FIGURES["figure-2"]().axes[0].lines
    ages = major.get_xdata()
    assert major.get_ydata() == pytest.approx(hazard(ages, 1.2, 1, 0.3, 4.5, 0.3))
    assert minor.get_ydata() == pytest.approx(hazard(ages, 2, 1.8, 0.8, 3.5, 0.15))
    assert product.get_ydata() == pytest.approx(major.get_ydata() + minor.get_ydata())
    assert [*first.get_xdata(), *second.get_xdata()] == [1, 4.5, 1.8, 3.5]
