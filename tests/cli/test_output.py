import json
import math

import numpy as np
import pytest

import burnin as bi
from burnin.cli._output import check_output, print_json, replacing


def test_json_is_strict(capsys):
    print_json({"time": math.inf, "interval": np.array([1, np.inf]), "units": np.int64(3)})
    assert json.loads(capsys.readouterr().out) == {"time": None, "interval": [1, None], "units": 3}


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    target = tmp_path / "report.html"
    target.write_text("old")

    def fail_halfway():
        with replacing(str(target)) as scratch:
            scratch.write_text("half")
            raise OSError(28, "No space left on device")

    with pytest.raises(bi.InputError, match="No space"):
        fail_halfway()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("report.html", "old")
    ]
    with replacing(str(target)) as scratch:
        scratch.write_text("new")
    assert target.read_text() == "new"


def test_the_input_is_never_the_output_under_any_name(tmp_path):
    source, alias = tmp_path / "log.csv", tmp_path / "alias.html"
    source.write_text("1")
    alias.hardlink_to(source)
    with pytest.raises(bi.InputError, match="is the input"):
        check_output("--report", str(alias), str(source))
    with pytest.raises(bi.InputError, match="does not exist"):
        check_output("--report", str(tmp_path / "no" / "a.html"), str(source))
