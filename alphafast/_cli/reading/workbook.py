"""A sheet of an .xlsx as text, so that titles and footers are found as in any other."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import timedelta
from itertools import chain, pairwise, repeat
from typing import Any

from ..._columns.recognise import load
from ..limits import MAX_BYTES, MAX_CELLS, check_limit
from .binary import damage_named
from .model import Reading
from .numerals import is_number

# Excel has no more.
MAX_SHEET_ROWS = 1 << 20
# Starts the text that stands for such a cell. No number does.
UNSAVED = "#formula in"
_UNSAVED_FORMULA = re.compile(rb"(?:</(?:\w+:)?f>|<f [^<>]*/>)\s*(?:<(?:\w+:)?v ?/>|<v></v>|</)")
# XlsxWriter leaves the computing to a spreadsheet, and saves 0 meanwhile.
_UNCOMPUTED = re.compile(rb'fullCalcOnLoad="(?:1|true)"|calcOnSave="(?:0|false)"')
_COMMA_AS_MARK = re.compile(r"\d,\d|\.\d{3}\.\d")
_DAMAGED = "a zip archive, but no usable .xlsx ({}); save it as CSV"
# Any UTF-16 unit may be spelled like _x000D_.
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")


def sheet_as_text(data: bytes, reading: Reading) -> tuple[str, str]:
    """The title and the cells, parted by tabs, of the first visible sheet that has a number."""
    excel = load("openpyxl", "a zip archive or .xlsx; save it as CSV, or get").reader.excel
    with damage_named(_DAMAGED), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles, which are not read
        has_unsaved, zeros = _measure(data)
        formulas = _load(excel, data, False) if has_unsaved else repeat(None)
        sheets = list(zip(_load(excel, data, True), formulas, repeat(zeros)))
        filled = [s for s in sheets if any(map(any, _rows(*s, {})))]
        filled.sort(key=lambda s: getattr(s[0], "sheet_state", "visible") != "visible")
        usable = (s for s in filled if any(is_number(c.strip()) for r in _rows(*s, {}) for c in r))
        sheet, sources, _ = next(usable, (filled or sheets)[0])
        notes = {"sheets": f"left out all sheets but {sheet.title!r}"} if filled[1:] else {}
        writer = csv.writer(text := io.StringIO(), delimiter="\t")
        for row in _rows(sheet, sources, zeros, notes):
            # Many cells may share one long string.
            check_limit(text.tell() + sum(map(len, row)), MAX_BYTES // 4, "characters in a sheet")
            writer.writerow(row)
    # Text is in its writer's locale. A number is in doubt only where it is read with such text.
    has_commas = reading.dialect.decimal == "comma" or _COMMA_AS_MARK.search(text.getvalue())
    settled = {"text": reading.dialect.decimal, "number": not has_commas}
    reading.notes.extend(note for kind, note in notes.items() if not settled.get(kind))
    return sheet.title, text.getvalue()


def _measure(data: bytes) -> tuple[bool, bool]:
    """Checks the size. Tells whether a formula may lack its value, and if 0 may mean none."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_limit(sum(member.file_size for member in archive.infolist()), MAX_BYTES, "bytes")
        elements, has_unsaved, has_zero, is_uncomputed = 0, False, False, False
        for name in (name for name in archive.namelist() if "/media/" not in name):
            with archive.open(name) as file:
                xml = file.read(archive.getinfo(name).file_size)
            elements += xml.count(b"<") - xml.count(b"</")
            check_limit(elements, MAX_CELLS, "XML elements")
            if "worksheets/" in name:  # openpyxl holds a whole row
                ends = chain([0], map(re.Match.end, re.finditer(b"row>", xml)), [len(xml)])
                most = max(xml.count(b"<", *span) for span in pairwise(ends))
                check_limit(most, MAX_SHEET_ROWS, "XML elements in a row")
            has_unsaved |= bool(_UNSAVED_FORMULA.search(xml))
            has_zero |= b"</f><v>0<" in xml
            is_uncomputed |= name.endswith("workbook.xml") and bool(_UNCOMPUTED.search(xml))
    return has_unsaved or (has_zero and is_uncomputed), is_uncomputed


def _load(excel: Any, data: bytes, values: bool) -> Any:
    """The sheets, with their values or else their formulas, and with no escape undone."""
    reader = excel.ExcelReader(io.BytesIO(data), read_only=True, data_only=values)

    def read_strings() -> None:
        """openpyxl's own undoes _x005F_, which hides whether what follows is an escape."""
        if part := reader.package.find(excel.SHARED_STRINGS):
            strings = load("openpyxl.reader.strings")
            for _, node in strings.iterparse(reader.archive.open(part.PartName[1:])):
                if node.tag.endswith("}si"):
                    reader.shared_strings.append(strings.Text.from_tree(node).content)
                    node.clear()

    reader.read_strings = read_strings
    reader.read()
    for sheet in reader.wb.worksheets:
        sheet.reset_dimensions()  # some programs state them wrongly
    return reader.wb.worksheets


def _rows(sheet: Any, formulas: Any, zeros: bool, notes: dict[str, str]) -> Iterator[list[str]]:
    """`zeros` tells whether a formula's 0 is in doubt. `notes` gets one of each kind."""
    count, advice = 0, "to get one, recalculate and save the file in a spreadsheet"
    rows = zip(sheet.rows, formulas.rows if formulas else repeat(()))
    for number, (cells, sources) in enumerate(rows):
        check_limit(number + 1, MAX_SHEET_ROWS, "rows in a sheet")
        check_limit(count := count + len(cells), MAX_CELLS, "cells")
        row = [_plain(cell.value, notes) for cell in cells]
        for i, source in enumerate(sources):
            # A formula that gave "" has the type of text.
            is_formula = source.data_type == "f" and cells[i].data_type == "n"
            if is_formula and (not row[i] or (zeros and row[i] == "0")):
                fault = "has 0, which may stand for no value" if row[i] else "has no saved value"
                notes.setdefault(fault, f"the formula in {source.coordinate} {fault}; {advice}")
                row[i] = row[i] or f"{UNSAVED} {source.coordinate} {fault}"
        yield row


def _plain(value: Any, notes: dict[str, str]) -> str:
    if isinstance(value, timedelta):
        notes["duration"] = "durations sort as text; for the file's order, give --keep-order"
    text = "" if value is None else str(value)
    if "." in text and re.fullmatch(r"\s*\+?[1-9]\d{0,2}\.\d{3}\s*", text):
        kind = "text" if isinstance(value, str) else "number"
        notes.setdefault(kind, f"the {kind} {text!r} may be a decimal or thousands; see --decimal")
    if "_x" in text:
        units = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), text)
        text = units.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    return text
