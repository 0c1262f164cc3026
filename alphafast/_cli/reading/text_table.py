"""Finds the table in a text file: under any title, over any footer, with or without a header."""

import re
from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import islice

from .columns import refuse_side_by_side
from .delimiters import find_delimiter
from .model import (
    CSV_HEADER,
    DELIMITERS,
    SAMPLE_ROWS,
    SYMBOL_HEADING,
    Block,
    Reading,
    Role,
    Rows,
    Table,
    some_of,
    transposed,
)
from .numerals import is_number
from .records import PAIRS, TUPLE, UNIQ, WIDE_GAP, Record, records, stretches

# A first row with a cell like this is damaged data, not a header.
_FAILED_NUMBER = re.compile(r"[-+$€£(]?\.?\d|(?:[-+]?inf\w*|nan|n/?a|null|none|#.+|[-?])$", re.I)
# The last lines that pandas, psql, MySQL and people add, and a closing paragraph with no number.
_FOOTERS = [
    r"(\w+: .*, )?dtype: \w+",
    r"\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|\d+ rows? in set.*",
    r'"?(?i:sources?|notes?): +[^\W\d].*',
    r"[,;\t]*\r?\n[^\d\n]*[^\W\d]{3}[^\d\n]*",
]
_FOOTER = re.compile(rf"\n(?:{'|'.join(_FOOTERS)})[\s,;]*\Z")
_BORDERED = re.compile(r" *\|.*")
_MOST_TITLE_ROWS = 20
# The sample is read once for each likely delimiter.
_MOST_SAMPLE_LINES, _MOST_SAMPLE_CHARACTERS = 50_000, 1 << 22


