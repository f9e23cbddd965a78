"""The files of the site that `make book` built."""

import functools
import sys
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup

from tests.book.contents import NOTEBOOKS, PAGES, ROOT


@functools.cache
def links_and_ids(path):
    page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    links = {tag[name] for name in ("href", "src") for tag in page.select(f"[{name}]")}
    return links, {tag["id"] for tag in page.select("[id]")}


@pytest.mark.parametrize("page", [*PAGES, "genindex", "search"])
def test_every_link_is_relative_and_leads_somewhere(site, page):
    path = site / f"{page}.html"
    broken = []
    for link in links_and_ids(path)[0]:
        parts = urlsplit(link)
        if parts.scheme in ("https", "http", "data"):
            continue
        target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
        found = target.is_relative_to(site) and target.is_file()
        if not found or (
            parts.fragment and unquote(parts.fragment) not in links_and_ids(target)[1]
        ):
            broken.append(link)
    assert broken == []


def test_no_file_names_a_path_of_this_machine(site):
    paths = [f"{ROOT.as_posix()}/".encode(), f"{sys.prefix}/lib".encode()]
    files = [file for file in site.rglob("*") if file.is_file()]
    assert [file for file in files if any(path in file.read_bytes() for path in paths)] == []


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_downloaded_notebook_has_the_same_code_and_plain_prose(site, page):
    committed, downloaded = (
        nbformat.read(folder / f"{page}.ipynb", as_version=4).cells
        for folder in (ROOT, site / "_sources")
    )

    def code(cells):
        return [(cell.source, cell.outputs) for cell in cells if cell.cell_type == "code"]

    assert code(downloaded) == code(committed)
    prose = "\n".join(cell.source for cell in downloaded if cell.cell_type == "markdown")
    assert ":::" not in prose
    assert "{ref}" not in prose
