"""The data file and its options, shared by the commands that read one."""

import argparse
import sys
from typing import Any

from burnin.data.datasets import DATASETS, load_dataset
from burnin.data.life_data import LifeData
from burnin.data.reader import read_life_data
from burnin.errors import InputError

_EXAMPLE = "example:"
_EXAMPLES = " or ".join(_EXAMPLE + name for name in DATASETS)
_FLAGS: dict[str, dict[str, Any]] = {
    "time_column": {"metavar": "COLUMN", "help": "the age at failure, or when last seen working"},
    "status_column": {"metavar": "COLUMN", "help": "whether each row failed"},
    "count_column": {"metavar": "COLUMN", "help": "how many units each row stands for"},
    "entry_column": {"metavar": "COLUMN", "help": "the age at which observation began"},
    "lower_column": {"metavar": "COLUMN", "help": "the last inspection passed"},
    "upper_column": {"metavar": "COLUMN", "help": "the first inspection failed"},
    "failure_value": {
        "metavar": "CODE",
        "action": "append",
        "help": "the status that marks a failure; repeat it for several",
    },
    "entry": {"metavar": "AGE", "type": float, "help": "one age at entry for every unit"},
    "time_unit": {"metavar": "UNIT", "help": "the unit of the times, such as hours"},
    "sheet": {"metavar": "SHEET", "help": "a workbook's sheet, by name or number"},
    "header_row": {"metavar": "ROW", "type": int, "help": "the row with the names; 0 for none"},
    "skip_footer": {"metavar": "ROWS", "type": int, "help": "how many last rows are not data"},
    "delimiter": {"metavar": "MARK", "help": "what separates cells: a mark, tab or space"},
    "decimal": {"metavar": "MARK", "help": "the decimal mark: a point or a comma"},
    "encoding": {"metavar": "NAME", "help": "the text's encoding, such as cp1250"},
}


def add_file_arguments(parser: argparse.ArgumentParser) -> None:
    """Add FILE, and a flag for each option of `read_life_data`."""
    parser.add_argument(
        "file", metavar="FILE", help=f"a CSV, TSV or xlsx file, - for standard input, {_EXAMPLES}"
    )
    group = parser.add_argument_group(
        "reading the file",
        "Most files need none of these. A COLUMN is a name, a number from 1, or none.",
    )
    for name, settings in _FLAGS.items():
        group.add_argument(_flag(name), **settings)


def read_file(options: argparse.Namespace) -> LifeData:
    """Read the data that the arguments name, and say on standard error what was read."""
    given = {name: value for name in _FLAGS if (value := getattr(options, name)) is not None}
    if options.file.startswith(_EXAMPLE):
        name = options.file.removeprefix(_EXAMPLE)
        if name not in DATASETS:
            raise InputError(f"There is no {options.file!r}. Use {_EXAMPLES}.")
        if given:
            raise InputError(f"{_flag(next(iter(given)))} does not apply to a bundled example.")
        data = load_dataset(name)
    elif options.file == "-":
        if sys.stdin is None:
            raise InputError("Standard input is closed. Pipe the data in, or name a file.")
        if sys.stdin.isatty():
            print("Paste the data, then press Ctrl-D (Ctrl-Z on Windows).", file=sys.stderr)
        # Bytes, where they are to be had, let the reader find the encoding.
        data = read_life_data(getattr(sys.stdin, "buffer", sys.stdin), **given)
    else:
        data = read_life_data(options.file, **given)
    print(f"Read {data}.", file=sys.stderr)
    return data


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
