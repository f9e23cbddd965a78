"""A wheel holds the whole package, and works away from the checkout."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder)
    return folder


def run(folder, *arguments):
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, cwd=folder, env=environment, encoding="utf-8")


def files(root):
    paths = (path for path in (root / "burnin").rglob("*") if path.is_file())
    return {path.relative_to(root) for path in paths if "__pycache__" not in path.parts}


def test_it_holds_every_file_and_its_type_marker(unpacked):
    assert files(unpacked) == files(ROOT) > {Path("burnin/py.typed")}
    assert run(unpacked, "-c", "import burnin; print(burnin.__file__)").startswith(str(unpacked))


def test_the_ledger_runs_from_it(unpacked):
    rows = json.loads(
        run(unpacked, "-m", "burnin", "reproduce", "--json", "--paper", "puertollano")
    )
    assert "reproduced" in {row["status"] for row in rows}


def test_the_readme_plan_runs_from_it(unpacked):
    lines = (ROOT / "README.md").read_text(encoding="utf-8").splitlines()
    command = next(line for line in lines if line.startswith("burnin plan example:"))
    output = run(unpacked, "-m", *command.split(), "--json", "--resamples", "50")
    assert json.loads(output)["verdict"] == "burn-in"
