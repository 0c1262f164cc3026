"""What pandas, pyarrow and openpyxl write."""

import io
import sys
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest
import xlsxwriter

FRAME = pd.DataFrame({"word": ["pear", "café", "fig tree"], "count": [2, 1200, 35]})
EXPECTED = [("café", 1200), ("fig tree", 35), ("pear", 2)]
SERIES = FRAME.set_index("word")["count"]


def written(write, **options):
    file = io.BytesIO()
    write(file, **options)
    return file.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: written(FRAME.to_parquet),
        lambda: written(FRAME.sort_values("count").to_parquet),
        lambda: written(SERIES.to_frame().to_parquet),
        lambda: written(FRAME.to_excel),
        lambda: written(FRAME.to_excel, index=False, startrow=3, startcol=2),
        lambda: written(FRAME.to_csv, compression="gzip"),
        lambda: SERIES.rename(None).to_csv(),
        lambda: SERIES.rename(None).rename_axis(None).to_csv(),
        lambda: str(FRAME),
        lambda: str(FRAME.sort_values("count")),
        lambda: str(SERIES),
        lambda: str(SERIES.to_frame()),
        lambda: FRAME.to_string(index=False),
    ],
)
def test_each_form(build, make):
    assert build(make()) == EXPECTED


def test_other_sheets_are_mentioned(build):
    book = openpyxl.Workbook()
    for title, rows in (("first", [["Sales"], [], ["a", 1.125], ["b", 3]]), ("second", [["c", 1]])):
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    assert build(written(book.save)) == [("a", 1.125), ("b", 3)]
    assert "all sheets but 'first'" in build.messages


def test_damage_and_nulls_are_named(build):
    assert "not a usable Parquet" in build(written(FRAME.to_parquet)[:-20])
    assert "no usable .xlsx" in build(written(FRAME.to_excel)[:-99])
    assert "item 2: the weight is missing" in build(
        written(FRAME.assign(count=[1, None, 2]).to_parquet)
    )


@pytest.mark.parametrize(
    ("write", "module"), [("to_parquet", "pyarrow.parquet"), ("to_excel", "openpyxl")]
)
def test_a_missing_extra_is_named(build, monkeypatch, write, module):
    content = written(getattr(FRAME, write))
    monkeypatch.setitem(sys.modules, module, None)
    assert f"pip install {module.split('.')[0]}" in build(content)


def counts(index, name="count"):
    return pd.DataFrame({name: [50, 7, 2]}, index=index)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["count", "n", "amount"])
@pytest.mark.parametrize("index_name", [None, "frequency"])
@pytest.mark.parametrize(
    "index", [[220, 440, 880], range(2001, 2004), range(0, 30, 10), range(3, 0, -1), [*"abc"]]
)
def test_the_index_holds_the_symbols(build, index, index_name, name):
    frame, expected = counts(index, name).rename_axis(index_name), sorted(zip(index, [50, 7, 2]))
    assert build(frame.to_parquet()) == expected
    assert build(frame[:1].to_parquet()) == [(index[0], 50)]
    for orient in "split", "index", "columns":
        assert build(frame.to_json(orient=orient)) == expected
        assert build(frame[name].to_json(orient=orient.replace("columns", "index"))) == expected
    assert build(frame.assign(cumulative=[50, 57, 59]).to_parquet(), "--weight-column", name) == (
        expected if index_name or index[0] == "a" else [(50, 50), (57, 7), (59, 2)]
    )


@pytest.mark.parametrize(
    "symbols",
    [
        pd.to_timedelta([1, 2, 240], unit="h"),
        pd.Categorical(["lo", "mid", "hi"], ["lo", "mid", "hi"], ordered=True),
        [-float("inf"), 9.0, 10.0],
        pd.Series([1, 9, 10], dtype="float16"),
        # The clocks go back.
        pd.date_range("2025-10-26 00:30", periods=3, freq="30min", tz="UTC").tz_convert("CET"),
    ],
)
def test_typed_symbols_sort_by_their_values(build, symbols):
    frame = pd.DataFrame({"symbol": symbols, "count": [50, 7, 2]}).iloc[[1, 2, 0]]
    assert [weight for _, weight in build(frame.to_parquet(index=False))] == [50, 7, 2]


