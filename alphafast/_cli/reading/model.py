"""What the stages of reading hand to each other."""

import re
from typing import Any, NamedTuple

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


class Role(NamedTuple):
    """What the numbers are, and the headings that announce them, the most telling first."""

    noun: str
    headings: tuple[re.Pattern[str], ...]

    def rank(self, heading: str) -> int | None:
        words = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", heading).casefold()
        if re.search(r"\bcum", words):
            return None
        return next((i for i, names in enumerate(self.headings) if names.search(words)), None)


WEIGHTS = Role(
    "weight",
    (
        re.compile(r"\b(weights?|counts?|freqs?|frequency|frequencies|occurrences|hits)\b"),
        re.compile(r"\b(probability|probabilities|probs?|percent|percentage|share)\b|^[pnw%]$"),
    ),
)
LENGTHS = Role("length", (re.compile(r"\b(lengths?|len|depths?|bits)\b"),))


class Grid(NamedTuple):
    """Cells of text. Rows may differ in length."""

    header: list[str] | None
    rows: list[list[str]]
    # Where each row is, for messages: places[i] follows the word `unit`.
    places: list[int]
    unit: str
    # As in DELIMITERS; "," too where the format itself fixes the decimal point.
    delimiter: str
    notes: list[str]

    def where(self, row: int) -> str:
        return f"{self.unit} {self.places[row]}"


class Column(NamedTuple):
    symbols: list[Any] | None
    values: Any
    # Choices that were likely but not certain, which the user is told of.
    notes: list[str]
