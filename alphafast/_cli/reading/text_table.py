"""Finds the table in a text file: under any title, over any footer, with or without a header."""

import re
from collections.abc import Iterator
from itertools import islice, takewhile

from .delimiters import find_delimiter
from .layouts import find_layout, refuse_dittos
from .margins import MOST_TITLE_ROWS, find_start, without_footers, without_last
from .model import CSV_HEADER, DELIMITERS, SAMPLE_ROWS, Block, Reading, Table, some_of, transposed
from .numerals import is_number
from .records import TUPLE, UNIQ, WIDE_GAP, Record, records, stretches

# The sample is read once for each likely delimiter.
_SAMPLE_CHARACTERS = 1 << 22


def text_table(text: str, reading: Reading, delimiter: str | None = None) -> Table:
    dialect, role, notes = reading
    text, left_out = without_footers(without_last(text, dialect.skip_last))
    quotes, skip = dialect.quotes != "plain", dialect.skip or 0

    def top(delimiter: str) -> list[Record]:
        rows = (row for row in records(text, delimiter, quotes) if row.number > skip)
        few, rest = list(islice(rows, 3)), islice(rows, SAMPLE_ROWS + MOST_TITLE_ROWS - 3)
        return few + list(takewhile(lambda r: r.start - few[0].start < _SAMPLE_CHARACTERS, rest))

    if delimiter is None and dialect.delimiter is not None:
        delimiter = DELIMITERS.get(dialect.delimiter, dialect.delimiter)
    elif delimiter is None and (stated := re.match(r'"?sep=(.)"?[\r\n]', text)):
        delimiter = stated[1]
    elif delimiter is None:
        delimiter = find_delimiter(text, lambda d: [row for row in top(d) if row.cells], reading)

    lines = top(delimiter)
    found = [row for row in lines if row.cells]
    may_stray = dialect.quotes is None and not any(row.cells == CSV_HEADER for row in found[:1])
    if may_stray:
        _refuse_stray_quotes(found, delimiter)
    heading, start = find_start(found, delimiter, reading, bool(left_out))
    body, above = found[start:], [row for row in lines if row.number < found[start].number]
    if not start and above and dialect.skip is None and len(body) > 1:
        # A header in a comment, as np.savetxt writes one.
        for row in records(above[-1].line.lstrip("# "), delimiter, quotes):
            if len(row.cells) == len(body[0].cells) and role.is_in(row.cells):
                heading = above.pop()._replace(cells=row.cells)
    left_out += [row.number for row in above if row is not heading and row.line[:4] != "sep="]
    header, cells_of = find_layout(heading, body, delimiter, reading)
    sample = [cells_of(row) if cells_of else row.cells for row in body]
    starts_with_counts = role.is_in(header[:1]) and not role.is_in(header[1:])
    if _lacks_row_names(header, sample, delimiter in (" ", WIDE_GAP) and not starts_with_counts):
        header = ["", *header]

    def blocks() -> Iterator[Block]:
        for stretch in stretches(text, delimiter, quotes, body[0], not cells_of):
            if isinstance(stretch, list):
                left_out.extend(row.number for row in stretch if not row.cells)
                rows = [row for row in stretch if row.cells]
                if may_stray:
                    _refuse_stray_quotes(rows, delimiter)
                if delimiter in (" ", WIDE_GAP):
                    refuse_dittos(found[max(start - 1, 0)], rows)
                cells = [cells_of(row) if cells_of else row.cells for row in rows]
                stretch = [row.number for row in rows], transposed(cells)
            yield stretch
        if left_out:
            notes.append(f"left out the text around the table, on line {some_of(sorted(left_out))}")

    punctuated, quoted = None if delimiter in (UNIQ, TUPLE) else delimiter, quotes and '"' in text
    return Table(header, sample, blocks(), "line", punctuated, delimiter != UNIQ, quoted)


def _refuse_stray_quotes(rows: list[Record], delimiter: str) -> None:
    """Counts of words have quotes that no program meant as such. Two of them enclose many rows."""
    for row in (row for row in rows if '"' in row.line and len(delimiter) == 1):
        for cell in (cell for cell in row.cells if delimiter in cell):
            first, *others = re.split(r"\r\n?|\n", cell)
            pieces = first.split(delimiter)[1:] + [line.partition(delimiter)[0] for line in others]
            if others and any(is_number(piece.strip()) for piece in pieces):
                advice = "if it is part of a symbol, give --quotes plain, and if not, --quotes csv"
                raise row.fault(f"opens a quote that takes in the next rows; {advice}")


def _lacks_row_names(header: list[str], rows: list[list[str]], may_be_shuffled: bool) -> bool:
    """R and pandas print numbered rows with no heading above the numbers."""
    if not all(len(row) == len(header) + 1 > 2 and row[0].isdecimal() for row in rows):
        return False
    numbers = [int(row[0][:20]) for row in rows]
    is_counted = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(rows)))
    is_shuffled = len(set(numbers)) == len(rows) > 1 and not is_number(rows[0][1])
    return is_counted or (is_shuffled and may_be_shuffled)
