"""Any spelling of a table gives its data or an InputError, and so does any damage to it."""

import contextlib
import csv
import io
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import openpyxl
from hypothesis import given
from hypothesis import strategies as st

import burnin as bi

STATUSES = [
    ("status", "1", "0"),
    ("State", "F", "S"),
    ("result", "failed", "suspended"),
    ("Status", "Failure", "Censored"),
    ("failed", "TRUE", "FALSE"),
    ("Event", "yes", "no"),
    ("censored", "0", "1"),
    ("Suspended", "No", "Yes"),
]
TIME_NAMES = ["time", "Time (h)", "Hours", "age_days", "Cycles-to-failure", "Life [km]"]
TITLES = ["Life test", "Prüfung, Ofen 3; 125 °C", "Exported 2024-01-02", "Table 2", ""]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]
NUMBER_STYLES = [(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u00a0")]

records = st.tuples(
    st.builds(
        lambda digits, places: Decimal(digits).scaleb(-places),
        st.integers(1, 10**8),
        st.integers(0, 4),
    ),
    st.booleans(),
    st.integers(1, 5000),
)


@dataclass
class Sheet:
    header: list
    body: list
    numeric: list
    decimal: str
    data: bi.LifeData


@st.composite
def sheets(draw):
    """A table of text cells, and the data that it stands for."""
    rows = draw(st.lists(records, min_size=1, max_size=8))
    # Past 1,000 rows the reader takes another route.
    rows *= draw(st.sampled_from([1, 1, 1, 1 + 1100 // len(rows)]))
    mark, group = draw(st.sampled_from(NUMBER_STYLES))
    times, failed, counts = zip(*rows, strict=True)

    def spelled(values):
        return [f"{Decimal(v):,f}".translate({44: group, 46: mark}) for v in values]

    lower = np.array(times, dtype=float)
    if draw(st.booleans()):
        columns = {draw(st.sampled_from(TIME_NAMES)): spelled(times)}
        numeric = list(columns)
        upper = lower
        if draw(st.booleans()):
            name, yes, no = draw(st.sampled_from(STATUSES))
            columns[name] = [yes if flag else no for flag in failed]
            upper = np.where(failed, lower, np.inf)
    else:
        endless = draw(st.sampled_from(["", "inf", "Inf", "NA"]))
        ends = [
            e if f else endless for e, f in zip(spelled(2 * t for t in times), failed, strict=True)
        ]
        columns = {"lower": spelled(times), "upper": ends}
        numeric = list(columns)
        upper = np.where(failed, 2 * lower, np.inf)
    if has_counts := draw(st.booleans()):
        columns[draw(st.sampled_from(["count", "Qty"]))] = spelled(counts)
    if draw(st.booleans()):
        columns["Serial No"] = [f"{1000 + i}" for i in range(len(rows))]
    names = draw(st.permutations(list(columns)))
    case = draw(st.sampled_from([str, str.upper, str.lower, str.title]))
    return Sheet(
        [case(name) for name in names],
        [list(row) for row in zip(*(columns[name] for name in names), strict=True)],
        [names.index(name) for name in numeric],
        mark,
        bi.LifeData.from_intervals(lower, upper, counts if has_counts else None),
    )


def saved(draw, sheet):
    """The table as the bytes of a text file."""
    text = io.StringIO()
    end = draw(st.sampled_from(["\n", "\r\n", "\r"]))
    delimiter = draw(st.sampled_from(",;\t"))
    quoting = draw(st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(text, delimiter=delimiter, lineterminator=end, quoting=quoting)
    writer.writerows([title] for title in draw(st.lists(st.sampled_from(TITLES), max_size=2)))
    padding = draw(st.sampled_from(["", "", " "]))
    body = [[padding + cell + padding for cell in row] for row in sheet.body]
    for place in draw(st.lists(st.integers(0, len(body)), max_size=1)):
        body.insert(place, [""] * draw(st.sampled_from([0, len(sheet.header)])))
    writer.writerows([sheet.header, *body])
    return text.getvalue().encode(draw(st.sampled_from(ENCODINGS))), delimiter


def as_workbook(sheet):
    book, stream = openpyxl.Workbook(), io.BytesIO()
    for row in [sheet.header, *sheet.body[:8]]:
        book.active.append(row)
    book.save(stream)
    return stream.getvalue()


def read(content, **options):
    return bi.read_life_data(io.BytesIO(content), **options)


def same(found, expected, rows=None):
    names = ("lower", "upper", "counts")
    return all(np.array_equal(getattr(found, n), getattr(expected, n)[:rows]) for n in names)


@given(sheets(), st.data())
def test_every_spelling_reads_right_once_the_decimal_mark_is_given(sheet, data):
    content, _ = saved(data.draw, sheet)
    assert same(read(content, decimal=sheet.decimal), sheet.data)
    assert same(read(as_workbook(sheet), decimal=sheet.decimal), sheet.data, rows=8)


@given(sheets(), st.data())
def test_with_no_option_a_file_in_its_delimiters_convention_is_never_misread(sheet, data):
    content, delimiter = saved(data.draw, sheet)
    try:
        outcome = read(content)
    except bi.InputError as error:
        outcome = str(error)
    if isinstance(outcome, str):
        assert "--decimal" in outcome
    elif sheet.decimal == ("," if delimiter == ";" and len(sheet.header) > 1 else "."):
        assert same(outcome, sheet.data)
    else:
        # Against the convention, only numbers that all have the form 1.234 can mislead.
        times = [row[i] for row in sheet.body for i in sheet.numeric]
        marked = [time for time in times if "." in time or "," in time]
        assert same(outcome, sheet.data) or all(len(t) <= 7 and t[-4] in ".," for t in marked)


@given(sheets(), st.data())
def test_a_spoiled_time_is_never_read_or_dropped(sheet, data):
    row = data.draw(st.sampled_from(sheet.body))
    spoiled = ["1O", "-5", "?", "#REF!", "1..2", "1,2,3", "12:30", ">9", "0x1F", "1_000", "TRUE"]
    row[data.draw(st.sampled_from(sheet.numeric))] = data.draw(st.sampled_from(spoiled))
    outcome = None
    with contextlib.suppress(bi.InputError):
        outcome = read(saved(data.draw, sheet)[0])
    assert outcome is None


@given(sheets(), st.data())
def test_damaged_bytes_give_data_or_an_input_error(sheet, data):
    content = as_workbook(sheet) if data.draw(st.booleans()) else saved(data.draw, sheet)[0]
    scraps = st.binary(max_size=3) | st.sampled_from([b'"', b"\n", b",", b";", b"e999", b"9" * 400])
    for _ in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, 10**6)) % (len(content) + 1)
        content = (
            content[:start] + data.draw(scraps) + content[start + data.draw(st.integers(0, 9)) :]
        )
    with contextlib.suppress(bi.InputError):
        assert read(content).units > 0


@given(
    st.text('0123456789.,;\t\n "eE-FS') | st.text(),
    st.sampled_from(["", "time\n", "time,status\n"]),
)
def test_any_text_gives_data_or_an_input_error(body, header):
    with contextlib.suppress(bi.InputError):
        assert bi.read_life_data(io.StringIO(header + body)).units > 0
