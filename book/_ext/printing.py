"""The PDF: a check that TeX is there, and figures sized for the page."""

import os
import shutil

from docutils import nodes
from sphinx.errors import ConfigError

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
    os.environ.setdefault("LATEXMKOPTS", "-interaction=nonstopmode -halt-on-error")


def _size_figures(app, doctree, page):
    if app.builder.name == "latex":
        for figure in doctree.findall(nodes.figure):
            for image in figure.findall(nodes.image):
                image["width"] = "75%"


def setup(app):
    app.connect("builder-inited", _require_tex)
    app.connect("doctree-resolved", _size_figures)
    return {"parallel_read_safe": True}
