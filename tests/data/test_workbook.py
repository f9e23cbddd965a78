import datetime
import io
import math
import zipfile

import openpyxl
import pytest

import burnin as bi

TABLE = [["Time (h)", "Failed"], [2.5, True], ["1200", True], [5000, False]]
DATA = bi.LifeData([2.5, 1200, 5000], [1, 1, 0], unit="h")


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return io.BytesIO(stream.getvalue())


def edited(stream, old, new):
    """The workbook with a change to its first sheet's XML."""
    result = io.BytesIO()
    with (
        zipfile.ZipFile(stream) as source,
        zipfile.ZipFile(result, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in source.namelist():
            content = source.read(name)
            if name.endswith("sheet1.xml"):
                content = content.replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
                assert old in content
                content = content.replace(old, new)
            copy.writestr(name, content)
    return io.BytesIO(result.getvalue())


def test_a_table_below_titles_and_away_from_the_corner():
    rows = [["Life test"], ["Date", datetime.date(2024, 1, 2)], [], *([None, *r] for r in TABLE)]
    assert bi.read_life_data(workbook(Log=rows)) == DATA


def test_sheets_of_notes_are_passed_over():
    notes = [["Burn-in time study"], ["Temperature", 125]]
    assert bi.read_life_data(workbook(Notes=notes, Log=TABLE, Empty=[])) == DATA


def test_several_tables_need_a_choice():
    sheets = {"Old": [[1], [2], [3]], "New": TABLE}
    with pytest.raises(bi.InputError, match=r"'Old' and 'New'.*--sheet Old"):
        bi.read_life_data(workbook(**sheets))
    for choice in ("new", 2, "2"):
        assert bi.read_life_data(workbook(**sheets), sheet=choice) == DATA
    with pytest.raises(bi.InputError, match="no sheet 0"):
        bi.read_life_data(workbook(**sheets), sheet=0)


def test_a_formula_is_read_only_by_its_saved_value():
    rows = [["time"], [5], ["=A2*2"], [20]]
    with pytest.raises(bi.InputError, match=r"Row 3.*formula with no saved value"):
        bi.read_life_data(workbook(Log=rows))
    calculated = edited(workbook(Log=rows), b"<v/>", b"<v>10</v>")
    assert bi.read_life_data(calculated) == bi.LifeData([5, 10, 20])


def test_an_uncalculated_upper_bound_is_not_a_survivor():
    assert bi.read_life_data(workbook(Log=[["lower", "upper"], [5]])).upper.tolist() == [math.inf]
    with pytest.raises(bi.InputError, match="formula"):
        bi.read_life_data(workbook(Log=[["lower", "upper"], [5, "=A2*2"]]))


def test_dates_are_refused_and_durations_converted():
    with pytest.raises(bi.InputError, match=r"Row 2.*date"):
        bi.read_life_data(workbook(Log=[["time"], [datetime.datetime(2024, 1, 2)]]))
    rows = [["time (h)"], [datetime.timedelta(hours=36, minutes=30)]]
    assert bi.read_life_data(workbook(Log=rows)).lower.tolist() == [36.5]
    with pytest.raises(bi.InputError, match="mixes durations"):
        bi.read_life_data(workbook(Log=[*rows, [1.5]]))


def test_a_wrong_declared_range_hides_no_row():
    assert bi.read_life_data(edited(workbook(Log=TABLE), b'"A1:B4"', b'"A1:A2"')) == DATA


def test_a_workbook_that_unpacks_to_far_more_is_refused():
    swollen = edited(workbook(Log=TABLE), b"<sheetData>", b"<sheetData>" + b" " * 2**25)
    with pytest.raises(bi.InputError, match="unpacks"):
        bi.read_life_data(swollen)


def test_a_damaged_workbook():
    cut = io.BytesIO(workbook(Log=TABLE).getvalue()[:900])
    for source in (cut, edited(workbook(Log=TABLE), b"</sheetData>", b"")):
        with pytest.raises(bi.InputError, match="damaged"):
            bi.read_life_data(source)
