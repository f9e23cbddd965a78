"""Turn a chapter's MyST into the ordinary Markdown that Jupyter and Colab show."""

import itertools
import re

import nbformat

_DIRECTIVE = re.compile(r"(?m)^:{3,}\{([\w-]+)\} *(.*)(?:\n:[\w-]+:.*)*$")
_ROLE = re.compile(r"\{([\w:]+)\}`([^`]*?)(?:\s*<[^`<>]*>)?`")
_LABEL_OR_FENCE = re.compile(r"(?m)^(?:\([\w-]+\)=|:{3,}) *$\n?")


def plain_notebook(notebook):
    """Rewrite a notebook's prose, add its captions and fold its hidden code. No code changes."""
    exercises = itertools.count(1)

    def heading(found):
        name, title = found.groups()
        if name == "solution-end":
            return ""
        if name == "exercise":
            title = f"Exercise {next(exercises)}. {title}"
        return f"**{title or name.removesuffix('-start').capitalize()}**\n"

    def plain(text):
        text = _LABEL_OR_FENCE.sub("", _DIRECTIVE.sub(heading, text))
        return _ROLE.sub(_role, text).strip()

    cells = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = plain(cell.source)
        elif {"hide-input", "remove-input"} & set(
            cell.metadata.get("tags", ())
        ):
            cell.metadata["jupyter"] = {"source_hidden": True}
        if cell.source:
            cells.append(cell)
        if (
            caption := cell.metadata.get("mystnb", {})
            .get("figure", {})
            .get("caption")
        ):
            cells.append(
                nbformat.v4.new_markdown_cell(
                    plain(caption), id=f"caption-{len(cells)}"
                )
            )
    notebook.cells = cells
    return notebook


def _role(found):
    name, text = found.groups()
    if name.startswith("cite"):
        return f"[{text}]"
    if name in ("ref", "doc", "term"):
        return text
    return f"`{text.rpartition('.')[2] if text.startswith('~') else text}`"
