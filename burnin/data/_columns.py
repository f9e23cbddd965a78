"""Decide which column holds what, and refuse to ignore one that may matter."""

import re
from typing import NoReturn

import numpy as np

from burnin.data import _names
from burnin.data._cells import CLOCK, UNITS, full_unit, looks_like_data, shown, text
from burnin.data._numbers import distinct
from burnin.data._options import NO_COLUMN, ROLES, Options, spell
from burnin.data._status import FLAGS, WORDS, read_status, status_key
from burnin.data._table import HEAD_ROWS, Table
from burnin.data._validation import listed
from burnin.errors import InputError


def assign_roles(table: Table, options: Options) -> dict[str, int]:
    """The index of the column that plays each role."""
    roles = _chosen(table, options)
    open_roles = [role for role in ROLES if options.columns[role] is None]
    if "time" in roles:
        open_roles = [role for role in open_roles if role not in ("lower", "upper")]
    elif "lower" in roles or "upper" in roles:
        open_roles = [role for role in open_roles if role != "time"]
    for role in open_roles:
        found = [i for i in _unused(table, roles) if _names.role(table.names[i]) == role]
        found = [i for i in found if role != "count" or not _names_units(table, i)]
        if len(found) > 1 and not (role == "status" and _agree(table, found, options)):
            _ask(table, found, role, "could each be")
        if found:
            roles[role] = found[0]
    if not roles.keys() & {"time", "lower", "upper"}:
        _assign_unnamed(table, roles, "status" in open_roles)
    _check_times(table, roles)
    _check_unused(table, roles, open_roles)
    return roles


def unit_from_column(table: Table, roles: dict[str, int]) -> str | None:
    """The unit in a column that gives one for each row. They must all be the same."""
    for index in _unused(table, roles):
        if _names_units(table, index):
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


def _unused(table: Table, roles: dict[str, int]) -> list[int]:
    """The columns with no role, but for those that have neither a name nor a value."""
    return [
        index
        for index, name in enumerate(table.names)
        if index not in roles.values() and (name or any(map(text, table.columns[index])))
    ]


def _sample(table: Table, index: int) -> list[str]:
    return [text(cell) for cell in table.columns[index][:HEAD_ROWS]]


def _names_units(table: Table, index: int) -> bool:
    first = text(table.columns[index][0]).casefold()
    named = {"unit", "units", "uom"}.intersection(_names.words(table.names[index]))
    # By themselves, "s", "d" and "y" are more often a status or a label.
    return (
        first in UNITS
        and (bool(named) or len(first) > 1 or first == "h")
        and (bool(named) or all(cell.casefold() in UNITS for cell in _sample(table, index)))
    )


def _counts_rows(cells: list[str]) -> bool:
    """Whether cells run 0, 1, 2 or 1, 2, 3, as row numbers do."""
    return len(cells) > 2 and any(
        cells == [str(number) for number in range(start, start + len(cells))] for start in (0, 1)
    )


def _chosen(table: Table, options: Options) -> dict[str, int]:
    roles: dict[str, int] = {}
    for role, choice in options.columns.items():
        if choice is None or str(choice).casefold() == NO_COLUMN:
            continue
        index = _find(table, role, choice)
        if index in roles.values():
            raise InputError(f"The options give two roles to {table.label(index)}. Give it one.")
        roles[role] = index
    return roles


def _find(table: Table, role: str, choice: str | int) -> int:
    if isinstance(choice, str):
        wanted = " ".join(choice.split())
        for spelling in (str, str.casefold, _names.words):
            found = [i for i, name in enumerate(table.names) if spelling(name) == spelling(wanted)]
            if len(found) > 1 and spelling(wanted):
                _ask(table, found, role, "have the name given for")
            if found and spelling(wanted):
                return found[0]
    if re.fullmatch(r"[0-9]{1,9}", str(choice)) and 1 <= int(choice) <= len(table.names):
        return int(choice) - 1
    raise InputError(
        f"There is no column {choice!r:.60} for {spell(**{f'{role}_column': ...})}. "
        f"Give a name, or a number from 1. {_inventory(table)}"
    )


def _inventory(table: Table) -> str:
    names = [shown(name) if name else str(i + 1) for i, name in enumerate(table.names[:20])]
    return (
        f"The columns are {listed(names)}." if len(names) > 1 else f"The only column is {names[0]}."
    )


def _choice(table: Table, index: int) -> str | int:
    name = table.names[index]
    return name if 0 < len(name) < 60 and table.names.count(name) == 1 else index + 1


def _ask(table: Table, found: list[int], role: str, verb: str) -> NoReturn:
    labels = listed([f"{index + 1} ({shown(table.names[index])})" for index in found[:10]])
    option = spell(**{f"{role}_column": _choice(table, found[0])})
    raise InputError(f"Columns {labels} {verb} the {role}. Choose one, for example {option}.")


def _agree(table: Table, found: list[int], options: Options) -> bool:
    try:
        first, *others = (read_status(table, index, options) for index in found)
    except InputError:
        return False
    return all(np.array_equal(first, other) for other in others)


