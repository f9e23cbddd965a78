import math
import subprocess
import sys

import pytest

from burnin.errors import InputError
from burnin.plots.style import BLUE, mark_optimum, new_figure, save_figure


def test_drawing_leaves_pyplot_and_rcparams_alone(tmp_path):
    program = """
import sys, matplotlib
before = repr(dict.items(matplotlib.rcParams))
from burnin.plots import notebook, style
notebook.setup()
style.save_figure(style.new_figure()[0], "figure.svg")
assert repr(dict.items(matplotlib.rcParams)) == before
assert "matplotlib.pyplot" not in sys.modules
"""
    assert subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode == 0


def test_grid_is_labelled_on_its_outer_edges():
    _, axes = new_figure(2, 2, xlabel="x", ylabel="y")
    assert [ax.get_xlabel() + ax.get_ylabel() for ax in axes] == ["y", "", "xy", "x"]
    assert axes[0].plot([0, 1])[0].get_color() == BLUE


@pytest.mark.parametrize("scale", ["linear", "log"])
@pytest.mark.parametrize("x", [0, 2, 4, math.inf])
def test_optimum_is_labelled_inside_its_panel(x, scale):
    figure, ax = new_figure()
    ax.plot([0, 1, 4], [1, 2, 3])
    ax.set_yscale(scale)
    mark_optimum(ax, x, 3.5, "the best time")
    figure.canvas.draw()
    label = ax.texts[-1].get_window_extent()
    assert ax.bbox.contains(*label.min)
    assert ax.bbox.contains(*label.max)


@pytest.mark.parametrize(
    ("kind", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")]
)
def test_same_figure_gives_the_same_file(tmp_path, kind, start):
    paths = [tmp_path / f"{name}.{kind}" for name in "ab"]
    for path in paths:
        figure, ax = new_figure()
        ax.plot([0, 1], "o-")
        save_figure(figure, path)
    assert paths[0].read_bytes().startswith(start)
    assert paths[0].read_bytes() == paths[1].read_bytes()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda _: new_figure(0), "rows"),
        (lambda _: new_figure(columns=2), "columns needs rows"),
        (lambda _: mark_optimum(new_figure()[1], math.nan, 1), "x must be"),
        (lambda folder: save_figure(new_figure()[0], folder / "a.txt"), "path must end"),
        (lambda folder: save_figure(new_figure()[0], folder / "no/a.png"), "Cannot write"),
    ],
)
def test_bad_input(tmp_path, call, message):
    with pytest.raises(InputError, match=message):
        call(tmp_path)