def test_parquet_columns_that_are_not_text(build):
    frame = FRAME.assign(md5=[b"\xff", b"\x80", b""], tags=[[1], [], [2]])
    assert build(frame.to_parquet()) == EXPECTED
    assert "'md5' is not UTF-8" in build(frame.to_parquet(), "--symbol-column", "md5")
    assert "'tags' holds list" in build(frame.to_parquet(), "--symbol-column", "tags")
    assert "item 2: the symbol is missing" in build(
        FRAME.assign(word=["a", None, "c"]).to_parquet()
    )


def workbook(*sheets):
    book = openpyxl.Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    return written(book.save)


def test_a_formula_with_no_saved_value_is_named(build):
    assert "formula in A2" in build(workbook([[4], ["=1+2"], [2]]))
    assert "formula in B1" in build(workbook([["a", "=1+2"], ["b", 1], ["c", 2]]))
    assert "formula in A2" in build(workbook([["b", 1], ['="a"', 2]]))
    unused = [["symbol", "count", "share"], ["a", 4, "=B2/6"], ["b", 2, "=B3/6"]]
    assert build(workbook(unused)) == [("a", 4), ("b", 2)]


def by_xlsxwriter(rows, **options):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, options) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def test_a_formula_that_was_never_computed_is_noted(build):
    assert build(by_xlsxwriter([["a", 3], ["b", "=B1*2"]])) == [("a", 3), ("b", 0)]
    assert "the formula in B2 has 0, which may stand for no value" in build.messages
    assert build(by_xlsxwriter([["a", 3], ["b", 0]])) == [("a", 3), ("b", 0)]
    assert build.messages == ""


@pytest.mark.parametrize("inline", [False, True])
@pytest.mark.parametrize("text", ["b\uffff", "b_x000D_", "b\rc", "b\x01", "b_x005F_", "b_x00e9_"])
def test_a_workbooks_escapes_are_undone_once(build, text, inline):
    content = by_xlsxwriter([["a_x0041_", 3], [text, 5]], constant_memory=inline)
    assert build(content) == [("a_x0041_", 3), (text, 5)]


def test_any_character_may_be_escaped_in_a_workbook(build):
    rows = [["a_x0020_b", 3], ["caf_x00E9_", 5], ["_xD83D__xDE42_", 1]]
    assert build(workbook(rows)) == [("a b", 3), ("café", 5), ("🙂", 1)]


def test_a_workbooks_text_may_have_a_thousands_point(build):
    content = workbook([["apple", "2.400"], ["fig", 3]])
    assert build(content) == [("apple", Decimal("2.4")), ("fig", 3)]
    assert "--decimal" in build.messages
    assert build(content, "--decimal", "comma") == [("apple", 2400), ("fig", 3)]
    assert build(workbook([["apple", 2.125], ["fig", 3]])) == [("apple", 2.125), ("fig", 3)]
    assert build.messages == ""


@pytest.mark.parametrize(("text", "options"), [("2,5", []), ("2.400", ["--decimal", "comma"])])
def test_a_number_among_text_with_a_decimal_comma_is_noted(build, text, options):
    build(workbook([["apple", text], ["fig", 3.125]]), *options)
    assert "the number '3.125'" in build.messages


def test_cover_sheets(build):
    table = [["symbol", "count"], ["a", 4], ["c", 2]]
    assert build(workbook([["Letters"], ["See overleaf"]], table)) == [("a", 4), ("c", 2)]
    assert build(workbook([["Letters"]])).startswith("sheet 'Sheet': line 1: found no weights")


def test_an_index_gives_way_to_what_is_plainly_meant(build):
    across = pd.DataFrame({"a": [5], "b": [7]}, index=[2024])
    for content in across.to_json(), across.to_json(orient="split"), across.to_parquet():
        assert build(content) == [("a", 5), ("b", 7)]
    cities = FRAME.rename(columns={"word": "city"})
    assert build(cities.set_axis([7, 8, 9]).rename_axis("row").to_parquet()) == EXPECTED
    assert build(cities.set_index("count").to_parquet()) == EXPECTED