def text_table(text: str, reading: Reading, delimiter: str | None = None) -> Table:
    dialect, role, notes = reading
    left_out: list[int] = []
    if dialect.skip_last:
        ends = re.finditer(r"\n\r|\n|\r", text.rstrip("\r\n")[::-1])
        cut = next(islice(ends, dialect.skip_last - 1, None), None)
        text = text.rstrip("\r\n")[: -cut.end() if cut else 0]
    # Each copies the text, so there may not be many.
    while len(left_out) < _MOST_TITLE_ROWS and (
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
            (row for row in rows if row.number > skip), SAMPLE_ROWS + _MOST_TITLE_ROWS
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
        heading, start = _find_header(found, _first_numeric_row(found, reading), delimiter, role)
        _check_start(found, start, heading, reading, bool(left_out))
    body, above = found[start:], [row for row in lines if row.number < found[start].number]
    header = heading.cells if heading else [role.noun, "symbol"] if delimiter == UNIQ else []
    if len(header) == 2 and is_number(header[1]):
        header = ["symbol", role.noun]
    if not start and above and dialect.skip is None and len(body) > 1:
        # As np.savetxt writes one.
        cells = next(
            (row.cells for row in records(above[-1].line.lstrip("# "), delimiter, quotes)), []
        )
        if len(cells) == len(body[0].cells) and _is_named(cells, role):
            header, heading = cells, above[-1]
    left_out[:0] = [row.number for row in above if row is not heading and row.line[:4] != "sep="]

    cells_of = _spaced_symbols(header, body, reading) if delimiter == " " else None
    cells_of = _counted_line if delimiter == UNIQ else cells_of
    sample = [cells_of(row) if cells_of else row.cells for row in body]
    has_border = delimiter == "|" and all(map(_BORDERED.fullmatch, (row.line for row in body)))
    if has_border:
        if any((n or "").isdecimal() for n in (dialect.symbol_column, dialect.weight_column)):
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
                    last = reduce(partial(_refuse_ditto, found[max(start - 1, 0)]), rows, last)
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


def _refuse_ditto(top: Record, above: Record, row: Record) -> Record:
    """pandas prints blanks for an outer label that is the same as in the row above."""
    if 1 < len(row.cells) < len(above.cells) and row.line[0] == " ":
        end = len(row.line) - len(row.line.lstrip()) + 1
        starts_here = [re.fullmatch(r".*\S( +)\S", each.line[:end]) for each in (above, top)]
        # One space may be inside a right-aligned symbol, unless the heading has it too.
        is_headed = starts_here[1] and not any(map(is_number, top.cells))
        is_aligned = len(row.line) == len(above.line)
        if is_aligned and starts_here[0] and (len(starts_here[0][1]) > 1 or is_headed):
            raise ValueError(
                f"line {row.number}: the rows have several levels of labels; "
                "join them into one column, or write the table as CSV"
            )
    return row


def _is_named(cells: list[str], role: Role) -> bool:
    return any(role.rank(cell) is not None for cell in cells)


def _first_numeric_row(found: list[Record], reading: Reading) -> int:
    numeric = [any(map(is_number, row.cells)) for row in found[:_MOST_TITLE_ROWS]]
    if not any(numeric):
        where, noun = f"line {found[0].number}: " if found else "", reading.role.noun
        raise ValueError(
            f"{where}found no {noun}s; write a symbol and a bare number on each line, or to count "
            "characters, give --text"
        )
    first = numeric.index(True)
    # A title may hold a number too. A header that names its column still marks the start.
    for i in range(first + 1, min(first + 4, len(numeric) - 1)):
        cells, below = found[i].cells, found[i + 1].cells
        named = _is_named([cell for cell in cells if " " not in cell], reading.role)
        is_repeated = any(row.cells == cells for row in found[:first])
        if (
            named
            and not is_repeated
            and not numeric[i]
            and numeric[i + 1]
            and len(cells) >= len(below)
        ):
            return i + 1
    is_free = reading.dialect.skip is None and not any(
        len(row.cells) > 1 and row.number + 1 == found[first].number for row in found[:first]
    )
    return first + (_is_numbered_header([row.cells for row in found[first:]], is_free))


def _is_numbered_header(rows: Rows, is_free: bool) -> bool:
    """pandas heads an unnamed column with 0, and people head one with a year."""
    (*names, last), keys = rows[0], [row[0] for row in rows[1:]]
    if not keys or not names or any(map(is_number, names)):
        return False
    if names == [""] or not is_free:
        return names == [""] and last == "0"
    is_word, over_numbers = re.match(r"[^\W\d]", names[0]), all(map(is_number, keys))
    if last != "0":
        return bool(
            over_numbers and re.fullmatch(r"[^\W\d]{3}.*,(19|20)\d\d", f"{names[0]},{last}")
        )
    # groupby sorts its keys.
    is_out_of_order = len(keys) > 4 and keys == sorted(keys) and names[0] > keys[0]
    return bool(is_word and (over_numbers or is_out_of_order or SYMBOL_HEADING.fullmatch(names[0])))


def _find_header(
    found: list[Record], first: int, delimiter: str, role: Role
) -> tuple[Record | None, int]:
    """The header, and where the body starts. Every row under a header is data, good or bad."""
    width = min(len(row.cells) for row in found[first : first + _MOST_TITLE_ROWS])

    def is_title(i: int) -> bool:
        cells, stands_apart = found[i].cells, found[i].number + 1 < found[i + 1].number
        is_prose = len(cells) > width + 1 if delimiter == " " else cells[0].count(" ") > 1
        return stands_apart and is_prose and delimiter != "|"

    wide = [i for i in range(first) if len(found[i].cells) >= min(width, 2) and not is_title(i)]
    named = [i for i in wide if _is_named(found[i].cells, role)]
    if delimiter in (" ", ""):
        # Here a title is as wide as a header, so only the last row can be one without a name.
        wide = [i for i in wide if i == first - 1]
        named = [
            i
            for i in named
            if i in wide or len(found[i].cells) == width > 1 or " " not in found[i].line
        ]
    else:
        wide = [i for i in wide if found[first - 1].number - found[i].number == first - 1 - i]
    chosen = named[-1:] or wide[:1]
    return (found[chosen[0]], chosen[0] + 1) if chosen else (None, first)


def _check_start(
    found: list[Record], start: int, heading: Record | None, reading: Reading, printed: bool
) -> None:
    """A damaged first row looks like a header, and a title with a number in it like data."""
    dialect, role, notes = reading
    number, line, cells, _ = found[max(start - 1, 0)]
    quoted, body = f"line {number}: {line.strip()[:40]!r}", found[start:]
    if heading and (cells == ["", "0"] or (_is_named(cells, role) and not is_number(cells[-1]))):
        return
    if heading and is_number(cells[-1]):
        notes.append(f"{quoted} was taken as a heading; if it is data, give --skip {number - 1}")
    elif start and (heading or number + 1 == body[0].number):
        is_short = len(cells) < len(body[0].cells) and len(cells[0]) <= 2 and not printed
        if _FAILED_NUMBER.match(cells[-1]) or is_short:
            raise ValueError(
                f"{quoted} has no usable {role.noun}; if it is a heading, give --skip {number}"
            )
        notes.append(f"{quoted} was taken as a heading")
    elif not start and dialect.skip is None and len(body) > 2 and not is_number(cells[0]):
        doubt = f"{quoted} may be a title or a heading; give --skip {number} if it is"
        if number + 1 < body[1].number == body[2].number - 1 and len(cells[0]) > 2:
            raise ValueError(f"{doubt}, or else --skip 0")
        is_wordy = len(cells[0]) > 2 and (
            _is_named(cells[:1], role) or SYMBOL_HEADING.fullmatch(cells[0])
        )
        if (
            is_wordy
            or re.fullmatch(r"0|(19|20)\d\d", cells[-1])
            or all(is_number(row.cells[0]) for row in body[1:])
        ):
            notes.append(doubt)


def _lacks_row_names(header: list[str], rows: Rows, delimiter: str) -> bool:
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


def _spaced_symbols(
    header: list[str], body: list[Record], reading: Reading
) -> Callable[[Record], list[str]] | None:
    """With whitespace between two columns, a symbol may be a space or have some in it."""
    rows, dialect = [row.cells for row in body], reading.dialect
    widths = set(map(len, rows))
    several_numbers = sum(map(is_number, rows[0])) > 1 or any(map(is_number, rows[0][1:-1]))
    is_regular = len(widths) == 1 and widths != {2} and (header or several_numbers)
    is_single = sum(len(cells) == 1 for cells in rows) > len(rows) / 2
    if dialect.symbol_column or dialect.weight_column or is_regular or is_single or len(header) > 2:
        return None
    if len(rows) > 2 and len(rows[0]) > 2 and max(map(len, rows[1:])) == 2 and dialect.skip is None:
        raise ValueError(
            f"line {body[0].number}: {body[0].line.strip()[:40]!r} may be a title or a symbol with "
            f"spaces; give --skip {body[0].number} or --skip {body[0].number - 1}"
        )
    last = sum(is_number(cells[-1]) for cells in rows) >= sum(is_number(cells[0]) for cells in rows)

    doubted: list[int] = []

    def cells_of(record: Record) -> list[str]:
        number, line, cells, _ = record
        if len(cells) == 1 and is_number(cells[0]) and line[0 if last else -1] == " ":
            return [" ", *cells] if last else [*cells, " "]
        if len(cells) <= 2:
            return cells
        if re.search(r"(^|\s)\d{1,3} \d{3}([.,]\d+)?(\s|$)", line) or all(map(is_number, cells)):
            raise ValueError(
                f"line {number}: {line.strip()[:40]!r} has several numbers; quote the symbol, "
                "or use another --delimiter"
            )
        if re.search(r"\S(  |\t)", line.strip()):
            refuse_side_by_side(cells, "quote the symbol")
        inner = cells[1:-1] if last else cells[1:]
        if any(map(is_number, inner)) and is_number(cells[-1 if last else 0]) and not doubted:
            doubted.append(number)
            reading.notes.append(
                f"line {number}: took a number for part of the symbol; see --delimiter"
            )
        if last and is_number(cells[1]) and not is_number(cells[-1]):
            return [cells[0], " ".join(cells[1:])]  # a remark after the number
        return line.strip().rsplit(None, 1) if last else line.strip().split(None, 1)

    return cells_of
