"""Finds the table in a text file: under any title, with or without a header."""

import re
from itertools import islice

from .delimiters import find_delimiter
from .model import DELIMITERS, SYMBOL_HEADING, Dialect, Grid, Role
from .numerals import is_number
from .records import Record, lines, records

_COUNTED = re.compile(r"( *\d+)(?: (.*))?")
# A first row with a cell like this is damaged data, not a header.
_FAILED_NUMBER = re.compile(r"[-+$€£(]?\.?\d|(?:[-+]?inf\w*|nan|n/?a|null|none|#.+|[-?])$", re.I)
_MOST_TITLE_ROWS = 20
_PANDAS_UNNAMED = ["", "0"]


def text_grid(text: str, dialect: Dialect, role: Role) -> Grid:
    skip, notes = dialect.skip or 0, list[str]()
    if dialect.delimiter is None and (grid := _uniq_grid(text, skip, role)):
        return grid
    if dialect.delimiter is None:
        delimiter = find_delimiter(text, dialect, notes)
    else:
        delimiter = DELIMITERS.get(dialect.delimiter, dialect.delimiter)
    found = list(records(text, delimiter, skip))
    first = _first_numeric_row(found, role)
    header, start = _find_header(found, first, delimiter, role)
    body = found[start:]
    if start:
        _check_skipped(found[:start], body, header, role, notes)
    elif dialect.skip is None:
        header = _commented_header(text, body, delimiter, role)
        _check_first_row(body, header, role, notes)
    rows = [cells for _, _, cells in body]
    if header and _lacks_row_names(header, rows):
        header = ["", *header]
    if delimiter == " ":
        rows = _with_spaced_symbols(header, body, dialect)
    return Grid(header, rows, [number for number, _, _ in body], "line", delimiter, notes)


def _uniq_grid(text: str, skip: int, role: Role) -> Grid | None:
    """`uniq -c` pads each count to 7 places (4 on BSD). The rest of the line is the symbol."""
    rows, places, widths = [], [], set()
    for number, line in enumerate(lines(text), 1):
        if number > skip and line.strip():
            match = _COUNTED.fullmatch(line)
            if not match:
                return None
            rows.append([match[1].lstrip(), match[2] or ""])
            places.append(number)
            widths.add(len(match[1]) * (1 if line[0] == " " else -1))
    padded = [width for width in widths if width > 0]
    if padded not in ([4], [7]) or any(-padded[0] < width < 0 for width in widths):
        return None
    symbols = [symbol for _, symbol in rows]
    if not any(symbols) or any(
        symbol[:1] == " " and is_number(symbol.strip()) for symbol in symbols
    ):
        return None  # right-aligned columns of numbers
    notes = []
    if all(map(is_number, symbols)):
        notes.append(
            "read the counts first, as uniq -c writes them; if not, give --delimiter space"
        )
    return Grid([role.noun, "symbol"], rows, places, "line", "uniq", notes)


def _is_named(cells: list[str], role: Role) -> bool:
    return any(role.rank(cell) is not None for cell in cells)


def _first_numeric_row(found: list[Record], role: Role) -> int:
    numeric = [
        cells != _PANDAS_UNNAMED and any(map(is_number, cells))
        for _, _, cells in found[:_MOST_TITLE_ROWS]
    ]
    if not any(numeric):
        where = f"line {found[0][0]}: " if found else ""
        raise ValueError(f"{where}found no {role.noun}s; to count characters, give --text")
    first = numeric.index(True)
    # A title may hold a number too. A header that names its column still marks the start.
    for i in range(first + 1, min(first + 4, len(numeric) - 1)):
        named = any(role.rank(cell) is not None and " " not in cell for cell in found[i][2])
        if named and not numeric[i] and numeric[i + 1] and len(found[i][2]) >= len(found[i + 1][2]):
            return i + 1
    return first


def _find_header(
    found: list[Record], first: int, delimiter: str, role: Role
) -> tuple[list[str] | None, int]:
    """The header, and where the body starts. Every row under a header is data, good or bad."""
    width = min(len(cells) for _, _, cells in found[first : first + _MOST_TITLE_ROWS])
    wide = [i for i in range(first) if len(found[i][2]) >= min(width, 2)]
    named = [i for i in wide if _is_named(found[i][2], role)]
    if delimiter in (" ", ""):
        # Here a title is as wide as a header, so only the last row can be one without a name.
        wide = [i for i in wide if i == first - 1]
        named = [
            i
            for i in named
            if i == first - 1 or len(found[i][2]) == width > 1 or " " not in found[i][1]
        ]
    else:
        wide = [i for i in wide if found[first - 1][0] - found[i][0] == first - 1 - i]
    chosen = named[-1:] or wide[:1]
    return (found[chosen[0]][2], chosen[0] + 1) if chosen else (None, first)


