"""A sheet of an .xlsx as text, so that titles and footers are found as in any other."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from itertools import islice, repeat
from typing import Any

from ..limits import MAX_BYTES, MAX_CELLS, OverLimit, check_limit
from .binary import optional
from .numerals import is_number

# Excel has no more.
MAX_SHEET_ROWS = 1 << 20
# Starts the text that stands for such a cell. No number does.
UNSAVED = "#formula in"
_UNSAVED_FORMULA = re.compile(rb"(?:</(?:\w+:)?f>|<f [^<>]*/>)\s*(?:<(?:\w+:)?v ?/>|<v></v>|</)")
# XML cannot hold control characters, so they are spelled like _x000D_.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")


def sheet_as_text(data: bytes, notes: list[str]) -> tuple[str, str]:
    """The title and the cells, parted by tabs, of the first visible sheet that has a number."""
    openpyxl = optional("openpyxl", "a zip archive or a spreadsheet")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            has_unsaved = _measure(data)
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only).worksheets
                if only or has_unsaved
                else repeat(None)
                for only in (True, False)
            )
            return _first_table(list(map(_Sheet, values, formulas)), notes)
    except (OverLimit, MemoryError):
        raise
    except Exception as error:  # openpyxl's are of every type
        raise ValueError(f"a zip archive, but no usable .xlsx ({error}); save it as CSV") from None


def _measure(data: bytes) -> bool:
    """Checks the size. Tells whether a formula may lack its value."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_limit(sum(member.file_size for member in archive.infolist()), MAX_BYTES, "bytes")
        elements, has_unsaved = 0, False
        for member in archive.infolist():
            if "/media/" not in member.filename:
                with archive.open(member) as file:
                    xml = file.read(member.file_size)
                elements += xml.count(b"<") - xml.count(b"</")
                check_limit(elements, MAX_CELLS, "XML elements")
                # openpyxl holds a whole row.
                if "worksheets/" in member.filename:
                    check_limit(_most_in_a_row(xml), MAX_SHEET_ROWS, "XML elements in a row")
                has_unsaved = has_unsaved or bool(_UNSAVED_FORMULA.search(xml))
    return has_unsaved


def _most_in_a_row(xml: bytes) -> int:
    ends = [
        0,
        *(end.end() for end in islice(re.finditer(rb"row>", xml), 16 * MAX_SHEET_ROWS)),
        len(xml),
    ]
    return max(map(xml.count, repeat(b"<"), ends, ends[1:]))


class _Sheet:
    def __init__(self, values: Any, formulas: Any) -> None:
        self.title: str = values.title
        self.is_hidden: bool = getattr(values, "sheet_state", "visible") != "visible"
        self.notes: dict[str, str] = {}
        self._values, self._formulas = values, formulas
        for sheet in filter(None, [values, formulas]):
            sheet.reset_dimensions()  # some programs state them wrongly

    def rows(self) -> Iterator[list[Any]]:
        count = 0
        for number, row in enumerate(
            self._with_formulas() if self._formulas else self._values.values
        ):
            count += len(row)
            check_limit(number + 1, MAX_SHEET_ROWS, "rows in a sheet")
            check_limit(count, MAX_CELLS, "cells")
            yield list(map(self._plain, row))

    def _with_formulas(self) -> Iterator[list[Any]]:
        for cells, formulas in zip(self._values.rows, self._formulas.rows):
            yield list(map(self._value_of, cells, formulas))

    def _value_of(self, cell: Any, formula: Any) -> Any:
        # A formula that gave "" has the type of text.
        if cell.value is not None or formula.data_type != "f" or cell.data_type != "n":
            return cell.value
        advice = "has no saved value; to get one, save the file from a spreadsheet"
        self.notes.setdefault("formula", f"the formula in {formula.coordinate} {advice}")
        return f"{UNSAVED} {formula.coordinate} has no saved value"

    def _plain(self, value: Any) -> Any:
        if isinstance(value, timedelta):
            self.notes["duration"] = (
                "durations sort as text; for the file's order, give --keep-order"
            )
        if isinstance(value, str) and "_x0" in value:
            return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), value)
        return value

    def text(self) -> tuple[str, bool]:
        """With whether it has a number."""
        text, has_number = io.StringIO(), False
        writer = csv.writer(text, delimiter="\t")
        for row in self.rows():
            # Many cells may share one long string.
            size = text.tell() + sum(len(cell) for cell in row if type(cell) is str)
            check_limit(size, MAX_BYTES // 4, "characters in a sheet")
            writer.writerow(row)
            has_number = has_number or any(is_number(str(cell).strip()) for cell in row)
        return text.getvalue(), has_number


def _first_table(sheets: list[_Sheet], notes: list[str]) -> tuple[str, str]:
    filled = [s for s in sheets if any(cell not in (None, "") for row in s.rows() for cell in row)]
    filled.sort(key=lambda sheet: sheet.is_hidden)
    texts = ((sheet, *sheet.text()) for sheet in filled)
    first = (filled or sheets)[0]
    sheet, text, _ = next((each for each in texts if each[2]), None) or (first, *first.text())
    if len(filled) > 1:
        notes.append(f"left out all sheets but {sheet.title!r}")
    notes += sheet.notes.values()
    return sheet.title, text
