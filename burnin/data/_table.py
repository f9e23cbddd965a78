"""Find the table among a file's rows: past the titles, under the header, above the footer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from burnin._arrays import Indices, Mask
from burnin.data import _names
from burnin.data._cells import CLOCK, UNITS, looks_like_data, shown, text
from burnin.data._options import NO_COLUMN, Options, spell
from burnin.errors import InputError

Row: TypeAlias = tuple[int, Sequence[object]]
"""A row that is not blank: its number, as a spreadsheet shows it, and its cells."""

Column: TypeAlias = NDArray[Any]

HEAD_ROWS = 1_000
"""How many rows are searched for the header."""

_CHUNK_ROWS = 500
_TIMES = ("time", "lower", "upper")


@dataclass(frozen=True)
class Header:
    """The columns' names (blank if there are none), and the last row before the data."""

    names: list[str]
    row: int
    recognised: bool = False


@dataclass(frozen=True)
class Table:
    """Named columns. A column holds either numbers or raw cells."""

    names: list[str]
    columns: list[Column]
    row_numbers: Indices
    delimiter: str | None = None

    def label(self, index: int) -> str:
        name = self.names[index]
        return f"column {shown(name) if name else index + 1}"

    def choice(self, index: int) -> str | int:
        """What to give an option, so as to choose this column."""
        name = self.names[index]
        return name if 0 < len(name) < 60 and self.names.count(name) == 1 else index + 1

    def sample(self, index: int) -> list[str]:
        """The text of a column's first cells."""
        return [text(cell) for cell in self.columns[index][:HEAD_ROWS]]

    def unused(self, roles: dict[str, int]) -> list[int]:
        """The columns with no role, but for those that have neither a name nor a value."""
        return [
            index
            for index, name in enumerate(self.names)
            if index not in roles.values() and (name or any(map(text, self.columns[index])))
        ]

    def select(self, rows: slice | Mask) -> "Table":
        columns = [column[rows] for column in self.columns]
        return replace(self, columns=columns, row_numbers=self.row_numbers[rows])


def filled(cells: Sequence[object]) -> list[str]:
    """The text of each cell that has any."""
    return [words for cell in cells if (words := text(cell))]


def holds_data(cells: Sequence[object]) -> bool:
    """Whether any cell of a row looks like a number."""
    return any(map(looks_like_data, cells))


def find_header(head: list[Row], options: Options) -> Header:
    """Find the header among the first rows."""
    if options.header_row == 0:
        return _no_header(head)
    if options.header_row is not None:
        cells = dict(head).get(options.header_row)
        if cells is None:
            raise InputError(
                f"Row {options.header_row} cannot be the header, because it is blank or is not "
                f"among the first {HEAD_ROWS:,} rows. Correct {spell(header_row=...)}."
            )
        return _header((options.header_row, cells), options)

    candidates = []
    for index, (row, following) in enumerate(pairwise(head)):
        if holds_data(following[1]) and not holds_data(row[1]):
            header = _header(row, options)
            if index and _only_units(header.names):
                above = _header(head[index - 1], options)
                if above.recognised and _is_wider(above, header):
                    header = _with_units(above, header)
            candidates.append((header, following[1]))
    recognised = [(header, below) for header, below in candidates if header.recognised]
    if recognised:
        # A title such as "Life test" is recognised too, but has no times beneath it.
        return max(recognised, key=lambda pair: (has_times(*pair), len(filled(pair[0].names)) > 1))[
            0
        ]
    # A header can have a number among its names, or a blank or damaged cell beneath it.
    first_data = next((number for number, cells in head if holds_data(cells)), np.inf)
    early = [_header(row, options) for row in head if row[0] <= first_data]
    known = [header for header in early if header.recognised]
    if known and (not candidates or _is_wider(known[-1], candidates[0][0])):
        return known[-1]
    return candidates[0][0] if candidates else _no_header(head)


def check_titles(head: list[Row], header: Header, options: Options) -> None:
    """Refuse to pass over rows above the header that may be data."""
    if options.header_row is not None:
        return
    names = filled(header.names)
    above = [row for row in head if row[0] < header.row]
    for number, cells in above:
        words = filled(cells)
        fits = len(words) >= len(names) and has_times(header, cells)
        # A date is a usual title, and so is a pair such as "Temperature, 125".
        starts_with_number = any(looks_like_data(w) and not CLOCK.match(w) for w in words[:1])
        # The last of these rows holds the names themselves if the header is underlined.
        repeats = words == names and len(names) > 1 and number != above[-1][0]
        if starts_with_number or repeats or (fits and len(names) > 2):
            raise InputError(
                f"Row {number} looks like part of a table, but row {header.row} looks like the "
                f"header. If the rows above it are titles, give {spell(header_row=header.row)}. "
                f"Otherwise correct or remove row {header.row}."
            )


def _header(row: Row, options: Options) -> Header:
    names = [" ".join(text(cell).split()) for cell in row[1]]
    asked = {c.casefold() for c in options.columns.values() if isinstance(c, str)} - {NO_COLUMN}
    recognised = any(
        not looks_like_data(name) and (name.casefold() in asked or _names.role(name) in _TIMES)
        for name in names
    )
    # "Duration:" is the label of a note above the table, not a column's name.
    words = filled(names)
    is_note = len(words) == 2 and words[0].endswith(":") and not words[1].endswith(":")
    return Header(names, row[0], recognised and not is_note)


def has_times(header: Header, cells: Sequence[object]) -> bool:
    """Whether a row has a number under a name for times."""
    pairs = zip(header.names, cells, strict=False)
    return any(_names.role(name) in _TIMES and looks_like_data(cell) for name, cell in pairs)


def _no_header(head: list[Row]) -> Header:
    return Header([""] * max((len(cells) for _, cells in head), default=0), row=0)


def _is_wider(header: Header, other: Header) -> bool:
    return len(filled(header.names)) >= len(filled(other.names))


def _only_units(names: list[str]) -> bool:
    """Whether a row only underlines the header, or gives the units of its columns."""
    bare = [name.strip("()[]-=:#_ ").casefold() for name in names]
    return any(word in UNITS for word in bare) or not any(bare)


def _with_units(above: Header, units: Header) -> Header:
    if any(_names.role(name) not in (None, "time") for name in units.names):
        return units
    names = list(above.names)
    for index, unit in enumerate(units.names[: len(names)]):
        if unit.strip("()[] ").casefold() in UNITS:
            names[index] += f" ({unit.strip('()[] ')})"
        elif _names.role(names[index]) == "time" and unit.strip("-=:_ "):
            return units
    return Header(names, units.row, recognised=True)


def collect(rows: Iterable[Row], header: Header, delimiter: str | None = None) -> Table:
    """Gather the rows below the header, each as wide as the header, into columns."""
    blocks = [np.empty((0, len(header.names)), dtype=object)]
    numbers: list[int] = []
    remaining = iter(rows)
    while chunk := list(islice(remaining, _CHUNK_ROWS)):
        numbers.extend(number for number, _ in chunk)
        blocks.append(np.array([cells for _, cells in chunk], dtype=object))
    columns = list(np.concatenate(blocks).T)
    return Table(header.names, columns, np.array(numbers, dtype=np.intp), delimiter)
