"""Make the site stand alone, and link it to its repository when told the address."""

import os
import re
from pathlib import Path

import nbformat
from plain_notebook import plain_notebook
from sphinx.errors import ConfigError

# Colab opens notebooks only from GitHub, so the workflow pushes _build/colab to this branch.
_COLAB_BRANCH = "colab"

# A page opened from disk may not fetch others, which search does to quote from its results.
_SEARCH_FROM_DISK = (
    'if (location.protocol === "file:") '
    "DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = false;"
)

# Centring an equation that has a number spends twice the number's width, which a phone lacks.
_MATHS_ON_A_PHONE = (
    "if (window.MathJax && innerWidth < 600) "
    'MathJax.chtml = {displayAlign: "left", scale: 0.92};'
)


def _repository():
    """The owner and name of the repository, as in "owner/name", or None."""
    address = os.environ.get("BURNIN_REPOSITORY", "").strip()
    if not address:
        return None
    found = re.fullmatch(
        r"https://github\.com/([\w.-]+/[\w.-]+?)(?:\.git)?/?", address
    )
    if not found:
        raise ConfigError(
            "BURNIN_REPOSITORY must look like https://github.com/OWNER/NAME, "
            f"but it is {address!r}. Unset it to build without the launch buttons."
        )
    return found[1]


def _configure(app, config):
    repository = _repository()
    config.html_theme_options.update(
        repository_url=f"https://github.com/{repository}" if repository else "",
        repository_branch="HEAD",
        use_repository_button=bool(repository),
        launch_buttons={
            "binderhub_url": "https://mybinder.org" if repository else "",
            "colab_url": "https://colab.research.google.com"
            if repository
            else "",
            "notebook_interface": "jupyterlab",
        },
    )


def _adjust_page(app, page, template, context, doctree):
    # Thebe is unused, names another host, and is added twice, which throws on every page.
    for files in (context["script_files"], context["css_files"]):
        files[:] = [
            f
            for f in files
            if "thebe" not in f"{f.filename} {f.attributes}".lower()
        ]
    for group in context["header_buttons"]:
        for button in group.get("buttons", ()):
            if button.get("text") == "Colab":
                button["url"] = button["url"].replace(
                    "/blob/HEAD/", f"/blob/{_COLAB_BRANCH}/"
                )


def _write_notebooks(app, error):
    """Write each chapter as plain Jupyter reads it: one copy to download, and one for Colab."""
    if error or app.builder.name != "html":
        return
    repository = _repository()
    for page in app.env.found_docs:
        source = Path(app.env.doc2path(page))
        if source.suffix != ".ipynb":
            continue
        notebook = plain_notebook(nbformat.read(source, as_version=4))
        _write(notebook, Path(app.outdir, "_sources", f"{page}.ipynb"))
        if repository:
            install = (
                f"%pip install --quiet git+https://github.com/{repository}"
            )
            notebook.cells.insert(
                0, nbformat.v4.new_code_cell(install, id="install")
            )
            _write(
                notebook, Path(app.outdir).parent / "colab" / f"{page}.ipynb"
            )


def _write(notebook, path):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def setup(app):
    app.add_js_file(None, body=_SEARCH_FROM_DISK)
    app.add_js_file(
        None, body=_MATHS_ON_A_PHONE, priority=600
    )  # after MathJax's settings
    app.connect("config-inited", _configure)
    app.connect(
        "html-page-context", _adjust_page, priority=600
    )  # after the theme's buttons
    app.connect("build-finished", _write_notebooks)
    return {"parallel_read_safe": True}
