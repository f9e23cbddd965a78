"""Run the notebooks, and set their prose, tables and figures as part of the text."""

import os
import re
from html import escape

from docutils import nodes
from sphinx.transforms import SphinxTransform


def _is(element):
    return lambda node: isinstance(node, nodes.Element) and node.get("nb_element") == element


def _as_text(output):
    """The nodes to set in the text for one output, or None if it belongs with its code."""
    if isinstance(output, nodes.figure):
        return [output]
    if _is("mime_bundle")(output) and [f["mime_type"] for f in output] == ["text/markdown"]:
        return list(output[0])
    return None


class LiftOutputs(SphinxTransform):
    """Move captioned figures and Markdown out of the cell that computed them."""

    default_priority = 5

    def apply(self):
        for outputs in list(self.document.findall(_is("cell_code_output"))):
            cell, lifted = outputs.parent, []
            while outputs.children and (text := _as_text(outputs[-1])) is not None:
                outputs.pop()
                lifted = text + lifted
            if not outputs.children:
                cell.remove(outputs)
            place = cell.parent.index(cell)
            cell.parent[place : place + 1] = [cell, *lifted] if cell.children else lifted


def _describe_sliders(app, doctree):
    """Give each slider the alt text that its cell gave to the static twin."""
    for bundle in doctree.findall(_is("mime_bundle")):
        twin, widget = bundle.next_node(nodes.image), bundle.next_node(nodes.raw)
        if twin is not None and widget is not None and "alt" in twin:
            html = widget.astext()
            if found := re.match(r'<div class="burnin-slider"[^>]*><img alt="([^"]*)"', html):
                html = html[: found.start(1)] + escape(twin["alt"]) + html[found.end(1) :]
                widget[:] = [nodes.Text(html)]


def _use_every_core(app):
    # Jupyter Book has no option for Sphinx's parallel build. Windows ignores this one.
    app.parallel = min(os.cpu_count() or 1, 4)
    for library in ("OMP", "OPENBLAS"):
        os.environ.setdefault(f"{library}_NUM_THREADS", "1")


def _reread_everything(app, env, added, changed, removed):
    """Sphinx cannot see a change to the package, so no page is ever up to date."""
    return sorted(env.found_docs - added)


def setup(app):
    app.add_transform(LiftOutputs)
    app.connect("builder-inited", _use_every_core)
    app.connect("env-get-outdated", _reread_everything)
    app.connect("doctree-read", _describe_sliders)
    return {"parallel_read_safe": True}
