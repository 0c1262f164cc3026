"""Finds the table in a text file: under any title, over any footer, with or without a header."""

import re
from collections.abc import Iterator
from functools import partial, reduce
from itertools import islice

from .delimiters import find_delimiter
from .heading import MOST_TITLE_ROWS, find_start
from .model import CSV_HEADER, DELIMITERS, SAMPLE_ROWS, Block, Reading, Table, some_of, transposed
from .numerals import is_number
from .records import PAIRS, TUPLE, UNIQ, WIDE_GAP, Record, records, stretches, without_last
from .spaces import refuse_ditto, spaced_symbols

# The last lines that pandas, psql, MySQL and people add, and a closing paragraph with no number.
_FOOTERS = [
    r"(\w+: .*, )?dtype: \w+",
    r"\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|\d+ rows? in set.*",
    r'"?(?i:sources?|notes?): +[^\W\d].*',
    r"[,;\t]*\r?\n[^\d\n]*[^\W\d]{3}[^\d\n]*",
]
_FOOTER = re.compile(rf"\n(?:{'|'.join(_FOOTERS)})[\s,;]*\Z")
_BORDERED = re.compile(r" *\|.*")
# The sample is read once for each likely delimiter.
_MOST_SAMPLE_LINES, _MOST_SAMPLE_CHARACTERS = 50_000, 1 << 22


def text_table(text: str, reading: Reading, delimiter: str | None = None) -> Table:
    dialect, role, notes = reading
    left_out: list[int] = []
    text = without_last(text, dialect.skip_last)
    # Each copies the text, so there may not be many.
    while len(left_out) < MOST_TITLE_ROWS and (
        footer := _FOOTER.search(text, max(0, len(text) - 999))
    ):
        left_out.insert(
            0, text.count("\n", 0, footer.end() - len(footer[0].lstrip("\r\n,;\t"))) + 1
        )
        text = text[: footer.start() + 1]

    quotes, skip = dialect.quotes != "plain", dialect.skip or 0

    def top(delimiter: str) -> list[Record]:
        rows, found = records(text, delimiter, quotes, last=skip + _MOST_SAMPLE_LINES), []
        for row in islice(
            (row for row in rows if row.number > skip), SAMPLE_ROWS + MOST_TITLE_ROWS
        ):
            found.append(row)
            if len(found) > 2 and row.start - found[0].start > _MOST_SAMPLE_CHARACTERS:
                break
        return found

    if delimiter is None and dialect.delimiter is not None:
        delimiter = DELIMITERS.get(dialect.delimiter, dialect.delimiter)
    elif delimiter is None and (stated := re.match(r'"?sep=(.)"?\r?\n', text)):
        delimiter = stated[1]
    elif delimiter is None:
        delimiter = find_delimiter(lambda each: [row for row in top(each) if row.cells], reading)

    lines = top(delimiter)
    found = [row for row in lines if row.cells]
    may_stray = dialect.quotes is None and not any(row.cells == CSV_HEADER for row in found[:1])
    if may_stray:
        _refuse_stray_quotes(found, delimiter)
    if delimiter in (UNIQ, PAIRS, TUPLE):
        heading, start = None, 0
    else:
        heading, start = find_start(found, delimiter, reading, bool(left_out))
    body, above = found[start:], [row for row in lines if row.number < found[start].number]
    header = heading.cells if heading else [role.noun, "symbol"] if delimiter == UNIQ else []
    if len(header) == 2 and is_number(header[1]):
        header = ["symbol", role.noun]
    if not start and above and dialect.skip is None and len(body) > 1:
        # As np.savetxt writes one.
        cells = next(
            (row.cells for row in records(above[-1].line.lstrip("# "), delimiter, quotes)), []
        )
        if len(cells) == len(body[0].cells) and role.is_in(cells):
            header, heading = cells, above[-1]
    left_out[:0] = [row.number for row in above if row is not heading and row.line[:4] != "sep="]

    cells_of = spaced_symbols(header, body, reading) if delimiter == " " else None
    cells_of = _counted_line if delimiter == UNIQ else cells_of
    sample = [cells_of(row) if cells_of else row.cells for row in body]
    has_border = delimiter == "|" and all(map(_BORDERED.fullmatch, (row.line for row in body)))
    if has_border:
        if dialect.numbers_a_column():
            notes.append("counted the columns from inside the table's left border")
        header, sample = header[not "".join(header[:1]).strip() :], [cells[1:] for cells in sample]
    if _lacks_row_names(header, sample, delimiter):
        header = ["", *header]

    def blocks() -> Iterator[Block]:
        last = body[0]
        for stretch in stretches(text, delimiter, quotes, body[0]):
            if isinstance(stretch, list):
                left_out.extend(row.number for row in stretch if not row.cells)
                rows = [row for row in stretch if row.cells]
                if may_stray:
                    _refuse_stray_quotes(rows, delimiter)
                if delimiter in (" ", WIDE_GAP):
                    last = reduce(partial(refuse_ditto, found[max(start - 1, 0)]), rows, last)
                cells = [cells_of(row) if cells_of else row.cells for row in rows]
                stretch = [row.number for row in rows], transposed(cells)
            yield _inside_border(stretch) if has_border else stretch
        if left_out:
            notes.append(f"left out the text around the table, on line {some_of(sorted(left_out))}")

    punctuated = None if delimiter in (UNIQ, TUPLE) else delimiter
    return Table(
        header, sample, blocks(), "line", punctuated, delimiter != UNIQ, quotes and '"' in text
    )


def _counted_line(row: Record) -> list[str]:
    """`uniq -c` counts empty lines too."""
    return row.cells + [""] * (len(row.cells) == 1)


def _inside_border(block: Block) -> Block:
    numbers, columns = block
    for number, cell in zip(numbers, columns[0] if columns else ()):
        if cell.strip():
            raise ValueError(f"line {number}: the table's left border is missing")
    return numbers, columns[1:]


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
    if len(header) < 2 or any(
        len(row) != len(header) + 1 or not row[0].isdecimal() for row in rows
    ):
        return False
    numbers = [int(row[0][:20]) for row in rows]
    is_counted = numbers[0] <= 1 and numbers == list(range(numbers[0], numbers[0] + len(rows)))
    return is_counted or (
        delimiter in (" ", WIDE_GAP)
        and len(set(numbers)) == len(rows) > 1
        and not is_number(rows[0][1])
    )
