"""Tables that are laid out for the eye, whose rows need more than splitting."""

import re
from bisect import bisect_left
from collections.abc import Callable
from itertools import chain, pairwise, product, zip_longest
from unicodedata import east_asian_width

from .columns import refuse_side_by_side
from .model import Reading
from .numerals import is_number
from .records import BOX, BOX_SIDE, UNIQ, WIDE_GAP, Record, records

_SIDE = re.compile(rf"\||{BOX_SIDE.pattern}")
_GAP = re.compile(" +")
_TWO_CELLS = re.compile(r"  |\d \d")
_INNER_SPACE = re.compile(r"(?<=[^\s\d]) (?=[^\s\d])")
# Of a line whose columns may be aligned. Each line of the sample is padded to it.
_MOST_WIDTH = 1 << 12
# Follows a character that a terminal shows in two places.
_FILLER = "\uffff"

Cutter = Callable[[Record], list[str]]


def find_layout(
    heading: Record | None, body: list[Record], delimiter: str, reading: Reading
) -> tuple[list[str], Cutter | None]:
    """The header, and what gives a row's cells, unless they are right as they were split."""
    header = heading.cells if heading else [reading.role.noun, "symbol"] * (delimiter == UNIQ)
    if len(header) == 2 and is_number(header[1]):
        header, heading = ["symbol", reading.role.noun], None
    is_loose = delimiter == " " and not (heading and find_cutter(heading, body)(heading))
    if is_loose and (cells_of := _spaced_symbols(header, body, reading)):
        return header, cells_of
    cells_of = _drawn(heading, body, reading) if delimiter in ("|", BOX) else None
    if delimiter == " " or (delimiter == WIDE_GAP and heading):
        cells_of = _aligned(heading, body, reading.notes)
    return cells_of(heading) if cells_of and heading else header, cells_of


def _drawn(heading: Record | None, body: list[Record], reading: Reading) -> Cutter | None:
    """For a table with a border or a rule, whose cells may hold a bar."""
    top, (dialect, _, notes) = heading or body[0], reading
    is_open = top.cells[0].strip() and len(top.cells) >= max(len(row.cells) for row in body)
    has_border = not is_open and all(_SIDE.match(row.line.lstrip(" ")) for row in body)
    if has_border and dialect.numbers_a_column():
        # The border is a column after all if only that puts numbers in the weights' column.
        at = int(name) if (name := dialect.weight_column or "").isdecimal() else 0
        numeric = {i for row in body for i, cell in enumerate(row.cells) if is_number(cell)}
        has_border = at in numeric or at - 1 not in numeric
        notes.append(f"counted the columns from {'inside ' * has_border}the table's left border")
    for row in [row for row in body if re.search(rf"\S… +{BOX_SIDE.pattern}", row.line)][:1]:
        notes.append(f"line {row.number} has a cell that may have been cut short in printing")
    bars = min(row.line.count("|") for row in [top, *body])
    sides = [side.start() for side in _SIDE.finditer(top.line)]

    def cells_of(row: Record) -> list[str]:
        _, line, cells, _ = row
        # Markdown's escape. A row that would then lack a bar has a symbol that ends in a backslash.
        if "\\|" in line and line.count("|") - line.count("\\|") >= bars > 0:
            rows = records(line.replace("\\|", "\0"), "|", dialect.quotes != "plain")
            cells = [cell.replace("\0", "|") for cell in next(rows, row).cells] or cells
        elif len(_SIDE.findall(line)) > len(sides) and all(_SIDE.match(line, at) for at in sides):
            # Only the bars in line with the top's part cells, unless the row has quotes or goes on.
            *parts, last = (line[a + 1 : b].strip() for a, b in pairwise([-1, *sides, len(line)]))
            cells = cells if '"' in line or " | " in last else parts + [last] * bool(last)
        return cells[has_border and not cells[0].strip() :]

    return cells_of if has_border or (heading and heading.number + 1 < body[0].number) else None


def _aligned(heading: Record | None, body: list[Record], notes: list[str]) -> Cutter:
    """Cuts rows by position where splitting would shift cells from under their headings."""
    cut, doubted, top = find_cutter(heading, body), list[int](), heading or body[0]
    sample, width = list(map(cut, body)), max(len(row.cells) for row in body)
    may_shift = "" in chain(*sample, cut(top)) or len(top.cells) > width > max(map(len, sample))
    is_needed = may_shift or sample == [row.cells for row in body]

    def cells_of(row: Record) -> list[str]:
        cells = cut(row) if is_needed or len(row.cells) < width else []
        if cells and (is_needed or ("" in cells and row is not heading)):
            return cells
        if not cells and len(row.cells) < width and "   " in row.line.rstrip() and not doubted:
            doubted.append(row.number)
            notes.append(f"line {row.number} is short and out of line, so cells may have shifted")
        return row.cells

    return cells_of


