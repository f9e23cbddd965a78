"""Read life data from a file, a stream or a DataFrame."""

import os
from collections.abc import Sequence
from typing import IO, TYPE_CHECKING, Any

from burnin.data._options import Options
from burnin.data.life_data import LifeData

if TYPE_CHECKING:
    import pandas as pd


def read_life_data(
    source: "str | os.PathLike[str] | IO[Any] | pd.DataFrame | pd.Series[Any]",
    *,
    time_column: str | int | None = None,
    status_column: str | int | None = None,
    count_column: str | int | None = None,
    entry_column: str | int | None = None,
    lower_column: str | int | None = None,
    upper_column: str | int | None = None,
    failure_value: str | float | Sequence[str | float] | None = None,
    entry: float | None = None,
    time_unit: str | None = None,
    sheet: str | int | None = None,
    header_row: int | None = None,
    skip_footer: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
) -> LifeData:
    r"""Read life data from CSV, TSV, xlsx or a DataFrame.

    The table has a column of times, or lower and upper bounds, and may have a status, a count
    and an age at entry. Most files need no option. Where one could be read in two ways, the
    error names the option that settles it. The book's page on data files gives every rule.

    Parameters
    ----------
    source : path, open file, DataFrame or Series
        The format is told from the contents. The limits are 1 GiB and 20 million rows.
    time_column, status_column, count_column, entry_column, lower_column, upper_column
        A column's name, or its number from 1, or ``"none"`` if there is no such column.
    failure_value : str, number or list of them, optional
        The status that marks a failure, if it is not a usual one.
    entry : float, optional
        One age at entry for every unit, such as the length of an earlier burn-in.
    time_unit : str, optional
        The unit of the times. Durations are expressed in it; numbers are never converted.
    sheet : str or int, optional
        A workbook's sheet, by name or by number from 1.
    header_row : int, optional
        The row with the columns' names, counting from 1, or 0 if there is none.
    skip_footer : int, optional
        How many rows at the end are not data. Blank rows do not count.
    delimiter : str, optional
        What separates cells: a punctuation mark, ``"tab"`` or ``"space"``.
    decimal : {".", ","}, optional
        The decimal mark. The other of the two is taken to separate thousands.
    encoding : str, optional
        The text's encoding, such as ``"cp1250"``.

    Returns
    -------
    LifeData
        One row for each row of the table. Print it to check the failures and survivors.

    Raises
    ------
    InputError
        If the input is unreadable, too large, damaged or ambiguous.

    Examples
    --------
    >>> import io
    >>> import burnin as bi
    >>> log = io.StringIO("Oven 3\n\nTime (h);State;Qty\n2,5;F;1\n41;F;2\n1.000;S;97\n")
    >>> data = bi.read_life_data(log)
    >>> data
    <LifeData: 100 units, 3 failures and 97 survivors; time in h>
    >>> data.lower.tolist()
    [2.5, 41.0, 1000.0]
    """
    # The reader needs pandas, which is too slow to load with the package.
    from burnin.data._routes import read

    columns = {
        "time": time_column,
        "status": status_column,
        "count": count_column,
        "entry": entry_column,
        "lower": lower_column,
        "upper": upper_column,
    }
    options = Options(
        columns=columns,
        failure_value=failure_value,
        entry=entry,
        time_unit=time_unit,
        sheet=sheet,
        header_row=header_row,
        skip_footer=skip_footer,
        delimiter=delimiter,
        decimal=decimal,
        encoding=encoding,
    )
    return read(source, options)