def _assign_unnamed(table: Table, roles: dict[str, int], wants_status: bool) -> None:
    """With no name to go by, accept only one column of numbers, and one of words for status."""
    unused = _unused(table, roles)
    if wants_status and "status" not in roles and len(unused) == 2:
        for index in unused:
            if all(status_key(cell) in WORDS for cell in _sample(table, index)):
                roles["status"] = index
    unused = _unused(table, roles)
    if len(unused) == 1:
        name = table.names[unused[0]]
        # What seems a header may be a first row whose time is missing or damaged.
        is_row = re.match(r"\W*[OIl]?\d", name) or (not name and any(table.names))
        if "status" in roles:
            status = table.names[roles["status"]]
            is_row = (
                is_row or len(status) == 1 or (status and status in _sample(table, roles["status"]))
            )
        if not (is_row or _names.is_label(name) or re.search("cens|susp|surv", name.casefold())):
            roles["time"] = unused[0]
            return
    if any(table.names):
        raise InputError(
            f"No column has a usual name for the time. {_inventory(table)} Name it with "
            f"{spell(time_column=...)}, or the bounds with "
            f"{spell(lower_column=..., upper_column=...)}."
        )
    advice = ""
    if len(table.names) == 2 and table.delimiter in (",", " "):
        advice = (
            f" If each row is one number, give {spell(decimal=',')} for decimal commas, or "
            f"{spell(decimal='.')} for thousands."
        )
    first = (table.delimiter or " ").join(text(column[0]) for column in table.columns)
    raise InputError(
        f"There is no header to say what row {table.row_numbers[0]} ({shown(first)}) means. Add "
        f"one, or number the columns, for example {spell(time_column=1, status_column=2)}.{advice}"
    )


def _check_times(table: Table, roles: dict[str, int]) -> None:
    bounds = [role for role in ("lower", "upper") if role in roles]
    if bounds and "time" in roles:
        raise InputError(
            f"There is both a time ({table.label(roles['time'])}) and a bound "
            f"({table.label(roles[bounds[0]])}). Give either {spell(time_column=...)} or "
            f"{spell(lower_column=..., upper_column=...)}."
        )
    if len(bounds) == 1:
        missing = "upper" if bounds == ["lower"] else "lower"
        raise InputError(
            f"The {bounds[0]} bound is in {table.label(roles[bounds[0]])}, but there is no "
            f"{missing} bound. Name it with {spell(**{f'{missing}_column': ...})}."
        )


def _check_unused(table: Table, roles: dict[str, int], open_roles: list[str]) -> None:
    """Ask about each column that would change the answer if it were what it looks like."""
    doubts = {"status": _may_be_status, "count": _may_be_count, "entry": _may_be_entry}
    if "time" not in roles:
        del doubts["status"]
    for role, may_be in doubts.items():
        for index in _unused(table, roles) if role in open_roles and role not in roles else ():
            if not _names_units(table, index) and may_be(table, index):
                _confirm(table, index, role)
    if "count" in open_roles and "count" in roles:
        index = roles["count"]
        vague = _names.words(table.names[index]) in (["n"], ["units"])
        if vague and _counts_rows(_sample(table, index)):
            _confirm(table, index, "count")


def _confirm(table: Table, index: int, role: str) -> NoReturn:
    option = f"{role}_column"
    raise InputError(
        f"It is not clear whether {table.label(index)} is the {role} of each row. If it is, give "
        f"{spell(**{option: _choice(table, index)})}. If the file has no {role} column, give "
        f"{spell(**{option: NO_COLUMN})}."
    )


def _may_be_status(table: Table, index: int) -> bool:
    name, column = table.names[index], table.columns[index]
    if _names.role(name) == "status":
        return True
    cells = distinct(column)[1]
    keys = {status_key(cell) for cell in cells[:HEAD_ROWS]}
    if any(re.search(r"censor|suspen|surviv|running|no fail|not fail", key) for key in keys):
        return True
    if _names.is_label(name) and not re.search("fail|stat|cens|susp", name.casefold()):
        return len(column) > 2 and len(keys) > 1 and keys <= WORDS.keys()
    few = len(keys) <= 3 and len(keys) < len(column) and keys != {""}
    # A column of failure modes is blank for the survivors.
    modes = re.search("fail|mode|cause|cens|susp", name.casefold()) and "" in keys
    return few or bool(modes) or keys <= WORDS.keys() | FLAGS.keys()


def _may_be_count(table: Table, index: int) -> bool:
    name, cells = table.names[index], _sample(table, index)
    if _names.is_label(name) or _names.role(name) or _counts_rows(cells):
        return False
    if not all(re.fullmatch(r"[0-9][0-9,. ]{0,15}", cell) for cell in cells):
        return False
    whole = [int(cell) for cell in cells if cell.isdecimal()]
    fractional = any(re.search(r"[.,](?!\d{3}\b)", cell) for cell in cells)
    return not fractional and bool(whole) and min(whole) < 10


def _may_be_entry(table: Table, index: int) -> bool:
    first = text(table.columns[index][0])
    is_number = looks_like_data(first) and not CLOCK.match(first)
    return _names.may_be_entry(table.names[index]) and is_number
