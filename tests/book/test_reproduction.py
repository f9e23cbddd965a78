"""The reproduction page leads to every numbered item of the five papers."""

from urllib.parse import urlsplit

import pytest
from bs4 import BeautifulSoup

from burnin.papers import ledger


def numbered(**counts):
    return {f"{kind} {n}" for kind, count in counts.items() for n in range(1, count + 1)}


# Counted from the papers themselves, so that an item dropped from the ledger is noticed.
PRINTED = {
    "puertollano": numbered(Table=5, Figure=5),
    "cha": numbered(Definition=1, Theorem=2, Corollary=2, Remark=3, Example=2, Figure=2),
    "cha-finkelstein": numbered(
        Definition=1, Lemma=1, Theorem=3, Corollary=2, Remark=2, Example=3, Figure=1
    ),
    "menezes": numbered(Example=2)
    | {"Remark 1.0.1", "Definition 1.0.2", "Theorem 1.0.3", "Theorem 2.0.4", "Proposition 2.0.5"}
    | {"Corollary 2.0.6", "Theorem 2.0.7", "Remark 2.0.8", "Remark 2.0.9"},
    "assembly": numbered(Theorem=1, Lemma=2, Remark=5, Figure=2)
    | {f"Equation ({n})" for n in range(1, 26)},
}


def parsed(path):
    return BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")


@pytest.mark.parametrize("key", ledger.KEYS)
def test_the_ledger_lists_every_item(key):
    assert PRINTED[key] <= {item.name for item in ledger.paper(key).items}


@pytest.mark.parametrize("key", ledger.KEYS)
def test_each_item_links_to_its_place_in_a_chapter(site, key):
    page = site / "book/reference/reproduction.html"
    links = {(a.get_text(), urlsplit(a["href"])) for a in parsed(page).select("td a[href]")}
    chapters = {}
    for item in ledger.paper(key).items:
        (link,) = (to for text, to in links if (text, to.fragment) == (item.name, item.anchor))
        assert link.path.startswith("../papers/")
        if link.path not in chapters:
            chapters[link.path] = parsed(page.parent / link.path)
        assert chapters[link.path].find(id=item.anchor), item.name
