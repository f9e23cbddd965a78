import pytest

from burnin.papers import cha
from burnin.papers.claims import recompute


def test_only_the_known_differences_appear():
    differences = {r.label: r.status for r in recompute(cha.PAPER) if r.status != "reproduced"}
    assert differences == {
        "Proof of Theorem 2: the integral, on Example 2 at b = 0": "erratum",
        "Example 1: mean at b*": "last-digit",
        "Example 2: best time b*": "erratum",
        "Example 2: mean at b*": "erratum",
    }


def test_example_2s_printed_answer_belongs_to_example_1s_hazard():
    plan = cha.example_2_with_first_hazard().solve()
    assert plan.time == pytest.approx(0.6845, abs=5e-5)
    assert plan.value == pytest.approx(3.85034, abs=5e-6)


def test_the_printed_time_of_example_1_loses_little():
    assert cha.example_1().objective(0.797) == pytest.approx(1.0865715, abs=5e-8)
