"""Reads all of a table's rows by its form, and puts them in the symbols' order."""

import re
from array import array
from decimal import Decimal
from typing import Any

import numpy as np

from ..._input.order.pairing import take
from ..._input.order.sorting import quick_order, sorted_order
from ..._input.order.symbols import Symbols
from ..._support.types import Array
from ..limits import MAX_ROWS, check_limit
from .columns import Form, find_form, upright
from .model import CSV_HEADER, MISSING, Advance, Block, Column, Reading, Table, some_of, transposed
from .numerals import Where, is_number, parse_numbers
from .python_literal import unquoted

_TOTAL = re.compile(r"(?i:(grand )?(total|sum)):?|All")
_MAY_BE_TOTAL = re.compile(r"total|\b(all|overall|sum)\b", re.I)
_WHOLE = re.compile(r"0|-?[1-9][0-9]{0,17}")
_DECIMAL = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d{1,6})?")
_POINTER = re.compile(r"(?::|(?<![^ ])(?:=>?|->?))\Z")


def read_body(table: Table, reading: Reading, advance: Advance) -> Column:
    dialect, role, notes = reading
    table = upright(table, reading)
    form = find_form(table, reading)
    symbols, cells, places = _take_columns(table, form, reading, advance)

    def where(row: int) -> str:
        return f"{table.unit} {places[row]}"

    weights = parse_numbers(cells, table.delimiter, table.has_locale, reading, where)
    if len(places) > 3 and places[-1] - 1 > places[-2] == places[0] + len(places) - 2:
        notes.append(f"{where(-1)} stands apart, but was read as a row")
    if form.symbols is None:
        for row in np.flatnonzero(np.diff(places) > 1)[:1]:
            notes.append(f"there is no {role.noun} just after {where(row)}, and no symbol either")
        return Column(None, weights)

    del cells
    for row, symbol in enumerate(symbols if "" in symbols else ()):
        if symbol is MISSING or (not symbol and table.delimiter is not None):
            advice = " or null" if table.delimiter is None else '; write a space as " "'
            raise ValueError(f"{where(row)}: the symbol is missing{advice}")
    symbols, values = _undecorated(symbols, table, notes), weights.values
    for end in (-1, 0):
        if len(symbols) > 2 and _TOTAL.fullmatch(symbols[end]):
            # Rounded percentages rarely add up exactly.
            if 100 * abs(sum(values.tolist()) - 2 * values.item(end)) <= values.item(end):
                notes.append(f"left out the total on {where(end)}")
                del symbols[end], places[end]
                values = np.delete(values, end)
            else:
                notes.append(f"{where(end)} is not the sum of the others, so it was kept")
    _note_a_sum(symbols, values, notes, where)
    ranks = table.ranks_in(form.symbols) if table.ranks_in and not form.stride else None
    labels, order = _sort(symbols, table, where)
    if ranks is not None:
        order = np.argsort(ranks[np.array(places) - 1], kind="stable")
    if not dialect.keep_order and (order[1:] < order[:-1]).any():
        # An order by weight is only how the counts were listed. Any other may have been meant.
        if (values[1:] < values[:-1]).any() and (values[1:] > values[:-1]).any():
            notes.append("sorted the rows by symbol; for the file's order, give --keep-order")
        labels, values = tuple(take(labels, order)), values[order]
    return Column(Symbols(labels), weights._replace(values=values))


def _note_a_sum(symbols: list[str], values: Array, notes: list[str], where: Where) -> None:
    """A total may have any name, but then so may a symbol that has half of the weight."""
    row = int(values.argmax())
    name, largest = symbols[row][:40], values.item(row)
    if len(symbols) < 3 or re.fullmatch(r"[-+]?\d.*|[ -~]?", name) or not largest:
        return
    excess = abs(sum(values.tolist()) - 2 * largest)
    # Rounded percentages rarely add up exactly.
    is_sum = (100 if _MAY_BE_TOTAL.search(name) else 500) * excess <= largest
    if is_sum or (_TOTAL.fullmatch(name) and 0 < row < len(symbols) - 1):
        doubt = "is the sum of the others" if is_sum else "is the heaviest"
        notes.append(f"{where(row)}: {name!r} {doubt}, but was kept; remove it if it is a total")


