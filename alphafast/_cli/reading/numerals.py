"""Exact numbers from text, with either decimal mark, thousands separators and percent signs."""

import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from ..._support.types import Number

# Wide enough for any double. Exact sums grow with the exponents' range.
_MOST_EXPONENT = 400
_SPACERS = " '’_\u00a0\u202f\u2009"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{other}{_SPACERS}]\d{{2,3}})*[{other}{_SPACERS}]\d{{3}}"
    digits = rf"(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[-+−]?(?:(?:{digits})(?:[eE][-+]?\d+)?\s?%?|\d+/0*[1-9]\d*)")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_TO_PLAIN = {
    ".": str.maketrans("−", "-", _SPACERS + ",%"),
    ",": str.maketrans("−,", "-.", _SPACERS + ".%"),
}
_SETTLE = "give --decimal point or --decimal comma"


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell) for pattern in _PATTERNS.values())


def parse_numbers(
    cells: list[str], mark: str | None, delimiter: str, where: Callable[[int], str], noun: str
) -> list[Number]:
    """One column, which has one decimal mark throughout."""
    if all(map(str.isdecimal, cells)) and max(map(len, cells)) < 4000:
        return list(map(int, cells))
    for row, cell in enumerate(cells):
        if not is_number(cell):
            fault = f"{cell[:40]!r} is not a number" if cell else "is missing"
            raise ValueError(f"{where(row)}: the {noun} {fault}")
    mark = mark or _find_mark(cells, delimiter, where)
    percent = next((cell for cell in cells if cell.endswith("%")), None)
    numbers = []
    for row, cell in enumerate(cells):
        try:
            numbers.append(_parse(cell, mark))
            if percent and not cell.endswith("%") and numbers[-1]:
                raise ValueError(f"has no % sign, but {percent!r} has")
        except ValueError as error:
            raise ValueError(f"{where(row)}: the {noun} {cell[:40]!r} {error}") from None
    return numbers


def _find_mark(cells: list[str], delimiter: str, where: Callable[[int], str]) -> str:
    for cell in cells:
        fitting = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(cell)]
        if len(fitting) == 1:
            return fitting[0]
    # Every cell reads both ways, like 1,234. A point is taken as decimal unless the file looks
    # European, or whole numbers stand beside it.
    doubtful = ","
    if delimiter == ";" or (delimiter != "," and any(map(str.isdecimal, cells))):
        doubtful = ",."
    for row, cell in enumerate(cells):
        if any(mark in cell for mark in doubtful):
            raise ValueError(f"{where(row)}: {cell!r} may be a decimal or thousands; {_SETTLE}")
    return "."


def _parse(cell: str, mark: str) -> Number:
    if not _PATTERNS[mark].fullmatch(cell):
        raise ValueError(f"does not have {mark!r} as its decimal mark, as the column does")
    above, _, below = cell.translate(_TO_PLAIN[mark]).partition("/")
    exponent = above.lower().partition("e")[2]
    if exponent and abs(Decimal(exponent)) > _MOST_EXPONENT:
        raise ValueError(f"has an exponent beyond {_MOST_EXPONENT}")
    number = Decimal(above)
    if number < 0:
        raise ValueError("is negative")
    if below:
        return Fraction(number) / Fraction(Decimal(below))
    if cell.endswith("%"):
        _, digits, power = number.as_tuple()
        return Decimal((0, digits, int(power) - 2))
    return number