def _check_skipped(
    skipped: list[Record],
    body: list[Record],
    header: list[str] | None,
    role: Role,
    notes: list[str],
) -> None:
    """A first row whose number is damaged or missing looks like a header or a title."""
    number, line, cells = skipped[-1]
    if (header and (_is_named(header, role) or header == _PANDAS_UNNAMED)) or (
        not header and number + 1 < body[0][0]
    ):
        return
    if _FAILED_NUMBER.match(cells[-1]) or (len(cells) < len(body[0][2]) and len(cells[0]) <= 2):
        raise ValueError(
            f"line {number}: {line.strip()[:40]!r} has no usable {role.noun}; "
            f"if it is a heading, give --skip {number}"
        )
    notes.append(f"took line {number}, {line.strip()[:40]!r}, as a heading")


def _commented_header(
    text: str, body: list[Record], delimiter: str, role: Role
) -> list[str] | None:
    """As np.savetxt writes one."""
    above = list(islice(lines(text), body[0][0] - 1))[-1:]
    for _, _, cells in records("".join(above).lstrip("# "), delimiter, 0):
        if len(cells) == len(body[0][2]) and len(body) > 1 and _is_named(cells, role):
            return cells
    return None


def _check_first_row(
    body: list[Record], header: list[str] | None, role: Role, notes: list[str]
) -> None:
    """A title or a header that ends in a number looks like data."""
    if header or len(body) < 3:
        return
    (number, line, cells), second, third = body[:3]
    doubt = f"line {number}: {line.strip()[:40]!r} may be a title; give --skip {number} if it is"
    if number + 1 < second[0] == third[0] - 1 and len(cells[0]) > 2 and not is_number(cells[0]):
        raise ValueError(f"{doubt}, or else --skip 0")
    if len(cells[0]) > 2 and (
        role.rank(cells[0]) is not None or SYMBOL_HEADING.fullmatch(cells[0])
    ):
        notes.append(doubt)


def _lacks_row_names(header: list[str], rows: list[list[str]]) -> bool:
    """R and pandas print numbered rows with no heading above the numbers."""
    first = int(rows[0][0] == "1")
    return len(header) > 1 and all(
        len(row) == len(header) + 1 and row[0] == str(i) for i, row in enumerate(rows, first)
    )


def _with_spaced_symbols(
    header: list[str] | None, body: list[Record], dialect: Dialect
) -> list[list[str]]:
    """With whitespace between the columns, a symbol may be a space or have some in it."""
    rows = [cells for _, _, cells in body]
    widths = set(map(len, rows))
    several_numbers = sum(map(is_number, rows[0])) > 1 or any(map(is_number, rows[0][1:-1]))
    stated = dialect.symbol_column or dialect.weight_column
    if stated or widths == {1} or (len(widths) == 1 and (header or several_numbers)):
        return rows
    if (header and len(header) > 2) or sum(len(cells) == 1 for cells in rows) > len(rows) / 2:
        return rows
    last = sum(is_number(cells[-1]) for cells in rows) >= sum(is_number(cells[0]) for cells in rows)
    if len(rows) > 2 and len(rows[0]) > 2 and max(map(len, rows[1:])) == 2 and dialect.skip is None:
        raise ValueError(
            f"line {body[0][0]}: {body[0][1].strip()[:40]!r} may be a title or a symbol with "
            f"spaces; give --skip {body[0][0]} or --skip {body[0][0] - 1}"
        )
    pairs = []
    for number, line, cells in body:
        if len(cells) > 2:
            cells = line.strip().rsplit(None, 1) if last else line.strip().split(None, 1)
            if re.search(r"(^|\s)\d{1,3} \d{3}([.,]\d+)?(\s|$)", line) or all(
                map(is_number, line.split())
            ):
                raise ValueError(
                    f"line {number}: {line.strip()[:40]!r} has several numbers; quote the symbol, "
                    "or use another --delimiter"
                )
        elif len(cells) == 1 and is_number(cells[0]) and line[0 if last else -1] == " ":
            cells = [" ", *cells] if last else [*cells, " "]
        pairs.append(cells)
    return pairs
