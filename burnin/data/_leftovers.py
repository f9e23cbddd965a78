"""Look into the columns that have no role, and refuse to ignore one that may matter."""

import re
from typing import NoReturn

import numpy as np

from burnin.data import _names
from burnin.data._cells import CLOCK, UNITS, full_unit, looks_like_data, shown, text
from burnin.data._numbers import distinct
from burnin.data._options import NO_COLUMN, spell
from burnin.data._status import FLAGS, WORDS, status_key
from burnin.data._table import HEAD_ROWS, Table
from burnin.errors import InputError


def check_unused(table: Table, roles: dict[str, int], open_roles: list[str]) -> None:
    """Ask about each column that would change the answer if it were what it looks like."""
    doubts = {"status": _may_be_status, "count": _may_be_count, "entry": _may_be_entry}
    if "time" not in roles:
        del doubts["status"]
    for role, may_be in doubts.items():
        for index in table.unused(roles) if role in open_roles and role not in roles else ():
            if not names_units(table, index) and may_be(table, index):
                _confirm(table, index, role)
    if "count" in open_roles and "count" in roles:
        index = roles["count"]
        vague = _names.words(table.names[index]) in (["n"], ["units"])
        if vague and _counts_rows(table.sample(index)):
            _confirm(table, index, "count")


def _confirm(table: Table, index: int, role: str) -> NoReturn:
    option = f"{role}_column"
    raise InputError(
        f"It is not clear whether {table.label(index)} is the {role} of each row. If it is, give "
        f"{spell(**{option: table.choice(index)})}. If the file has no {role} column, give "
        f"{spell(**{option: NO_COLUMN})}."
    )


def _may_be_status(table: Table, index: int) -> bool:
    name, column = table.names[index], table.columns[index]
    if re.search("cens|susp|surviv", name.casefold()):
        return True
    cells = distinct(column)[1]
    keys = {status_key(cell) for cell in cells[:HEAD_ROWS]}
    if any(re.search(r"censor|suspen|surviv|running|no fail|not fail", key) for key in keys):
        return True
    if _names.is_label(name) and not re.search("fail|stat", name.casefold()):
        return len(keys) > 1 and keys <= WORDS.keys()
    few = len(keys) <= 3 and len(keys) < len(column) and keys != {""}
    # A column of failure modes is blank for the survivors.
    modes = re.search("fail|mode|cause", name.casefold()) and "" in keys
    return few or bool(modes) or keys <= WORDS.keys() | FLAGS.keys()


def _may_be_count(table: Table, index: int) -> bool:
    name, cells = table.names[index], table.sample(index)
    hinted = _names.may_be_count(name)
    if (_names.is_label(name) and not hinted) or _names.role(name) or _counts_rows(cells):
        return False
    if not all(re.fullmatch(r"[0-9][0-9,. ]{0,15}", cell) for cell in cells):
        return False
    whole = [int(cell) for cell in cells if cell.isdecimal()]
    fractional = any(re.search(r"[.,](?!\d{3}\b)", cell) for cell in cells)
    return not fractional and (hinted or min(whole, default=10) < 10)


def _may_be_entry(table: Table, index: int) -> bool:
    first = text(table.columns[index][0])
    is_number = looks_like_data(first) and not CLOCK.match(first)
    return _names.may_be_entry(table.names[index]) and is_number


def unit_from_column(table: Table, roles: dict[str, int]) -> str | None:
    """The unit in a column that gives one for each row. They must all be the same."""
    for index in table.unused(roles):
        if names_units(table, index):
            codes, cells = distinct(table.columns[index])
            for place, cell in enumerate(cells):
                if text(cell) and full_unit(text(cell)) != full_unit(text(cells[0])):
                    raise InputError(
                        f"Row {table.row_numbers[np.argmax(codes == place)]} of "
                        f"{table.label(index)} holds {shown(cell)}, but other rows hold "
                        f"{shown(cells[0])}. Use one unit of time throughout."
                    )
            return text(cells[0])
    return None


def names_units(table: Table, index: int) -> bool:
    first = text(table.columns[index][0]).casefold()
    named = {"unit", "units", "uom"}.intersection(_names.words(table.names[index]))
    # By themselves, "s", "d" and "y" are more often a status or a label.
    return (
        first in UNITS
        and (bool(named) or len(first) > 1 or first == "h")
        and (bool(named) or all(cell.casefold() in UNITS for cell in table.sample(index)))
    )


def _counts_rows(cells: list[str]) -> bool:
    """Whether cells run 0, 1, 2 or 1, 2, 3, as row numbers do."""
    return len(cells) > 2 and any(
        cells == [str(number) for number in range(start, start + len(cells))] for start in (0, 1)
    )