def find_cutter(heading: Record | None, body: list[Record]) -> Cutter:
    """It gives no cells for a row that is out of line, nor unless three or more columns line up."""
    top, is_wide = heading or body[0], any(len(row.cells) > 2 for row in body)
    may_align = is_wide and all(len(row.line) <= _MOST_WIDTH for row in [top, *body])
    is_numbered = {row.cells[0] for row in body} == set(map(str, range(len(body))))
    phrases = {cell for row in body for cell in row.cells if " " in cell and not cell[0].isdigit()}
    titles = ([top.line, ""] if heading and '"' not in top.line else [""]) if may_align else []
    for title, is_by_eye, are_words in product(titles, [False, True], [True, False]):
        shown: Callable[[str], str] = _widened if is_by_eye else str
        lines = [shown(row.line) for row in body]
        # Words one space apart may be one cell. Only a heading above each shows that they are not.
        inked = lines if are_words and title else [_INNER_SPACE.sub("_", line) for line in lines]
        cuts = _gaps(shown(title), inked)
        rows = [_sliced(line, cuts) for line in lines]
        cells, fullest = set(chain(*rows)), max(rows, key=lambda row: sum(map(bool, row)))
        header = _sliced(shown(title), cuts) if title else top.cells if heading else fullest
        # Only pandas' index, which is never blank, has no heading.
        has_index = (is_numbered or len(top.cells) <= len(cuts)) and all(r and r[0] for r in rows)
        is_whole = all(header[has_index:] if title else fullest) and len(header) == len(cuts) + 1
        if is_whole and cuts[1:] and phrases <= cells and not any(map(_TWO_CELLS.search, cells)):
            break
    else:
        return lambda _: []
    return lambda row: header if row is heading else _sliced(shown(row.line), cuts)


def _gaps(title: str, lines: list[str]) -> list[int]:
    """Between each two columns of the lines, the middle of the widest gap that the title leaves."""
    places = zip_longest(title, *lines, fillvalue=" ")
    profile = "".join("x" if max(body) > " " else " h"[top > " "] for top, *body in places)
    end = len(profile.rstrip(" h"))  # A heading that stands apart past it has a blank column.
    profile = profile[:end] + profile[end:].replace("  h", "  x")
    spans = (gap.span() for gap in re.finditer("[ h]+", profile.rstrip(" h")) if gap.start())
    gaps = (list(_GAP.finditer(profile, *span)) for span in spans)
    return [sum(max(some, key=lambda gap: len(gap[0])).span()) // 2 for some in gaps if some]


def _widened(line: str) -> str:
    return "".join(c + _FILLER * (east_asian_width(c) in "WF") for c in line)


def _sliced(line: str, cuts: list[int]) -> list[str]:
    """Without blank cells at the end. Nothing if a word lies across a cut."""
    spans = list(pairwise([0, *cuts[: bisect_left(cuts, len(line.rstrip()))], len(line)]))
    is_across = any(line[cut - 1] > " " < line[cut] for cut, _ in spans[1:])
    return [] if is_across else [line[a:b].strip().replace(_FILLER, "") for a, b in spans]


def _spaced_symbols(header: list[str], body: list[Record], reading: Reading) -> Cutter | None:
    """With whitespace between two columns, a symbol may be a space or have some in it."""
    rows, (dialect, _, notes) = [row.cells for row in body], reading
    widths, doubted = set(map(len, rows)), list[int]()
    several_numbers = sum(map(is_number, rows[0])) > 1 or any(map(is_number, rows[0][1:-1]))
    is_regular = len(widths) == 1 and widths != {2} and (header or several_numbers)
    is_single = sum(len(cells) == 1 for cells in rows) > len(rows) / 2
    if dialect.symbol_column or dialect.weight_column or is_regular or is_single or len(header) > 2:
        return None
    if len(rows) > 2 and len(rows[0]) > 2 and max(map(len, rows[1:])) == 2 and dialect.skip is None:
        options = f"--skip {body[0].number} or --skip {body[0].number - 1}"
        raise body[0].fault(f"may be a title or a symbol with spaces; give {options}")
    last = sum(is_number(cells[-1]) for cells in rows) >= sum(is_number(cells[0]) for cells in rows)

    def cells_of(record: Record) -> list[str]:
        number, line, cells, _ = record
        if len(cells) == 1 and is_number(cells[0]) and line[0 if last else -1] == " ":
            return [" ", *cells] if last else [*cells, " "]
        if len(cells) <= 2:
            return cells
        if re.search(r"(^|\s)\d{1,3} \d{3}([.,]\d+)?(\s|$)", line) or all(map(is_number, cells)):
            raise record.fault("has several numbers; quote the symbol, or use another --delimiter")
        if re.search(r"\S(  |\t)", line.strip()):
            refuse_side_by_side(cells, "quote the symbol")
        inner = cells[1:-1] if last else cells[1:]
        if any(map(is_number, inner)) and is_number(cells[-1 if last else 0]) and not doubted:
            doubted.append(number)
            notes.append(f"line {number}: took a number for part of the symbol; see --delimiter")
        if last and is_number(cells[1]) and not is_number(cells[-1]):
            return [cells[0], " ".join(cells[1:])]  # a remark after the number
        return line.strip().rsplit(None, 1) if last else line.strip().split(None, 1)

    return cells_of


def refuse_dittos(top: Record, rows: list[Record]) -> None:
    """pandas prints blanks for an outer label that is the same as in the row above."""
    # One space may be inside a right-aligned symbol, unless the heading has it too.
    heading, names = ("", 1) if any(map(is_number, top.cells)) else (top.line, len(top.cells))
    for above, row in pairwise(rows):
        # With a heading for each cell, it is a blank like any other.
        if len(above.cells) > max(len(row.cells), names) and len(row.line) == len(above.line):
            end = len(row.line) - len(row.line.lstrip()) + 1
            gap, its = (re.search(r"\S( +)\S\Z", line[:end]) for line in (above.line, heading))
            if gap and (len(gap[1]) > 1 or its) and row.cells[1:]:
                raise above.fault("has several levels of labels; join them, or write it as CSV")
