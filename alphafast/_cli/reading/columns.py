"""Picks the symbols and the numbers out of a grid."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import Any

from .model import CSV_HEADER, SYMBOL_HEADING, WEIGHTS, Column, Dialect, Grid, Role
from .numerals import is_number, parse_numbers

_SAMPLE_ROWS = 200
_ASIDE = re.compile(r"rank|id|index|no\.?|#|notes?|comments?|cum.*", re.I)
_TOTAL = re.compile(r"(grand )?(total|sum):?", re.I)
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DECIMAL = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,6})?")


def read_grid(grid: Grid, dialect: Dialect, role: Role) -> Column:
    if dialect.weight_column is None and dialect.symbol_column is None:
        grid = _upright(grid, role)
    numbers = _number_column(grid, dialect, role)
    names = _symbol_column(grid, dialect, numbers)
    _refuse_split_numbers(grid, numbers)
    mark = {"point": ".", "comma": ",", None: None}[dialect.decimal]
    # Neither JSON nor uniq has a locale.
    delimiter = "," if len(grid.delimiter) > 1 else grid.delimiter
    cells = [cell.strip() for cell in _cells(grid.rows, numbers)]
    values = parse_numbers(cells, mark, delimiter, grid.where, role.noun)
    if names is None:
        return Column(None, values, grid.notes)

    symbols = _undecorated(_cells(grid.rows, names), grid)
    for end in (-1, 0):
        if len(values) > 2 and _TOTAL.fullmatch(symbols[end]) and _is_total(values, end):
            grid.notes.append(f"left out the total on {grid.where(end)}")
            del symbols[end], values[end], grid.places[end]
    _require_distinct(symbols, grid)
    typed, keys = _typed(symbols)
    order = (
        range(len(keys)) if dialect.keep_order else sorted(range(len(keys)), key=keys.__getitem__)
    )
    return Column([typed[i] for i in order], [values[i] for i in order], grid.notes)


def _cells(rows: list[list[str]], column: int) -> list[str]:
    return [row[column] if column < len(row) else "" for row in rows]


def _upright(grid: Grid, role: Role) -> Grid:
    """Turns a lone row of numbers into a column. A header above it gives the symbols."""
    row, header = grid.rows[0], grid.header
    if len(grid.rows) > 1 or sum(map(is_number, row)) < max(2, len(row) // 2 + 1):
        return grid
    if header and len(header) == len(row) and (header[0] == "" or not is_number(row[0])):
        # The row has a label.
        header, row = header[1:], row[1:]
    places = grid.places * len(row)
    if header and len(header) == len(row):
        named = any(role.rank(heading) == 0 for heading in header)
        is_title = named and grid.delimiter == " " and len(row) > 2
        if named and not is_title and (len(row) == 2 or any(map(SYMBOL_HEADING.fullmatch, header))):
            return grid
        if not is_title:
            rows = [list(pair) for pair in zip(header, row)]
            return grid._replace(header=["symbol", role.noun], rows=rows, places=places)
    return grid._replace(header=None, rows=[[cell] for cell in row], places=places)


def _stated(grid: Grid, option: str, value: str) -> int:
    headings = [heading.casefold() for heading in grid.header or []]
    if value.casefold() in headings:
        return headings.index(value.casefold())
    if value.isdecimal() and 1 <= int(value) <= max(map(len, grid.rows)):
        return int(value) - 1
    known = f"; the headings are {', '.join(grid.header)}" if grid.header else ""
    raise ValueError(f"{option} {value} is neither a heading nor a column's number{known}")


def _filled_columns(grid: Grid) -> dict[int, list[str]]:
    """The top of each column that is filled in at least half of the rows there."""
    top = grid.rows[:_SAMPLE_ROWS]
    columns = {i: _cells(top, i) for i in range(max(map(len, top)))}
    return {i: cells for i, cells in columns.items() if 2 * sum(map(bool, cells)) >= len(top)}


def _number_column(grid: Grid, dialect: Dialect, role: Role) -> int:
    if dialect.weight_column is not None:
        return _stated(grid, "--weight-column", dialect.weight_column)
    columns = _filled_columns(grid)
    if dialect.symbol_column not in (None, "none"):
        columns.pop(_stated(grid, "--symbol-column", str(dialect.symbol_column)), None)
    numeric = [i for i, cells in columns.items() if 2 * sum(map(is_number, cells)) >= len(cells)]
    ranks = {i: rank for i, h in enumerate(grid.header or []) if (rank := role.rank(h)) is not None}
    if len(numeric) > 1 and (grid.header or [""])[0] == "n":
        ranks.pop(0, None)  # the argument of a function, not a count
    ranks = {i: rank for i, rank in ranks.items() if i in numeric} or ranks
    choices = [i for i, rank in ranks.items() if rank == min(ranks.values())] or numeric
    if not ranks and len(choices) == len(columns) == 2:
        # Two columns of numbers are a symbol and its weight, unless the header says otherwise.
        named = [i for i in choices if _names_symbols(grid, i)]
        return choices[0] if named == choices[1:] else choices[1]
    if not ranks and len(choices) > 1:
        choices = [i for i in choices if not _names_symbols(grid, i) and not _is_aside(grid, i)]
    if len(choices) != 1:
        count = "several columns" if choices else "no column"
        raise ValueError(
            f"{grid.where(0)}: {count} could hold the {role.noun}s; give --weight-column"
        )
    return choices[0]


def _names_symbols(grid: Grid, column: int) -> bool:
    return any(map(SYMBOL_HEADING.fullmatch, (grid.header or [])[column : column + 1]))


def _symbol_column(grid: Grid, dialect: Dialect, numbers: int) -> int | None:
    if dialect.symbol_column == "none":
        return None
    if dialect.symbol_column is not None:
        return _stated(grid, "--symbol-column", dialect.symbol_column)
    others = {i: cells for i, cells in _filled_columns(grid).items() if i != numbers}
    for i, heading in enumerate(grid.header or []):
        measure = WEIGHTS.rank(heading) is not None and heading != "n"
        if i in others and measure and all(map(is_number, others[i])):
            del others[i]
    likely = [i for i in others if not _is_aside(grid, i)] or list(others)
    named = [i for i in likely if _names_symbols(grid, i)]
    textual = [i for i in likely if not all(map(is_number, others[i]))]
    choices = named or textual or likely
    if len(choices) > 1:
        grid.notes.append(f"took column {choices[0] + 1} as the symbols; see --symbol-column")
    return next(iter(choices), None)


def _is_aside(grid: Grid, column: int) -> bool:
    heading = (grid.header or [])[column : column + 1]
    return any(map(_ASIDE.fullmatch, heading)) or (
        heading == [""] and all(map(is_number, _cells(grid.rows[:_SAMPLE_ROWS], column)))
    )


def _refuse_split_numbers(grid: Grid, numbers: int) -> None:
    """An unquoted 1,234 or 1 234 spills into a column that the other rows do not have."""
    width = len(grid.header) if grid.header else min(map(len, grid.rows))
    for place, row in enumerate(grid.rows):
        if len(row) > max(width, numbers + 1) and is_number(row[numbers + 1]):
            raise ValueError(
                f"{grid.where(place)}: {len(row)} cells where {width} are expected; quote a cell "
                "that has a separator in it, or give another --delimiter"
            )


def _undecorated(symbols: list[str], grid: Grid) -> list[str]:
    """Without punctuation that every symbol has, or the guard that `build` puts on its CSV."""
    if grid.header == CSV_HEADER:
        return [symbol.removeprefix("'") for symbol in symbols]
    for pattern in (r"(.+?)(?::| =)", r"'(.+)'") if len(grid.delimiter) == 1 else ():
        if len(symbols) > 1 and all(re.fullmatch(pattern, symbol) for symbol in symbols):
            symbols = [re.sub(rf"\A{pattern}\Z", r"\1", symbol) for symbol in symbols]
    return symbols


def _is_total(values: list[Any], row: int) -> bool:
    # Rounded percentages rarely add up exactly.
    total = Fraction(values[row])
    return abs(sum(map(Fraction, values)) - 2 * total) <= total / 100


def _require_distinct(symbols: list[str], grid: Grid) -> None:
    seen: dict[str, int] = {}
    for row, symbol in enumerate(symbols):
        if not symbol and len(grid.delimiter) <= 1:
            raise ValueError(f'{grid.where(row)}: the symbol is missing; write a space as " "')
        if seen.setdefault(symbol, row) != row:
            raise ValueError(
                f"{grid.where(row)}: the symbol {symbol[:40]!r} is already on "
                f"{grid.where(seen[symbol])}; if these are not the symbols, give --symbol-column"
            )


def _typed(symbols: list[str]) -> tuple[list[Any], list[Any]]:
    """The symbols, as integers if they all plainly are, and the keys to sort them by."""
    if all(map(_WHOLE.fullmatch, symbols)):
        integers = list(map(int, symbols))
        return integers, integers
    for numerals in (symbols, [symbol.replace(",", ".") for symbol in symbols]):
        if all(map(_DECIMAL.fullmatch, numerals)):
            return symbols, list(zip(map(Decimal, numerals), symbols))
    return symbols, symbols
