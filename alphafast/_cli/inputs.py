"""Turns an argument, a file's name or a typed list, into weights or lengths."""

import os
import re
from argparse import Namespace

from .._input.exact.numbers import MAX_DIGITS, own_numbers
from .._input.order.symbols import Symbols
from .._input.weights import without_zeros
from .files import display_name, open_input, progress, say
from .reading import read_column
from .reading.decoding import count_characters
from .reading.model import LENGTHS, WEIGHTS, Column, Dialect, Reading, Role
from .reading.numerals import read_typed
from .sources import unpacked, weight_blocks

# What is taken for a list of numbers, unless a file has that name.
_TYPED = {
    WEIGHTS: re.compile(r"[.\d][-+./\deE%]*[, ][-+./\deE%, ]*"),
    LENGTHS: re.compile(r"[\d, ]+"),
}
# Printing a number takes quadratic time. This leaves room for exponents beside the most digits.
_MOST_BITS = 7 * MAX_DIGITS


def _dialect(options: Namespace) -> Dialect:
    return Dialect(*(getattr(options, field) for field in Dialect._fields))


def _read(source: str, dialect: Dialect, role: Role, count_text: bool = False) -> Column:
    reading = Reading(dialect, role, [])
    if not count_text and _TYPED[role].fullmatch(source) and not os.path.exists(source):
        return Column(None, read_typed(source, reading))
    with open_input(source) as file, progress("characters" if count_text else "rows") as advance:
        if count_text:
            column = count_characters(unpacked(file), reading, advance)
        else:
            column = read_column(b"".join(weight_blocks(file)), source, reading, advance)
        values, _, denominator = column.values
        if values.dtype.kind == "O" and max(values.max(), denominator).bit_length() > _MOST_BITS:
            raise ValueError(f"a {role.noun} has more than the limit of {MAX_DIGITS:,} digits")
    for note in reading.notes:
        say(f"{display_name(source)}: note: {note}")
    return column


def read_weights(options: Namespace, wanted: int | None = None) -> Column:
    """Zeros are not skipped if there are just as many weights as `wanted`."""
    column = _read(options.file, _dialect(options), WEIGHTS, options.text)
    if not options.skip_zeros:
        return column
    weights, symbols = without_zeros(column.values, column.symbols)
    return (
        column
        if len(weights.values) < len(column.values.values) == wanted
        else Column(symbols, weights)
    )


def read_lengths(options: Namespace) -> tuple[Symbols | None, list[int]]:
    dialect = Dialect(encoding=options.encoding, keep_order=options.keep_order)
    symbols, values = _read(
        options.lengths, dialect if options.file else _dialect(options), LENGTHS
    )
    lengths = own_numbers(values)
    for length in lengths:
        if not (0 if options.skip_zeros else 1) <= length < 2**31 or length % 1:
            problem = f"{length} is not a possible length" + " without --skip-zeros" * (length == 0)
            raise ValueError(f"{display_name(options.lengths)}: {problem}")
    return symbols, list(map(int, lengths))
