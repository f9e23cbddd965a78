"""What a chapter shows: figures, prose that holds computed numbers, and tables.

Each is a plain Jupyter output, so it reads the same in a notebook, on the site and in the PDF,
and nbval can compare it with the stored one.
"""

import base64
import inspect
import io
import math
import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from PIL import Image

from burnin.errors import InputError
from burnin.plots.export import fingerprint
from burnin.plots.style import DOTS_PER_INCH

DISPLAY_WIDTH = 560
"""The width of a figure on a large screen, in pixels."""


def setup() -> None:
    """Make a figure at the end of a cell show itself, with its fingerprint as its text form.

    Examples
    --------
    >>> setup()
    """
    if shell := _shell():
        shell.display_formatter.ipython_display_formatter.for_type(Figure, _show_figure)


def say(text: str) -> None:
    """Show Markdown as prose. Outside a notebook, print it.

    Examples
    --------
    >>> say(f"The best time is $b^* = {2 / 3:.3f}$.")
    The best time is $b^* = 0.667$.
    """
    publish({"text/markdown": inspect.cleandoc(text)})


def table(
    rows: pd.DataFrame | Iterable[Sequence[object]],
    columns: Sequence[str] | None = None,
    *,
    formats: str | Mapping[str, str] = ".4g",
    caption: str = "",
) -> None:
    """Show a Markdown table. Outside a notebook, print it.

    Parameters
    ----------
    rows
        Rows of cells, or a DataFrame, whose index is shown if it has a name. Text is Markdown.
    columns
        The headings. A DataFrame brings its own.
    formats
        How to write floats: one format, or a format for each heading that needs one.
    caption
        A line of Markdown above the table.

    Examples
    --------
    >>> table([("Cha", 0.79794), ("none", 0)], ["Plan", "Time"], formats=".2f")
    | Plan | Time |
    | :-- | --: |
    | Cha | 0.80 |
    | none | 0 |
    """
    if isinstance(rows, pd.DataFrame):
        frame = rows.reset_index() if any(rows.index.names) else rows
        columns = columns or [str(heading) for heading in frame.columns]
        rows = frame.itertuples(index=False, name=None)
    if columns is None:
        raise InputError("columns must list the headings, unless rows is a DataFrame.")
    if isinstance(formats, str):
        formats = dict.fromkeys(columns, formats)
    if unknown := sorted(set(formats) - set(columns)):
        raise InputError(f"formats names {unknown}, but the headings are {list(columns)}.")
    body = []
    for number, row in enumerate(rows, start=1):
        if len(row) != len(columns):
            raise InputError(
                f"Row {number} of rows has {len(row)} cells, but there are {len(columns)} headings."
            )
        cells = zip(row, columns, strict=True)
        body.append([_cell(value, formats.get(heading, ".4g")) for value, heading in cells])
    rule = [
        "--:" if all(_NUMBER.fullmatch(row[column]) for row in body) else ":--"
        for column in range(len(columns))
    ]
    lines = [[_cell(heading, "") for heading in columns], rule, *body]
    text = "\n".join(f"| {' | '.join(line)} |" for line in lines)
    say(f"{caption}\n\n{text}" if caption else text)


def publish(forms: dict[str, str]) -> None:
    """Send one output, keyed by media type, to the notebook; elsewhere print its last form."""
    if shell := _shell():
        sizes = {"image/png": {"width": DISPLAY_WIDTH}} if "image/png" in forms else {}
        shell.display_pub.publish(forms, metadata=sizes)
    else:
        print([*forms.values()][-1])


def small_png(figure: Figure) -> str:
    """A figure as a base64 PNG. A palette makes it a third of the size, for a lighter notebook."""
    full, small = io.BytesIO(), io.BytesIO()
    figure.savefig(full, format="png", dpi=DOTS_PER_INCH, pil_kwargs={"compress_level": 0})
    with Image.open(full) as image:
        reduced = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    # The palette averages the background with its near neighbours; make it white again.
    palette = reduced.getpalette() or []
    background = 3 * int(reduced.tobytes()[0])
    palette[background : background + 3] = (255, 255, 255)
    reduced.putpalette(palette)
    reduced.save(small, format="png")
    return base64.b64encode(small.getvalue()).decode("ascii")


_NUMBER = re.compile(r"[-−+\d.,e%∞± ]*")


def _cell(value: object, style: str) -> str:
    if value is None:
        return ""
    if isinstance(value, Integral) and not isinstance(value, bool):
        return f"{int(value):,}".replace("-", "−")
    if isinstance(value, float | Real) and not isinstance(value, bool):
        number = float(value)
        if math.isnan(number):
            return ""
        return format(number, style).replace("inf", "∞").replace("-", "−")
    return " ".join(str(value).split()).replace("|", r"\|")


def _show_figure(figure: Figure) -> None:
    publish({"image/png": small_png(figure), "text/plain": fingerprint(figure)})


def _shell() -> Any:
    # IPython is no dependency of the package: where a notebook runs, it is already loaded.
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None
