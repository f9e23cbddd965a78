"""The committed notebooks. nbval checks that their stored outputs are still true."""

import ast
import re
import sys

import nbformat
import pytest

from tests.book.contents import CHAPTERS, NOTEBOOKS, PAGES, PAPERS, ROOT

INSTALLED_WITH_THE_PACKAGE = {"burnin", "matplotlib", "numpy", "pandas", "scipy"}
MACHINE_PATH = re.compile(r"(?<![\w.:/])/(home|Users|root|tmp|usr|var|work)/|\b[A-Z]:\\Users\\")


def cells(page, kind=None):
    notebook = nbformat.read(ROOT / f"{page}.ipynb", as_version=4)
    return [cell for cell in notebook.cells if kind in (None, cell.cell_type)]


def shown(cell, media_type):
    return [out.data[media_type] for out in cell.outputs if media_type in out.get("data", {})]


def test_every_page_is_in_the_table_of_contents():
    sources = [path for kind in ("md", "ipynb") for path in ROOT.glob(f"book/**/*.{kind}")]
    found = [path.relative_to(ROOT).with_suffix("").as_posix() for path in sources]
    assert sorted(page for page in found if "/." not in page) == sorted(PAGES)


@pytest.mark.parametrize("page", NOTEBOOKS)
class TestEveryNotebook:
    def test_was_executed_from_top_to_bottom(self, page):
        counts = [cell.execution_count for cell in cells(page, "code")]
        assert counts == list(range(1, len(counts) + 1))
        assert any(cell.outputs for cell in cells(page, "code"))

    def test_has_no_error_or_warning(self, page):
        outputs = [output for cell in cells(page, "code") for output in cell.outputs]
        assert [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"] == []

    def test_lets_nbval_compare_every_cell(self, page):
        for cell in cells(page, "code"):
            tags = " ".join(cell.metadata.get("tags", ()))
            assert not re.search("nbval|raises-exception|skip-execution", tags), cell.source
            assert "NBVAL_" not in cell.source

    def test_names_no_path_of_the_machine_that_ran_it(self, page):
        texts = [cell.source for cell in cells(page)]
        for cell in cells(page, "code"):
            texts += [output.get("text", "") for output in cell.outputs]
            texts += shown(cell, "text/plain") + shown(cell, "text/markdown")
        assert [text for text in texts if MACHINE_PATH.search(text)] == []

    def test_needs_only_the_package(self, page):
        modules = set()
        for cell in cells(page, "code"):
            for node in ast.walk(ast.parse(cell.source)):
                if isinstance(node, ast.Import):
                    modules.update(alias.name for alias in node.names)
                elif isinstance(node, ast.ImportFrom):
                    modules.add(node.module)
        packages = {module.partition(".")[0] for module in modules}
        assert packages - sys.stdlib_module_names <= INSTALLED_WITH_THE_PACKAGE

    def test_gives_each_figure_a_caption_alt_text_and_fingerprint(self, page):
        for cell in cells(page, "code"):
            assert not any(text.startswith("<Figure") for text in shown(cell, "text/plain"))
            options = cell.metadata.get("mystnb", {})
            if shown(cell, "image/png") or "figure" in options:
                assert options.get("figure", {}).get("caption"), cell.source
                assert options.get("image", {}).get("alt"), cell.source
                (figure,) = cell.outputs
                assert re.match("Panel 1: |Slider with ", figure.data["text/plain"])

    def test_hides_the_code_that_only_writes_prose(self, page):
        for cell in cells(page, "code"):
            if cell.source.startswith("say(") and len(ast.parse(cell.source).body) == 1:
                assert "remove-input" in cell.metadata.get("tags", ()), cell.source


@pytest.mark.parametrize("page", CHAPTERS)
def test_chapter_has_six_figures(page):
    assert sum(len(shown(cell, "image/png")) for cell in cells(page, "code")) >= 6


@pytest.mark.parametrize("page", CHAPTERS)
def test_chapter_has_five_exercises_each_solved_by_executed_code(page):
    outline = []
    for cell in cells(page):
        if cell.cell_type == "markdown":
            outline += re.findall(r"\{(exercise|solution-start|solution-end)\}", cell.source)
        elif cell.outputs:
            outline.append("output")
    solved = re.findall(
        r"exercise (?:output )*solution-start (?:output )+solution-end", " ".join(outline)
    )
    assert len(solved) == outline.count("exercise") >= 5


@pytest.mark.parametrize("page", PAPERS)
def test_papers_chapter_has_a_slider(page):
    widgets = [html for cell in cells(page, "code") for html in shown(cell, "text/html")]
    assert any('class="burnin-slider"' in html for html in widgets)
