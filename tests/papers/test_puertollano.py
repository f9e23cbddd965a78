from collections import Counter

import pytest

from burnin.papers import puertollano
from burnin.papers.claims import recompute


@pytest.fixture(scope="module")
def results():
    return recompute(puertollano.PAPER)


def test_every_cell_of_tables_3_to_5_is_reproduced(results):
    cells = Counter((r.label[:7], r.status) for r in results if r.label.startswith("Table"))
    expected = {"Table 3": 30, "Table 4": 60, "Table 5": 5}
    assert cells == {(table, "reproduced"): count for table, count in expected.items()}


def test_only_the_known_differences_appear(results):
    assert [(r.label.split(":")[0], r.status) for r in results if r.status != "reproduced"] == [
        ("Section 3.3", "erratum"),
        ("Section 3.4", "erratum"),
        ("Figure 4", "erratum"),
        ("Figure 4", "erratum"),
        ("Figure 5", "last-digit"),
    ]


def test_the_line_and_hiroses_method_give_the_independent_values(results):
    computed = [r.computed for r in results if r.label.startswith("Figure")]
    assert computed == pytest.approx([1.047331, 767465.0, 0.886438, 685006.1], rel=1e-6)
