import copy
import math
import pickle
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import burnin as bi

INF = math.inf


def test_rows_keep_their_order_and_become_bounds():
    data = bi.LifeData([9, 48, 2], [True, False, True], [1, 97, 2], entry=[0, 5, 1])
    assert data.lower.tolist() == [9, 48, 2]
    assert data.upper.tolist() == [9, INF, 2]
    assert data.entry.tolist() == [0, 5, 1]
    assert data.counts.dtype == np.int64
    assert (data.units, data.failures, data.survivors) == (100, 3, 97)


def test_defaults_are_single_failures_watched_from_new():
    assert bi.LifeData([3, 4]) == bi.LifeData.from_intervals([3, 4], [3, 4], [1, 1], [0, 0])
    assert bi.LifeData([3, 4]) != bi.LifeData([3, 4], unit="h")
    assert bi.LifeData([3, 4]) != bi.LifeData([3, 5])
    assert repr(bi.LifeData([3])) == "<LifeData: 1 unit, 1 failure and 0 survivors>"


def test_one_value_serves_every_row():
    assert bi.LifeData([3, 4], False, 2, 1) == bi.LifeData([3, 4], [0, 0], [2, 2], [1, 1])


def test_series_and_other_kinds_of_number():
    data = bi.LifeData([Decimal("1.5"), 2], pd.Series([True, False], dtype="boolean"), [2.0, 0.0])
    assert data == bi.LifeData([1.5, 2], [1, 0], [2, 0])


def test_a_left_censored_unit_that_entered_late_failed_after_entry():
    data = bi.LifeData.from_intervals([0, 20], [20, INF], entry=10)
    assert data.lower.tolist() == [10, 20]


@pytest.mark.parametrize(
    "clone", [lambda d: d, copy.deepcopy, lambda d: pickle.loads(pickle.dumps(d))]
)
def test_it_cannot_be_changed(clone):
    times = np.array([1.0, 2.0])
    data = clone(bi.LifeData(times, unit="h"))
    times[0] = 7
    assert data == bi.LifeData([1, 2], unit="h")
    for array in (data.lower, data.upper, data.counts, data.entry):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 5
    for name in ("lower", "units"):
        with pytest.raises(AttributeError):
            setattr(data, name, 3)


def test_failures_at_time_zero_are_named_with_the_way_to_enter_them():
    with pytest.raises(bi.InputError, match=r"rows 1 and 2\..*dead on arrival.*from_intervals"):
        bi.LifeData([0, 0, 4, 15, 60, 100], [1, 1, 1, 1, 1, 0], [1, 1, 1, 1, 1, 20])
    assert bi.LifeData([0, 4], [0, 1]).survivors == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, -2, math.nan, INF],), r"times .* rows 2 \(-2\), 3 \(nan\) and 4 \(inf\)"),
        (([-1] * 9,), r"5 \(-1\) and 4 more"),
        (([1, None],), r"times must be a number.* row 2"),
        (([1, "2"],), r"times must be a number.* row 2 \('2'\)"),
        (([True, False],), "times must be a number"),
        (([],), "times is empty"),
        ((5,), "times must be a flat list"),
        (([[1, 2], [3, 4]],), r"shape \(2, 2\)"),
        (([[1, 2], [3]],), "times must be a flat list"),
        ((np.array([1], "m8[h]"),), "dates or durations"),
        ((np.ma.array([1, 2], mask=[0, 1]),), "masked"),
        (([1, 2], [1]), "failed must have one value for each of 2 rows"),
        (([1, 2], [1, 2]), r"failed .* row 2 \(2\)"),
        (([1, 2], [1, math.nan]), r"failed .* row 2 \(nan\)"),
        (([1, 2], ["F", "S"]), r"failed .* rows 1 \('F'\)"),
        (([1, 2], None, [1.5, -1]), r"counts .* rows 1 \(1.5\) and 2 \(-1\)"),
        (([1, 2], None, [1, 1e30]), r"counts .* row 2"),
        (([1, 2], None, [0, 0]), "counts must add up"),
        (([1, 2], None, None, [0, 3]), r"entry is later than times in row 2"),
        (([1, 2], None, None, -1), "entry must be a finite number"),
    ],
)
def test_bad_values_name_the_argument_and_rows(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        bi.LifeData(*arguments)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([1, 5], [2, 4]), r"upper must be at least lower.* row 2 \(4\)"),
        (([1], [math.nan]), "inf for a survivor"),
        (([INF], [INF]), "lower must be a finite"),
        (([0], [0]), "time zero in row 1"),
        (([5], [20], None, 10), "entry is later than lower"),
        (([0], [10], None, 10), "entry is later than lower"),
    ],
)
def test_bad_intervals(arguments, message):
    with pytest.raises(bi.InputError, match=message):
        bi.LifeData.from_intervals(*arguments)


def test_arrays_and_bundled_data_do_not_load_pandas():
    code = "import sys, burnin; burnin.load_dataset('meeker'); sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
