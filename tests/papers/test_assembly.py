import pytest

from burnin.papers.assembly import PAPER
from burnin.papers.ledger import results


def test_which_formulas_are_wrong():
    differing = [each for each in results("assembly") if each.status != "reproduced"]
    assert {each.status for each in differing} == {"erratum"}
    assert [each.label.rpartition(",")[0] for each in differing] == [
        "Remark 3, (6)",
        "Remark 3, slope of (7)",
        "Equation (15)",
        "Equation (22)",
        "Equation (23)",
        "Condition (25)",
        "Theorem 1",
        "Lemma 2",
    ]


@pytest.mark.parametrize(
    ("label", "printed", "computed"),
    [
        ("Equation (22)", "-290.60", "65.354"),
        ("Condition (25)", "0.180", "4.802"),
        ("Lemma 2, first change point with flat parts apart", "3.00000", "2.66667"),
    ],
)
def test_printed_and_right_values(label, printed, computed):
    (result,) = (each for each in results("assembly") if each.label.startswith(label))
    for value, text in ((result.printed, printed), (result.computed, computed)):
        assert f"{value:.{len(text.partition('.')[2])}f}" == text


def test_equations_keep_their_numbers():
    items = {item.name: item for item in PAPER.items}
    assert len(items) == 35
    for number in (4, 5, 15, 16, 19, 21, 22):
        assert items[f"Equation ({number})"].anchor == f"assembly-equation-{number}"
    assert items["Equation (25)"].anchor == "assembly-theorem-1"
