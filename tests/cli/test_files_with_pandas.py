"""What pandas, pyarrow and openpyxl write."""

import io
import sys

import openpyxl
import pandas as pd
import pytest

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
