import numpy as np
import pytest

from burnin.plots.cha_finkelstein import FIGURES


def total(t):
    return t + np.maximum(t - 6, 0) ** 2 / 2


def test_figure_1_draws_equation_11():
    both, close = FIGURES["figure-1"]().axes
    for ax in (both, close):
        b = ax.lines[0].get_xdata()
        strong, weak = total(b + 2) - total(b), total(2 * b + 4) - total(2 * b)
        odds = np.exp(total(b) - total(2 * b)) / 9
        assert (b[0], b[-1]) == pytest.approx((0, 6))
        assert ax.lines[0].get_ydata() == pytest.approx((strong + odds * weak) / (1 + odds))
        assert ax.lines[1].get_ydata() == pytest.approx(0.9 * strong + 0.1 * weak)
    assert close.lines[2].get_xydata()[0] == pytest.approx([4.0209030, 2.0047204])
