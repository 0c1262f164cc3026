"""Finds the table in a text file: under any title, over any footer, with or without a header."""

import re
from collections.abc import Iterator
from itertools import islice

from .delimiters import find_delimiter
from .heading import MOST_TITLE_ROWS, find_start
from .model import CSV_HEADER, DELIMITERS, SAMPLE_ROWS, Block, Reading, Table, some_of, transposed
from .numerals import is_number
from .records import (
    LINE,
    TUPLE,
    UNIQ,
    WIDE_GAP,
    Record,
    count_line_ends,
    records,
    stretches,
    without_last,
)
from .spaces import refuse_dittos, spaced_symbols

# The last lines that pandas, psql, MySQL and people add.
_FOOTER = re.compile(
    r"(\w+: .*, )?dtype: \w+|\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|\d+ rows? in set.*"
    r'|"?(?i:sources?|notes?): +[^\W\d].*'
)
_FOOTER_CHARACTERS = 1 << 13
# The sample is read once for each likely delimiter.
_MOST_SAMPLE_CHARACTERS = 1 << 22


def text_table(text: str, reading: Reading, delimiter: str | None = None) -> Table:
    dialect, role, notes = reading
    text, left_out = _without_footers(without_last(text, dialect.skip_last))
    quotes, skip = dialect.quotes != "plain", dialect.skip or 0

    def top(delimiter: str) -> list[Record]:
        rows, found = (r for r in records(text, delimiter, quotes) if r.number > skip), []
        for row in islice(rows, SAMPLE_ROWS + MOST_TITLE_ROWS):
            found.append(row)
            if len(found) > 2 and row.start - found[0].start > _MOST_SAMPLE_CHARACTERS:
                break
        return found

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
    header = heading.cells if heading else [role.noun, "symbol"] if delimiter == UNIQ else []
    if len(header) == 2 and is_number(header[1]):
        header = ["symbol", role.noun]

    cells_of = spaced_symbols(header, body, reading) if delimiter == " " else None
    if delimiter in ("|", BOX) and (cells_of := _drawn(heading, body, reading)) and heading:
        header = cells_of(heading._replace(cells=header))
    sample = [cells_of(row) if cells_of else row.cells for row in body]
    if _lacks_row_names(header, sample, delimiter):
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


def _without_footers(text: str) -> tuple[str, list[int]]:
    """With the numbers of their lines. A closing paragraph that has no number is one too."""
    lines, end, numbers = list(LINE.finditer(text, len(text) - _FOOTER_CHARACTERS)), len(text), []
    for i in range(len(lines) - 1, 0, -1):
        line = lines[i][1].rstrip(",; \t")
        is_prose = re.search(r"[^\W\d]{3}", line) and not re.search(r"\d", line)
        if _FOOTER.fullmatch(line) or (is_prose and not lines[i - 1][1].strip(",;\t")):
            end = lines[i].start()
            numbers.append(i)
        elif line.strip():
            break
    first = count_line_ends(text[: lines[1].start()]) if numbers else 0
    return text[:end], [first + i for i in numbers]


def _drawn(heading: Record | None, body: list[Record], reading: Reading) -> Cutter | None:
    """For a table with a border or a rule. In Markdown, `\\|` is a bar inside a cell."""
    has_border = all(re.match(rf" *(\||{BOX_SIDE.pattern})", row.line) for row in body)
    if has_border and reading.dialect.numbers_a_column():
        reading.notes.append("counted the columns from inside the table's left border")
    bars = min(row.line.count("|") for row in [heading or body[0], *body])

    def cells_of(row: Record) -> list[str]:
        cells = row.cells
        # A row that would then lack a bar has a symbol that ends in a backslash.
        if "\\|" in row.line and row.line.count("|") - row.line.count("\\|") >= bars > 0:
            rows = records(row.line.replace("\\|", "\0"), "|", reading.dialect.quotes != "plain")
            cells = [cell.replace("\0", "|") for cell in next(rows, row).cells] or cells
        return cells[has_border and not cells[0].strip() :]

    return cells_of if has_border or (heading and heading.number + 1 < body[0].number) else None


def _refuse_stray_quotes(rows: list[Record], delimiter: str) -> None:
    """Counts of words have quotes that no program meant as such. Two of them enclose many rows."""
    for row in (row for row in rows if '"' in row.line and len(delimiter) == 1):
        for cell in (cell for cell in row.cells if delimiter in cell):
            first, *others = re.split(r"\r\n?|\n", cell)
            pieces = first.split(delimiter)[1:] + [line.partition(delimiter)[0] for line in others]
            if others and any(is_number(piece.strip()) for piece in pieces):
                raise ValueError(
                    f"line {row.number}: a quote opens a cell that takes in the next rows; if "
                    "quotes are part of the symbols, give --quotes plain, and if not, --quotes csv"
                )


def _lacks_row_names(header: list[str], rows: list[list[str]], delimiter: str) -> bool:
    """R and pandas print numbered rows with no heading above the numbers."""
    firsts = [row[0] for row in rows if len(row) == len(header) + 1 > 2 and row[0].isdecimal()]
    if len(firsts) < len(rows):
        return False
    numbers = [int(first[:20]) for first in firsts]
    is_counted = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(rows)))
    is_shuffled = len(set(numbers)) == len(rows) > 1 and not is_number(rows[0][1])
    return is_counted or (is_shuffled and delimiter in (" ", WIDE_GAP))
