"""Decide which column holds what."""

import re
from typing import NoReturn

import numpy as np

from burnin.data import _names
from burnin.data._cells import shown, text
from burnin.data._leftovers import check_unused, names_units
from burnin.data._numbers import distinct
from burnin.data._options import NO_COLUMN, ROLES, Options, spell
from burnin.data._status import WORDS, read_status, status_key
from burnin.data._table import Table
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
        found = [i for i in table.unused(roles) if _names.role(table.names[i]) == role]
        found = [i for i in found if role != "count" or not names_units(table, i)]
        if len(found) > 1 and not (role == "status" and _agree(table, found, options)):
            _ask(table, found, role, "could each be")
        if found:
            roles[role] = found[0]
    if "status" in open_roles and "status" not in roles:
        found = [index for index in table.unused(roles) if _spells_status(table, index)]
        if len(found) == 1:
            roles["status"] = found[0]
    if {"lower", "upper"} <= set(open_roles) - roles.keys():
        # Alone, L may be a length and U a voltage. Together they are the bounds of a life.
        initials = {table.names[index].casefold(): index for index in table.unused(roles)}
        if {"l", "u"} <= initials.keys():
            roles.update(lower=initials["l"], upper=initials["u"])
    if not roles.keys() & {"time", "lower", "upper"}:
        _assign_unnamed_time(table, roles)
    _check_times(table, roles)
    check_unused(table, roles, open_roles)
    return roles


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


def _ask(table: Table, found: list[int], role: str, verb: str) -> NoReturn:
    labels = listed([f"{index + 1} ({shown(table.names[index])})" for index in found[:10]])
    likeliest = min(found, key=lambda index: _names.words(table.names[index]) != [role])
    option = spell(**{f"{role}_column": table.choice(likeliest)})
    raise InputError(f"Columns {labels} {verb} the {role}. Choose one, for example {option}.")


def _agree(table: Table, found: list[int], options: Options) -> bool:
    try:
        first, *others = (read_status(table, index, options) for index in found)
    except InputError:
        return False
    return all(np.array_equal(first, other) for other in others)


def _spells_status(table: Table, index: int) -> bool:
    """Whether a column holds only words such as F and S, and so needs no usual name."""
    name = table.names[index]
    if _names.is_label(name) or table.columns[index].dtype != object:
        return False
    meanings = {WORDS.get(status_key(cell)) for cell in distinct(table.columns[index])[1][:50]}
    return meanings == {True, False} or (not name and None not in meanings)


def _assign_unnamed_time(table: Table, roles: dict[str, int]) -> None:
    """With no name to go by, take a column only if no other is left, or has a unit of time."""
    unused = table.unused(roles)
    unused = [index for index in unused if _may_be_time(table.names[index])] or unused
    if len(unused) == 1:
        name = table.names[unused[0]]
        # What seems a header may be a first row whose time is missing or damaged.
        is_row = re.search(r"^\W*[OIl]?\d|\d[.,]\d+$", name) or (not name and any(table.names))
        if "status" in roles and (status := table.names[roles["status"]]):
            is_row = is_row or len(status) == 1 or status in table.sample(roles["status"])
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


def _may_be_time(name: str) -> bool:
    # Out of brackets, "min" may be a minimum.
    bracketed = name.endswith((")", "]")) and _names.has_time_unit(name)
    return bracketed and not _names.is_other_age(_names.words(name) or [""])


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
