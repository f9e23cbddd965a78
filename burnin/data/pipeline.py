"""Take a source through the stages: source, table, layout, then stresses and groups."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from burnin._arrays import Indices
from burnin.data import groups, layouts, separation
from burnin.data.layouts import day_numbers
from burnin.data.layouts.base import Records
from burnin.data.layouts.roles import assign_roles
from burnin.data.life_data import LifeData
from burnin.data.options import Choice, Options
from burnin.data.reading import Reading
from burnin.data.source import open_source
from burnin.data.source.delimited import DelimitedText
from burnin.data.source.frames import blank_rows
from burnin.data.stresses import Stresses, read_stresses, with_levels
from burnin.data.table.grid import Table
from burnin.data.table.numbers import other_mark, proven_mark
from burnin.errors import InputError
from burnin.stress import Stress

# So many rows show whether a long file can be anything but a table of units.
_TELLING_ROWS = 250


def read(source: Any, options: Options, by: Choice = None) -> dict[str, LifeData]:
    """The life data for each value of the column `by` or, with none, all of it under ``""``."""
    opened = open_source(source, options)
    records = None
    chosen: list[int] = []
    if isinstance(opened, DelimitedText) and by is None and options.where is None:
        records = _from_regular_text(opened, options)
    if records is None:
        table = opened.table() if isinstance(opened, DelimitedText) else opened
        try:
            records, chosen = _from_table(table, options, by)
        except InputError as error:
            _check_other_mark(error, table, options, by)
            raise
    roles = {"where": chosen} if chosen else {}
    if by is None:
        return {"": _life_data(records, slice(None), read_stresses(records, options), roles)}
    roles["by"] = [index := records.table.find(by, "--by")]
    parts = groups.split(records, index)
    stresses = read_stresses(records, options, by=index)
    return {value: _life_data(records, rows, stresses, roles) for value, rows in parts.items()}


def _from_table(table: Table, options: Options, by: Choice) -> tuple[Records, list[int]]:
    if options.skip_footer:
        table = table.select(slice(-options.skip_footer))
    if len(table) == 0:
        raise InputError("The input has no rows of data. It needs at least one time.")
    levelled = groups.with_labels_filled(with_levels(table, options))
    chosen: list[int] = []
    if by is not None:
        levelled = replace(levelled, conditions=levelled.conditions | {table.find(by, "--by")})
    if options.where:
        levelled, chosen = groups.keep(table, levelled, options.where)
    try:
        records = layouts.convert(layouts.proposals(levelled, options), options)
    except InputError:
        _check_calculated(table, set(table.uncalculated))
        day_numbers.check_none(table, table.unused(), options)
        raise
    _check_calculated(table, records.used | levelled.conditions)
    day_numbers.check_none(table, records.used, options)
    return records, chosen


def _check_other_mark(error: InputError, table: Table, options: Options, by: Choice) -> None:
    """Add to an error that the other decimal mark would have avoided it, if that is so."""
    if options.decimal or "--decimal" in str(error):
        return
    mark, remedy = other_mark(table)
    try:
        _from_table(table, replace(options, decimal=mark), by)
    except InputError:
        return
    raise InputError(f"{error} {remedy}") from None


def _check_calculated(table: Table, columns: set[int] | frozenset[int]) -> None:
    for index in sorted(columns & table.uncalculated.keys()):
        raise InputError(
            f"Row {table.uncalculated[index]} of {table.label(index)} holds a formula with no "
            "saved value, or only the 0 that a script writes in its place. Open the file in a "
            "spreadsheet, have it calculate, and save it again."
        )


def _from_regular_text(delimited: DelimitedText, options: Options) -> Records | None:
    """Let pandas parse a long table of units, unless its numbers need a closer look."""
    sample = delimited.sample()
    if sample is None or len(sample) == 0:
        return None
    try:
        day_numbers.check_none(sample, sample.unused(), options)
        sample = with_levels(sample, options)
        found = layouts.proposals(sample.select(slice(_TELLING_ROWS)), options)
        if [proposal.layout for proposal in found] != ["units"]:
            return None
        mark = options.decimal or proven_mark(sample, assign_roles(sample, options))
    except InputError:
        return None
    table = delimited.parsed_table(mark or ".")
    if table is None:
        return None
    table = groups.with_labels_filled(with_levels(table, options))
    roles = assign_roles(table, options)
    # Whole numbers read the same under either mark.
    kinds = "iuf" if mark or _point_is_certain(table, roles) else "iu"
    ages = [table.columns[index] for role, index in roles.items() if role != "status"]
    if any(column.dtype.kind not in kinds for column in ages):
        return None
    # pandas reads a row of bare delimiters as missing values, but it is a blank row.
    if all(pd.isna(column).any() for column in ages) and blank_rows(table).any():
        return None
    options = replace(options, decimal=mark or ".")
    try:
        return layouts.convert(list(layouts.units.propose(table, options)), options)
    except InputError:
        if mark or all(column.dtype.kind in "iu" for column in ages):
            raise
        # The point was only assumed, and may be the cause.
        return None


def _point_is_certain(table: Table, roles: dict[str, int]) -> bool:
    """Whether a point is decimal although no early cell proves it."""
    # A count of 1.200 would prove the opposite.
    whole_counts = "count" not in roles or table.columns[roles["count"]].dtype.kind in "iu"
    return table.delimiter == "," and whole_counts


def _life_data(
    records: Records, rows: Indices | slice, stresses: Stresses, chosen: dict[str, list[int]]
) -> LifeData:
    """Some of the rows that were read, with their stress and the record of the reading."""
    table = records.table
    life = records.rows.select(rows)
    levels, strata = {}, np.zeros(len(life.lower), dtype=np.intp)
    for quantity, level in stresses.levels.items():
        if isinstance(level, np.ndarray):
            codes, kinds = pd.factorize(level[rows])
            strata = pd.factorize(strata * len(kinds) + codes)[0]
            level = level[rows] if len(kinds) > 1 else float(kinds[0])
        levels[quantity] = level
    roles = {**records.roles, **stresses.roles, **chosen}
    places = {role: np.atleast_1d(place).tolist() for role, place in roles.items()}
    ignored = table.unused([index for place in places.values() for index in place])
    unexplained = [index for index in ignored if index not in stresses.pooled]
    urgent = (
        *records.urgent,
        *stresses.urgent,
        *separation.warnings(records, rows, strata, unexplained),
    )
    reading = Reading(
        layout=records.layout or "",
        columns={role: ", ".join(map(table.title, place)) for role, place in places.items()},
        ignored=tuple(map(table.title, ignored)),
        warnings=(*urgent, *records.notes, *stresses.notes),
        urgent=urgent,
    )
    return LifeData._from_rows(life, records.unit, Stress._of(levels), reading)