def _take_columns(
    table: Table, form: Form, reading: Reading, advance: Advance
) -> tuple[list[str], list[str], "array[int]"]:
    """The symbols, the numbers and the rows' places. Other columns that hold anything are noted."""
    symbols, cells, places, unused = list[str](), list[str](), array("q"), set[int]()
    needed = max(form.width, form.numbers + 1)
    if table.keep_only and not form.stride:
        table.keep_only({form.numbers, form.symbols})
    for block in table.blocks:
        numbers, columns = _one_under_another(block, form.stride) if form.stride else block
        # An unquoted 1,234 or 1 234 spills into a column that the other rows do not have.
        for number, row in zip(numbers, zip(*columns)) if any(map(any, columns[needed:])) else ():
            if any(row[needed:]) and is_number(row[form.numbers + 1]):
                raise ValueError(
                    f"{table.unit} {number}: {sum(map(bool, row))} cells where {form.width} are "
                    "expected; quote a cell that has a separator in it, or give another --delimiter"
                )
        given, blank = dict(enumerate(columns)), [MISSING] * len(numbers)
        cells += map(str.strip, given.get(form.numbers, blank))
        symbols += () if form.symbols is None else given.get(form.symbols, blank)
        unused.update(i for i, column in given.items() if any(map(str.strip, column)))
        places.extend(numbers)
        check_limit(len(places), MAX_ROWS, "rows")
        advance(len(numbers))
    if unused := unused - {form.numbers, form.symbols}:
        headings = {i: f" ({heading[:40]})" for i, heading in enumerate(table.header) if heading}
        names = [f"{i + 1}{headings.get(i, '')}" for i in sorted(unused)]
        reading.notes.append(f"left out column {some_of(names)}")
    return symbols, cells, places


def _one_under_another(block: Block, stride: int) -> Block:
    rows, starts = zip(block[0], zip(*block[1])), range(0, len(block[1]), stride)
    parts = [(n, part) for n, row in rows for i in starts if any(part := row[i : i + stride])]
    return [number for number, _ in parts], transposed([part for _, part in parts])


def _undecorated(symbols: list[str], table: Table, notes: list[str]) -> list[str]:
    """Without punctuation that every symbol has, or the guard that `build` puts on its CSV."""
    if table.header == CSV_HEADER:
        return [symbol.removeprefix("'") for symbol in symbols]
    if len(table.delimiter or "") != 1 or len(symbols) < 2:
        return symbols
    if all(map(_POINTER.search, symbols)):
        bare = [_POINTER.sub("", symbol).rstrip(" ") for symbol in symbols]
        # Where all have the same one, it alone stands for the row of the space.
        is_same = table.delimiter == " " and len({symbol[-1] for symbol in symbols}) == 1
        if all(bare) or (is_same and bare.count("") == 1):
            symbols = [symbol or " " for symbol in bare]
    for quote in "'\"" if table.delimiter == " " else "'":
        symbols = unquoted(symbols, quote, table.has_quotes, notes)
    return symbols


def _sort(symbols: list[str], table: Table, where: Where) -> tuple[tuple[Any, ...], Array]:
    """The symbols, as integers if they all plainly are, and their order. They must be distinct."""
    are_whole = all(map(_WHOLE.fullmatch, symbols))
    labels = keys = tuple[Any, ...](map(int, symbols) if are_whole else symbols)
    if not are_whole and all(_DECIMAL.fullmatch(s.replace(",", ".")) for s in symbols):
        keys = tuple((Decimal(symbol.replace(",", ".")), symbol) for symbol in symbols)
    if (order := quick_order(keys)) is not None:
        return labels, order
    seen: dict[str, int] = {}
    for row, symbol in enumerate(symbols):
        if seen.setdefault(symbol, row) != row:
            raise ValueError(
                f"{where(row)}: the symbol {symbol[:40]!r} is already on {where(seen[symbol])}; "
                + "if quotes are part of the symbols, give --quotes plain; " * table.has_quotes
                + "if these are not the symbols, give --symbol-column"
            )
    return labels, np.array(sorted_order(keys))
