"""What was once public stays public, and everything public is documented."""

import re
from pathlib import Path

import pytest

from tests.project import interface


def test_the_interface_is_as_recorded():
    offered, recorded = interface.offered(), interface.recorded()
    assert sorted(recorded - offered) == [], "Programs rely on these: put them back."
    assert sorted(offered - recorded) == [], "To promise these: python -m tests.project.interface"


@pytest.mark.parametrize("name", interface.PUBLIC)
def test_each_name_is_in_the_reference_with_an_example(name):
    page = Path(__file__).parents[2] / "book/reference/api.md"
    assert re.search(rf"auto\w+:: ([\w.]+\.)?{name}$", page.read_text(encoding="utf-8"), re.M)
    assert ">>>" in interface.PUBLIC[name].__doc__
