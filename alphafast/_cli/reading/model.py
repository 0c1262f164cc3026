"""What the stages of reading hand to each other."""

import re
from collections.abc import Callable, Iterable, Sequence, Sized
from itertools import zip_longest
from typing import NamedTuple

from ..._input.exact.numbers import Weights
from ..._input.order.symbols import Symbols
from ..._support.types import Array
from ..limits import check_limit

SAMPLE_ROWS = 200
# Short rows are padded, so one long row could make a small file huge.
_MOST_PADDING = 1 << 24
DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " ", "none": ""}
SYMBOL_HEADING = re.compile(r"(symbol|char|character|letter|key|word|token|byte)s?", re.I)
# Of the CSV that `build` writes.
CSV_HEADER = ["symbol", "weight", "length", "codeword"]


class Dialect(NamedTuple):
    """The user's options. None means: find out."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    skip: int | None = None
    symbol_column: str | None = None
    weight_column: str | None = None
    keep_order: bool = False
    skip_last: int | None = None
    quotes: str | None = None

    def numbers_a_column(self) -> bool:
        return any((name or "").isdecimal() for name in (self.symbol_column, self.weight_column))


class Role(NamedTuple):
    """What the numbers are, and the headings that announce them, the most telling first."""

    noun: str
    headings: tuple[re.Pattern[str], ...]

    def rank(self, heading: str) -> int | None:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).casefold()
        if re.search(r"\bcum", words):
            return None
        return next((i for i, names in enumerate(self.headings) if names.search(words)), None)

    def is_in(self, headings: Iterable[str]) -> bool:
        return any(self.rank(heading) is not None for heading in headings)


WEIGHTS = Role(
    "weight",
    (
        re.compile(r"\b(weights?|counts?|freqs?|frequency|frequencies|occurrences|hits)\b"),
        re.compile(r"\b(probability|probabilities|probs?|percent|percentage|share)\b|^[pnw%]$"),
    ),
)
LENGTHS = Role("length", (re.compile(r"\b(lengths?|len|depths?|bits)\b"),))


class Reading(NamedTuple):
    dialect: Dialect
    role: Role
    # What was guessed or left out, which the user is told of.
    notes: list[str]


def some_of(items: Sequence[object]) -> str:
    more = f" and {len(items) - 4:,} more" if len(items) > 4 else ""
    return ", ".join(map(str, items[:4])) + more


Advance = Callable[[int], None]  # is told of each amount that has been read
# The number of each row's line or item, and the rows' cells by column.
Block = tuple[Sequence[int], Sequence[Sequence[str]]]


class _Missing(str):
    """A null. It reads as an empty cell, but is not the symbol ""."""


MISSING = _Missing()


def check_padding(rows: Sequence[Sized], width: int) -> None:
    if len(rows) * width > _MOST_PADDING:
        real = sum(map(len, rows))
        check_limit(len(rows) * width - 2 * real, _MOST_PADDING, "cells to pad the short rows")


def transposed(rows: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    check_padding(rows, max(map(len, rows), default=0))
    return list(zip_longest(*rows, fillvalue=MISSING))


class Table(NamedTuple):
    """Cells of text. Rows may differ in length."""

    header: list[str]  # may be empty
    sample: list[list[str]]
    blocks: Iterable[Block]  # all the rows, some at a time
    unit: str = "item"
    delimiter: str | None = None  # where cells were cut from text, and may carry its punctuation
    has_locale: bool = False  # whether the decimal mark is in doubt
    has_quotes: bool = False  # that were taken to enclose cells
    # The columns of pandas' index, and whether it has a name.
    labels: Sequence[int] = ()
    are_labels_named: bool = False
    # For a column that is to be the symbols: each row's rank, where its text would sort otherwise.
    ranks_in: Callable[[int], Array | None] | None = None
    # To be told which columns are used, if it can then leave the others unread.
    keep_only: Callable[[set[int | None]], None] | None = None


class Column(NamedTuple):
    symbols: Symbols | None
    values: Weights
