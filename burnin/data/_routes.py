"""Take each kind of source to a table, and the table to life data."""

import os
from typing import Any

import numpy as np
import pandas as pd

from burnin.data._cells import text
from burnin.data._columns import assign_roles
from burnin.data._delimited import DelimitedText
from burnin.data._interpret import interpret
from burnin.data._numbers import decimal_mark, proven_mark
from burnin.data._options import MAX_COLUMNS, MAX_ROWS, Options, check_size
from burnin.data._source import as_utf8, read_path, read_stream
from burnin.data._table import Column, Table
from burnin.data.life_data import LifeData
from burnin.errors import InputError


def read(source: Any, options: Options) -> LifeData:
    """Life data from any source that `read_life_data` accepts."""
    if isinstance(source, pd.DataFrame | pd.Series):
        _refuse_unused(options, "a DataFrame", "sheet", "header_row", "delimiter", "encoding")
        return _from_table(_frame_table(pd.DataFrame(source)), options)
    if isinstance(source, str | os.PathLike):
        content, is_text = read_path(source), False
    elif hasattr(source, "read"):
        content, is_text = read_stream(source)
    else:
        raise InputError(
            f"source must be a path, an open file or a DataFrame, not {type(source).__name__}. "
            "For lists and arrays, use LifeData."
        )
    if content.startswith(b"PK\x03\x04"):
        # Only workbooks need openpyxl, which is slow to load.
        from burnin.data._workbook import read_workbook

        _refuse_unused(options, "a workbook", "delimiter", "encoding")
        return _from_table(read_workbook(content, options), options)
    _refuse_unused(options, "a text file", "sheet")
    content = as_utf8(content, None if is_text else options.encoding)
    delimited = DelimitedText(content, options)
    return _from_regular_text(delimited, options) or _from_table(delimited.table(), options)


def _refuse_unused(options: Options, kind: str, *names: str) -> None:
    for name in names:
        if getattr(options, name) is not None:
            raise InputError(f"The option {name} does not apply to {kind}. Leave it out.")


def _from_table(table: Table, options: Options) -> LifeData:
    if options.skip_footer:
        table = table.select(slice(-options.skip_footer))
    if len(table.row_numbers) == 0:
        raise InputError("The input has no rows of data. It needs at least one time.")
    roles = assign_roles(table, options)
    return interpret(table, roles, options.decimal or decimal_mark(table, roles), options)


def _from_regular_text(delimited: DelimitedText, options: Options) -> LifeData | None:
    """Let pandas parse a long file, unless its numbers need a closer look."""
    sample = delimited.sample()
    if sample is None or len(sample.row_numbers) == 0:
        return None
    try:
        mark = options.decimal or proven_mark(sample, assign_roles(sample, options))
    except InputError:
        return None
    table = delimited.parsed_table(mark or ".")
    if table is None:
        return None
    roles = assign_roles(table, options)
    # Whole numbers read the same under either mark.
    kinds = "iuf" if mark or _point_is_certain(sample, table, roles) else "iu"
    ages = [table.columns[index] for role, index in roles.items() if role != "status"]
    if any(column.dtype.kind not in kinds for column in ages):
        return None
    # pandas reads a row of bare delimiters as missing values, but it is a blank row.
    if all(pd.isna(column).any() for column in ages) and _blank_rows(table).any():
        return None
    return interpret(table, roles, mark or ".", options)


def _point_is_certain(sample: Table, table: Table, roles: dict[str, int]) -> bool:
    """Whether a point is decimal although no early cell proves it."""
    # A count of 1.200 would prove the opposite.
    whole_counts = "count" not in roles or table.columns[roles["count"]].dtype.kind in "iu"
    return sample.delimiter == "," and whole_counts


def _blank_rows(table: Table) -> Column:
    return np.asarray(np.logical_and.reduce([pd.isna(column) for column in table.columns]))


def _frame_table(frame: pd.DataFrame) -> Table:
    check_size("rows", len(frame), MAX_ROWS)
    check_size("columns", frame.shape[1], MAX_COLUMNS)
    if frame.shape[1] == 0:
        raise InputError("The DataFrame has no columns. It needs at least one of times.")
    named = [(name, column) for name, column in frame.items()]
    # A group-by leaves the times in the index.
    for level, name in enumerate(frame.index.names):
        if name is not None and name not in frame.columns:
            named.append((name, frame.index.get_level_values(level).to_series()))
    columns = [_frame_column(column) for _, column in named]
    table = Table([_frame_name(name) for name, _ in named], columns, np.arange(1, len(frame) + 1))
    # In a lone column a gap is a missing time, not a blank row.
    if len(columns) > 1 and (blank := _blank_rows(table)).any():
        return table.select(~blank)
    return table


def _frame_name(name: object) -> str:
    if isinstance(name, tuple):
        return " ".join(map(_frame_name, name)).strip()
    return " ".join(text(name).split()) if isinstance(name, str) else ""


def _frame_column(column: "pd.Series[Any]") -> Column:
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "iufb":
        return column.to_numpy()
    if column.dtype.kind in "iuf":
        return column.to_numpy(dtype=np.float64, na_value=np.nan)
    cells: Column = column.astype(object).to_numpy(copy=True)
    cells[column.isna().to_numpy()] = None
    return cells
