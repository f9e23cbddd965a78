"""The PDF: a check that TeX is there, and the layout of parts, cells and tables."""

import os
import shutil

from docutils import nodes
from sphinx.errors import ConfigError

_LONG_TABLE = 30  # rows; past this, Sphinx breaks a table across pages and stops fitting it
_LINE = 85  # characters

_MISSING_TEX = """The PDF needs TeX, but {missing} is not on the PATH. On Debian or Ubuntu:

    sudo apt-get install texlive-xetex texlive-latex-extra texlive-fonts-recommended \\
        fonts-freefont-otf latexmk tex-gyre

On macOS install MacTeX, and on Windows TeX Live."""


def _require_tex(app):
    if app.builder.name != "latex":
        return
    for program in ("xelatex", "latexmk"):
        if not shutil.which(program):
            raise ConfigError(_MISSING_TEX.format(missing=program))
    # Left to itself, TeX waits at an error for an answer from the keyboard.
    os.environ.setdefault(
        "LATEXMKOPTS", "-interaction=nonstopmode -halt-on-error"
    )


def _lay_out(app, doctree, page):
    if app.builder.name != "latex":
        return
    _make_parts(
        doctree,
        [part.caption for part in app.config.external_site_map.root.subtrees],
    )
    for cell in list(doctree.findall(nodes.container)):
        if cell.get("hide_mode") == "input":
            cell.pop(0)
        elif "cell_output" in cell["classes"]:
            cell["classes"] = [
                "celloutput"
            ]  # Sphinx wraps it in burnin.sty's environment
    for figure in doctree.findall(nodes.figure):
        for image in figure.findall(nodes.image):
            image["width"] = "72%"
    for table in doctree.findall(nodes.table):
        _share_width(table)
        for entry in table.findall(nodes.entry):
            if not entry.astext():
                entry.clear()  # an empty paragraph would make its row two lines high


def _make_parts(doctree, captions):
    """Make the landing page a chapter, followed by the parts of the table of contents."""
    book = doctree.next_node(nodes.section)
    parts = [
        node
        for node in book.findall(nodes.compound)
        if "toctree-wrapper" in node["classes"]
    ]
    for part in parts:
        part.parent.remove(part)
    title, *landing = book.children
    book[:] = [
        title,
        nodes.section("", nodes.title(text="Introduction"), *landing),
    ]
    for part, caption in zip(parts, captions, strict=True):
        if caption:
            book += nodes.raw(text=f"\\bookpart{{{caption}}}", format="latex")
        book += part


def _share_width(table):
    """Size the columns of a wordy table, which TeX would let run off the page if it is long."""
    rows = [[cell.astext() for cell in row] for row in table.findall(nodes.row)]
    columns = list(zip(*rows, strict=False))
    lengths = [max(map(len, column)) for column in columns]
    if len(rows) <= _LONG_TABLE or sum(lengths) + 3 * len(lengths) <= _LINE:
        return
    table["classes"] = ["colwidths-given"]
    for spec, column, length in zip(
        table.findall(nodes.colspec), columns, lengths, strict=False
    ):
        longest_word = max(map(len, " ".join(column).split()), default=0)
        spec["colwidth"] = 3 + max(min(longest_word, 16), min(length, 35))


def setup(app):
    app.connect("builder-inited", _require_tex)
    app.connect("doctree-resolved", _lay_out)
    return {"parallel_read_safe": True}
