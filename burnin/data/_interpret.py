"""Turn a table whose columns have their roles into life data."""

import re

import numpy as np

from burnin._arrays import Array, Mask
from burnin.data import _names
from burnin.data._cells import UNITS, full_unit, shown, text
from burnin.data._leftovers import unit_from_column
from burnin.data._numbers import parse
from burnin.data._options import Options, spell
from burnin.data._status import read_status
from burnin.data._table import HEAD_ROWS, Table
from burnin.data._validation import Origin, check_intervals, check_times
from burnin.data.life_data import LifeData
from burnin.errors import InputError

_ARGUMENTS = {"time": "times", "status": "failed", "count": "counts"}
_AGES = ("time", "lower", "upper", "entry")
_SUMMARY = re.compile(
    r"(grand |sub-?)?(totals?|sum|summe|gesamt|mean|average|avg|median|std\.? ?dev|mttf|mtbf)"
    r"( (of )?(time|hours|cycles|life|units|count))?:?"
)
# Below this many rows, the last is too often the sum of the others by chance.
_ROWS_FOR_A_TOTAL = 5


def interpret(table: Table, roles: dict[str, int], mark: str, options: Options) -> LifeData:
    """The life data in a table, with every fault reported by its row in the file."""
    origin = Origin(
        names={_ARGUMENTS.get(r, r): table.label(i) for r, i in roles.items()},
        row_numbers=lambda indices: table.row_numbers[indices],
    )
    if options.skip_footer is None:
        _check_no_summary(table)
    unit = _unit(table, roles, options)
    values: dict[str, Array] = {}
    for role, index in roles.items():
        if role == "count":
            values[role] = parse(table, index, mark, None)[0]
        elif role != "status":
            values[role], unit = parse(table, index, mark, unit)
    for role in ("time", "count", "entry"):
        if role in values:
            _check_filled(np.isnan(values[role]), table.label(roles[role]), table, origin)
    if options.entry is not None and "entry" in roles:
        raise InputError(
            f"The age at entry is in {table.label(roles['entry'])}, so {spell(entry=...)} "
            "cannot be given as well."
        )
    failed = None
    if "status" in roles:
        failed = read_status(table, roles["status"], options, bounds="time" not in roles)
    elif options.failure_value is not None:
        raise InputError(f"A failure value needs a status column. Give {spell(status_column=...)}.")

    counts, entry = values.get("count"), values.get("entry", options.entry)
    if "time" in roles:
        if failed is None and options.skip_footer is None:
            _check_no_total(table, values["time"])
        rows = check_times(values["time"], failed, counts, entry, origin)
    else:
        blank = np.isnan(values["lower"]) & np.isnan(values["upper"])
        _check_filled(blank, "either bound", table, origin)
        lower, upper = _bounds(values["lower"], values["upper"], failed, origin)
        rows = check_intervals(lower, upper, counts, entry, origin)
    return LifeData._from_rows(rows, unit)


def _unit(table: Table, roles: dict[str, int], options: Options) -> str | None:
    named = [_names.unit(table.names[roles[role]]) for role in _AGES if role in roles]
    units = [unit for unit in [*named, unit_from_column(table, roles)] if unit]
    # The option may replace a label that the reader does not know, but not contradict a unit.
    if options.time_unit and all(full_unit(unit) in UNITS for unit in [*units, options.time_unit]):
        units.insert(0, options.time_unit)
    for unit in units:
        if full_unit(unit) != full_unit(units[0]):
            raise InputError(
                f"Times are given both in {shown(units[0])} and in {shown(unit)}. Nothing is "
                "converted, so use one unit throughout."
            )
    return options.time_unit or next(iter(units), None)


def _check_filled(blank: Mask, where: str, table: Table, origin: Origin) -> None:
    if blank.any():
        left = len(blank) - int(np.argmax(blank))
        footer = f" If the data end above it, give {spell(skip_footer=left)}."
        raise InputError(
            f"There is no value for {where} in {origin.rows(blank)}. Fill it in, or remove the "
            f"row.{footer if left <= 10 and left < len(table.row_numbers) else ''}"
        )


def _bounds(lower: Array, upper: Array, failed: Mask | None, origin: Origin) -> tuple[Array, Array]:
    """Fill in open ends, and hold the bounds to what a status column says."""
    lower = np.where(np.isnan(lower), 0, lower)
    upper = np.where(np.isnan(upper), np.inf, upper)
    if failed is not None:
        upper = np.where(~failed & (upper == lower), np.inf, upper)
        clash = failed == np.isinf(upper)
        if clash.any():
            raise InputError(
                f"The status contradicts the bounds in {origin.rows(clash)}. A failure needs an "
                "upper bound, and a survivor has none. To go by the bounds alone, give "
                f"{spell(status_column='none')}."
            )
    return lower, upper


def _check_no_summary(table: Table) -> None:
    """Refuse a row labelled as a total or a mean, whose numbers would pass for a unit's."""
    tail = table.select(slice(-HEAD_ROWS, None))
    rows = len(tail.row_numbers)
    texts = [column for column in tail.columns if column.dtype == object]
    for row in range(rows):
        for column in texts:
            if isinstance(column[row], str) and _SUMMARY.fullmatch(text(column[row]).casefold()):
                raise InputError(
                    f"Row {tail.row_numbers[row]} is labelled {shown(column[row])}, so it seems "
                    f"to be a summary. Remove it, or give {spell(skip_footer=rows - row)} if the "
                    f"data end above it, or {spell(skip_footer=0)} if it is data."
                )


def _check_no_total(table: Table, times: Array) -> None:
    """Refuse a last row that, with no label, is the sum of the rest."""
    if len(times) < _ROWS_FOR_A_TOTAL or not 0 < times[-1] < 1e290 or times.max() > times[-1]:
        return
    if times.min() >= 0 and abs(times[:-1].sum() - times[-1]) <= 1e-9 * times[-1]:
        raise InputError(
            f"Row {table.row_numbers[-1]} is the sum of the rows above it. If it is a total, give "
            f"{spell(skip_footer=1)}. If it is data, give {spell(skip_footer=0)}."
        )
