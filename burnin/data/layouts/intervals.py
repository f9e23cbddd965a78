"""Rows of units whose failure is known only to lie before, after or between inspections.

Minitab, JMP and R's ``interval2`` leave an open end missing. WeibullR writes 0 and -1 for it.
Weibull++ gives the last inspection, a state and its time. Others name each row's censoring.
"""

import numpy as np

from burnin._arrays import Array
from burnin.data.layouts.base import check_filled, origin_of
from burnin.data.options import Options
from burnin.data.table.grid import Table
from burnin.data.table.status import BOUNDED, INTERVAL, LEFT, holds, read_status, status_keys
from burnin.errors import InputError


def fits(table: Table, roles: dict[str, int], options: Options) -> bool:
    """Whether a table of units has bounds, or a status that says how each row is censored."""
    if "lower" in roles:
        return True
    keys = status_keys(table, roles["status"]) if "status" in roles else set()
    if options.failure_value is not None:
        # In a code of the user's own, L may stand for a leak.
        keys = {key for key in keys if len(key) > 2}
    return not keys.isdisjoint(BOUNDED.keys() - {"observed"})


def bounds(
    table: Table, roles: dict[str, int], values: dict[str, Array], options: Options
) -> tuple[Array, Array]:
    """Each row's lower and upper bound, with 0 and infinity for the open ends."""
    lower = values["lower" if "lower" in values else "time"]
    upper = values["upper" if "upper" in values else "time"]
    if "time" in roles and (bad := ~((upper >= 0) & (upper < np.inf))).any():
        origin_of(table, roles).refuse("times", "a finite number, 0 or more", bad, upper)
    lower = np.where((lower == -1) | (lower == -np.inf), np.nan, lower)
    upper = np.where(upper == -1, np.inf, upper)
    # A number such as 99999, far past every other, is some programs' way to write an open end.
    nines = np.isin(upper, 10.0 ** np.arange(4, 12) - 1) & (upper / 10 > np.nan_to_num(lower).max())
    if nines.any() and np.isfinite(upper).all() and "status" not in roles:
        raise InputError(
            f"The upper bound in {origin_of(table, roles).rows(nines)} is {upper[nines][0]:.0f}, "
            "which seems to mark survivors. Leave it blank for them or, if it is a real bound, "
            "add a status column."
        )
    check_filled(np.isnan(lower) & np.isnan(upper), "either bound", table)
    if "status" in roles:
        lower, upper = _by_status(table, roles, lower, upper, options)
    return np.where(np.isnan(lower), 0, lower), np.where(np.isnan(upper), np.inf, upper)


def _by_status(
    table: Table, roles: dict[str, int], lower: Array, upper: Array, options: Options
) -> tuple[Array, Array]:
    """Let the status say what a row with only one time means, and hold the others to it."""
    index, rows = roles["status"], origin_of(table, roles).rows
    keys = status_keys(table, index)
    is_coded = "3" in keys or ("2" in keys and "time2" in map(str.casefold, table.names))
    if is_coded and keys <= set("0123") and options.failure_value is None:
        # R's Surv: 0 is a survivor, 1 exact, 2 left and 3 interval. Only 3 has a second time.
        failed, left, between = (holds(table, index, set(codes)) for codes in ("123", "2", "3"))
        lower = np.where(np.isnan(lower) | (left & (lower == 0)), upper, lower)
        upper = np.where(between, upper, lower)
    else:
        failed = read_status(table, index, options, bounds=True)
        left, between = holds(table, index, LEFT), holds(table, index, INTERVAL)
        failed = failed | left | between
    closed = np.isfinite(upper)
    if "upper" not in roles and between.any() and "lower" not in roles:
        raise InputError(
            f"The status is interval in {rows(between)}, but there is only one time. Give the "
            "table a lower and an upper bound."
        )
    if "time" in roles:
        lower = np.where(failed, lower, upper)
    single = ~closed | np.isnan(lower) | (lower == upper)
    time = np.where(closed, upper, lower)
    exact = holds(table, index, {"exact"}) & single
    clash = (
        (~failed & ~single) | (failed & ~closed & ~left & ~exact) | (failed & ~np.isfinite(time))
    )
    if clash.any():
        raise InputError(
            f"The status contradicts the bounds in {rows(clash)}. A failure needs an upper "
            "bound, and a survivor has none. Correct the status or the bounds."
        )
    lower = np.where(left & single, 0, np.where(~failed | exact, time, lower))
    return lower, np.where(failed, time, np.inf)
