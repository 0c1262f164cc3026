"""Tables that are laid out for the eye, whose rows need more than splitting."""

import re
from collections.abc import Callable
from itertools import pairwise

from .columns import refuse_side_by_side
from .model import Reading
from .numerals import is_number
from .records import BOX, BOX_SIDE, UNIQ, Record, records

Cutter = Callable[[Record], list[str]]


def find_layout(
    heading: Record | None, body: list[Record], delimiter: str, reading: Reading
) -> tuple[list[str], Cutter | None]:
    """The header, and what gives a row's cells, unless they are right as they were split."""
    header = heading.cells if heading else [reading.role.noun, "symbol"] * (delimiter == UNIQ)
    if len(header) == 2 and is_number(header[1]):
        header, heading = ["symbol", reading.role.noun], None
    if delimiter == " " and (cells_of := _spaced_symbols(header, body, reading)):
        return header, cells_of
    cells_of = _drawn(heading, body, reading) if delimiter in ("|", BOX) else None
    return cells_of(heading) if cells_of and heading else header, cells_of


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


def _spaced_symbols(header: list[str], body: list[Record], reading: Reading) -> Cutter | None:
    """With whitespace between two columns, a symbol may be a space or have some in it."""
    rows, (dialect, _, notes) = [row.cells for row in body], reading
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
            notes.append(f"line {number}: took a number for part of the symbol; see --delimiter")
        if last and is_number(cells[1]) and not is_number(cells[-1]):
            return [cells[0], " ".join(cells[1:])]  # a remark after the number
        return line.strip().rsplit(None, 1) if last else line.strip().split(None, 1)

    return cells_of


def refuse_dittos(top: Record, rows: list[Record]) -> None:
    """pandas prints blanks for an outer label that is the same as in the row above."""
    # One space may be inside a right-aligned symbol, unless the heading has it too.
    heading = "" if any(map(is_number, top.cells)) else top.line
    for above, row in pairwise(rows):
        if 1 < len(row.cells) < len(above.cells) and len(row.line) == len(above.line):
            end = len(row.line) - len(row.line.lstrip()) + 1
            gap, its = (re.search(r"\S( +)\S\Z", line[:end]) for line in (above.line, heading))
            if gap and (len(gap[1]) > 1 or its):
                raise ValueError(
                    f"line {row.number}: the rows have several levels of labels; "
                    "join them into one column, or write the table as CSV"
                )
