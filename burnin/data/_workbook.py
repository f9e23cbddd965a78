"""Take the table from an xlsx workbook."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from itertools import islice
from typing import Any

import openpyxl

from burnin.data._cells import shown, text
from burnin.data._options import MAX_BYTES, MAX_CELLS, MAX_COLUMNS, Options, check_size, spell
from burnin.data._table import (
    HEAD_ROWS,
    Row,
    Table,
    check_titles,
    collect,
    find_header,
    has_times,
    holds_data,
)
from burnin.data._validation import listed
from burnin.errors import InputError

_SHEET_ROWS = 2**20
# Real workbooks unpack to 5 to 30 times their size. Small ones are harmless at any ratio.
_MAX_RATIO = 100
_ALWAYS_SAFE = 2**24


def read_workbook(content: bytes, options: Options) -> Table:
    """The table on the chosen sheet, or on the only sheet that has one."""
    with _workbook_errors():
        _check_unpacked_size(content)
        with _opened(content, values=True) as values, _opened(content, values=False) as formulas:
            title = _choose_sheet(values, options)
            rows = list(_rows(formulas[title]))
            if any(map(_is_formula, (cell for _, cells in rows for cell in cells))):
                rows = list(_rows(values[title], formulas=dict(rows)))
    head = rows[:HEAD_ROWS]
    header = find_header(head, options)
    check_titles(head, header, options)
    body = [row for row in rows if row[0] > header.row]
    width = max([len(header.names), *(len(cells) for _, cells in body)])
    check_size("cells", width * len(body), MAX_CELLS)
    header = replace(header, names=header.names + [""] * (width - len(header.names)))
    return collect(((n, [*cells, *[""] * (width - len(cells))]) for n, cells in body), header)


@contextmanager
def _workbook_errors() -> Iterator[None]:
    with warnings.catch_warnings():
        # openpyxl warns of styles and extensions that it could not save again. We never save.
        warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # openpyxl meets damage with exceptions of every kind.
            raise InputError(
                "The file is not an xlsx workbook, or is damaged. Save it again as xlsx or CSV."
            ) from error


def _check_unpacked_size(content: bytes) -> None:
    # zipfile never unpacks more than a member declares, so the declared sizes can be trusted.
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        size = sum(member.file_size for member in archive.infolist())
    if size > min(MAX_BYTES, max(_ALWAYS_SAFE, _MAX_RATIO * len(content))):
        raise InputError(
            f"The workbook unpacks from {len(content):,} to {size:,} bytes. The limit is "
            f"{_MAX_RATIO} times its size, and {MAX_BYTES:,} bytes. Save the sheet as CSV."
        )


def _opened(content: bytes, *, values: bool) -> closing[Any]:
    stream = io.BytesIO(content)
    return closing(
        openpyxl.load_workbook(stream, read_only=True, data_only=values, keep_links=False)
    )


def _is_formula(cell: object) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else hasattr(cell, "ref")


def _rows(sheet: Any, formulas: dict[int, Any] | None = None) -> Iterator[Row]:
    """The rows that are not blank, without their trailing blanks."""
    # Some programs declare too small a range, which would hide rows.
    sheet.reset_dimensions()
    seen = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        seen += len(row)
        check_size("rows in a sheet", number, _SHEET_ROWS)
        check_size("cells", seen, MAX_CELLS)
        cells = ["" if cell.value is None else cell.value for cell in row]
        for index, formula in enumerate(formulas.get(number, ()) if formulas else ()):
            # A formula that was never calculated reads as a blank, so keep it to be refused.
            if _is_formula(formula) and row[index].value is None and row[index].data_type == "n":
                cells[index] = formula if isinstance(formula, str) else "=..."
        while cells and isinstance(cells[-1], str) and not text(cells[-1]):
            cells.pop()
        check_size("columns", len(cells), MAX_COLUMNS)
        if cells:
            yield number, cells


def _choose_sheet(workbook: Any, options: Options) -> str:
    titles: list[str] = [sheet.title for sheet in workbook.worksheets]
    if options.sheet is not None:
        wanted = str(options.sheet).strip().casefold()
        by_number = {str(number): title for number, title in enumerate(titles, 1)}
        by_name = {title.strip().casefold(): title for title in titles}
        known = by_number | by_name if isinstance(options.sheet, str) else by_number
        if wanted not in known:
            raise InputError(
                f"There is no sheet {options.sheet!r:.60}. Give {spell(sheet=...)} a number "
                f"from 1, or a name: {listed([shown(title) for title in titles], 'or')}."
            )
        return known[wanted]
    if len(titles) == 1:
        return titles[0]
    ranks = {title: _promise(workbook[title], options) for title in titles}
    best = [title for title in titles if ranks[title] == max(ranks.values())]
    if len(best) > 1 and ranks[best[0]]:
        raise InputError(
            f"Sheets {listed([shown(title) for title in best])} could each hold the data. "
            f"Choose one, for example {spell(sheet=best[0])}."
        )
    return best[0]


def _promise(sheet: Any, options: Options) -> int:
    """0 for an empty sheet, 1 for notes, and 2 for anything that may be a table of data."""
    head = list(islice(_rows(sheet), HEAD_ROWS))
    numeric = sum(holds_data(cells) for _, cells in head)
    header = find_header(head, replace(options, header_row=None))
    has_table = header.recognised and any(
        has_times(header, cells) for number, cells in head if number > header.row
    )
    return 2 if numeric >= 3 or has_table else min(len(head), 1)
