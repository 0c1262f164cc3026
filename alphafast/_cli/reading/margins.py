"""Tells a text file's table from the titles above it and the footers below it."""

import re
from itertools import islice

from .layouts import find_cutter
from .model import SYMBOL_HEADING, Reading, Role
from .numerals import is_number
from .records import BOX, LINE, PAIRS, TUPLE, UNIQ, WIDE_GAP, Record, count_line_ends

MOST_TITLE_ROWS = 20
_YEAR = re.compile(r"(19|20)\d\d")
# A first row with a cell like this is damaged data, not a header.
_FAILED_NUMBER = re.compile(r"[-+$€£(]?\.?\d|(?:[-+]?inf\w*|nan|n/?a|null|none|#.+|[-?])$", re.I)
# The last lines that pandas, psql, MySQL and people add.
_FOOTER = re.compile(
    r"(\w+: .*, )?dtype: \w+|\(\d+ rows?\)|\[\d+ rows x \d+ columns\]|\d+ rows? in set.*"
    r'|"?(?i:sources?|notes?): +[^\W\d].*'
)
_BOX_BOTTOM = re.compile(r" *[└┗╚╰├][─━═]+[┴┻╩╧┷][\u2500-\u257f]+ *")
_FOOTER_CHARACTERS = 1 << 13


def without_last(text: str, lines: int | None) -> str:
    if not lines:
        return text
    text = text.rstrip("\r\n")
    cut = next(islice(re.finditer(r"\n\r|\n|\r", text[::-1]), lines - 1, None), None)
    return text[: -cut.end()] if cut else ""


def without_footers(text: str) -> tuple[str, list[int]]:
    """With the numbers of their lines. A closing paragraph that has no number is one too."""
    lines, end, numbers = list(LINE.finditer(text, len(text) - _FOOTER_CHARACTERS)), len(text), []
    # Just under a box come DuckDB's count of rows and rich's caption.
    bottoms = [line.end() for line in lines[-7:] if _BOX_BOTTOM.fullmatch(line[1])] or [end]
    for i in range(len(lines) - 1, 0, -1):
        line = lines[i][1].rstrip(",; \t")
        is_prose = re.search(r"[^\W\d]{3}", line) and not re.search(r"\d", line)
        is_apart = is_prose and not lines[i - 1][1].strip(",;\t")
        if _FOOTER.fullmatch(line) or is_apart or (line and lines[i].start() >= bottoms[-1]):
            end = lines[i].start()
            numbers.append(i)
        elif line.strip():
            break
    first = count_line_ends(text[: lines[1].start()]) if numbers else 0
    return text[:end], [first + i for i in numbers]


def find_start(
    found: list[Record], delimiter: str, reading: Reading, has_footer: bool
) -> tuple[Record | None, int]:
    """The header, and where the body starts. Every row under a header is data, good or bad."""
    if delimiter in (UNIQ, PAIRS, TUPLE):
        return None, 0
    first = _first_numeric_row(found, reading)
    if first > 1 and len(found[first - 1].cells) == 1 and delimiter in (" ", WIDE_GAP):
        # pandas names its index on a line of its own, in the room that the headings leave.
        top, room = found[first - 2], len(found[first - 1].line.rstrip())
        if top.line[: room + 1].isspace() and find_cutter(top, found[first:])(top):
            return top, first
    heading, start = _find_header(found, first, delimiter, reading.role)
    _check_start(found, start, heading, reading, has_footer)
    # In a drawn table, all above the rule is header, such as the types that polars and DuckDB add.
    is_ruled = delimiter in ("|", BOX) and found[first - 1].number + 1 < found[first].number
    is_damaged = any(_FAILED_NUMBER.match(row.cells[-1]) for row in found[start:first])
    return heading, first if is_ruled and not is_damaged else start


def _first_numeric_row(found: list[Record], reading: Reading) -> int:
    numeric = [any(map(is_number, row.cells)) for row in found[:MOST_TITLE_ROWS]]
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
        named = reading.role.is_in(cell for cell in cells if " " not in cell)
        is_new = all(row.cells != cells for row in found[:first])
        if named and is_new and numeric[i + 1] > numeric[i] and len(cells) >= len(below):
            return i + 1
    has_header = any(r.cells[1:] and r.number + 1 == found[first].number for r in found[:first])
    is_free = reading.dialect.skip is None and not has_header
    return first + (_is_numbered_header([row.cells for row in found[first:]], is_free))


def _is_numbered_header(rows: list[list[str]], is_free: bool) -> bool:
    """pandas heads an unnamed column with 0, and people head one with a year."""
    (*names, last), keys = rows[0], [row[0] for row in rows[1:]]
    if not keys or not names or any(map(is_number, names)):
        return False
    if names == [""] or not is_free:
        return names == [""] and last == "0"
    is_word, over_numbers = re.match(r"[^\W\d]", names[0]), all(map(is_number, keys))
    if last != "0":
        return over_numbers and bool(re.match(r"[^\W\d]{3}", names[0]) and _YEAR.fullmatch(last))
    # groupby sorts its keys.
    is_out_of_order = len(keys) > 4 and keys == sorted(keys) and names[0] > keys[0]
    return bool(is_word and (over_numbers or is_out_of_order or SYMBOL_HEADING.fullmatch(names[0])))


def _find_header(
    found: list[Record], first: int, delimiter: str, role: Role
) -> tuple[Record | None, int]:
    width = min(len(row.cells) for row in found[first : first + MOST_TITLE_ROWS])

    def is_title(row: Record, below: Record) -> bool:
        is_prose = len(row.cells) > width + 1 if delimiter == " " else row.cells[0].count(" ") > 1
        is_apart = is_prose and row.number + 1 < below.number and delimiter not in ("|", BOX)
        return is_apart and not ("  " in row.line.strip() and find_cutter(row, found[first:])(row))

    wide = [i for i in range(first) if len(found[i].cells) >= min(width, 2)]
    wide = [i for i in wide if not is_title(found[i], found[i + 1])]
    named = [i for i in wide if role.is_in(found[i].cells)]
    if delimiter in (" ", ""):
        # Here a title is as wide as a header, so only the last row can be one without a name.
        wide = [i for i in wide if i == first - 1]
        fits = [len(row.cells) == width > 1 or " " not in row.line for row in found[:first]]
        named = [i for i in named if i in wide or fits[i]]
    elif delimiter != BOX:
        wide = [i for i in wide if found[first - 1].number - found[i].number == first - 1 - i]
    chosen = named[-1:] or wide[:1]
    return (found[chosen[0]], chosen[0] + 1) if chosen else (None, first)


def _check_start(
    found: list[Record], start: int, heading: Record | None, reading: Reading, printed: bool
) -> None:
    """A damaged first row looks like a header, and a title with a number in it like data."""
    dialect, role, notes = reading
    number, line, cells, _ = row = found[max(start - 1, 0)]
    quoted, label, body = f"line {number}: {line.strip()[:40]!r}", cells[0], found[start:]
    if heading and (cells == ["", "0"] or (role.is_in(cells) and not is_number(cells[-1]))):
        return
    if heading and is_number(cells[-1]):
        notes.append(f"{quoted} was taken as a heading; if it is data, give --skip {number - 1}")
    elif start and (heading or number + 1 == body[0].number):
        is_short = len(cells) < len(body[0].cells) and len(label) <= 2 and not printed
        if _FAILED_NUMBER.match(cells[-1]) or is_short:
            raise row.fault(f"has no usable {role.noun}; if it is a heading, give --skip {number}")
        notes.append(f"{quoted} was taken as a heading")
    elif not start and dialect.skip is None and len(body) > 2 and not is_number(label):
        doubt = f"{quoted} may be a title or a heading; give --skip {number} if it is"
        if number + 1 < body[1].number == body[2].number - 1 and len(label) > 2:
            raise ValueError(f"{doubt}, or else --skip 0")
        is_wordy = len(label) > 2 and (role.is_in([label]) or SYMBOL_HEADING.fullmatch(label))
        is_unlike = all(is_number(row.cells[0]) for row in body[1:])
        if is_wordy or is_unlike or cells[-1] == "0" or _YEAR.fullmatch(cells[-1]):
            notes.append(doubt)
