"""Exact numbers from text, with either decimal mark, thousands separators and percent signs."""

import contextlib
import math
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..._input.exact.numbers import MAX_DIGITS, Weights, over_one_denominator
from .model import Reading, some_of

# Names the line or item that holds a row.
Where = Callable[[int], str]

# Wide enough for any double. Exact sums grow with the exponents' range.
_MOST_EXPONENT = 400
_SPACERS = " '’_\u00a0\u202f\u2009"
_MARKS = (".", ","), (",", ".")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{other}{_SPACERS}]\d{{2,3}})*[{other}{_SPACERS}]\d{{3}}"
    digits = rf"(?:{grouped}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[-+−]?(?:(?:{digits})(?:[eE][-+]?\d+)?\s?%?|\d+/0*[1-9]\d*)")


_PATTERNS = {mark: _pattern(mark, other) for mark, other in _MARKS}
_TO_PLAIN = {mark: str.maketrans(f"−{mark}", "-.", f"{_SPACERS}{other}%") for mark, other in _MARKS}
_POWERS = [10**places for places in range(200)]
# Words after a number, unless they might change its size.
_SCALES = r"[kmbgte]\b|[mb]n\b|mio|hundred|thousand|\w+illion|dozen|lakh|crore|per"
_REMARK = re.compile(rf"(\d\S*) +(?!{_SCALES})([(#]? ?[^\W\d]\D*)", re.I)
_SETTLE = "give --decimal point or --decimal comma"


def is_number(cell: str) -> bool:
    return bool(_PATTERNS["."].fullmatch(cell[:999]) or _PATTERNS[","].fullmatch(cell[:999]))


def read_typed(text: str, reading: Reading) -> Weights:
    """Numbers typed on the command line, parted by commas or spaces."""
    cells = re.split(r" *, *| +", text.strip(" ,"))
    return parse_numbers(cells, None, False, reading, lambda i: f"item {i + 1}")


def parse_numbers(
    cells: list[Any], delimiter: str | None, has_locale: bool, reading: Reading, where: Where
) -> Weights:
    """One column, which has one decimal mark throughout. It uses up `cells`, to save memory."""
    if (are_whole := all(map(str.isdecimal, cells))) and max(map(len, cells)) < 19:
        return Weights(np.fromiter(map(int, cells), np.int64, len(cells)))
    stated = {"point": ".", "comma": ",", None: None}[reading.dialect.decimal]
    mark = stated or _find_mark(cells, delimiter if has_locale else None, reading.notes, where)
    percent = next((cell for cell in cells if cell.endswith("%")), None)
    kind: type = int if are_whole else Decimal
    belows, remarks = list[int](), list[str]()
    # Most cells are like 12, 0.5 or 1.5e-07, which a Decimal would take far longer to read.
    plain = re.compile(rf"(\d{{1,60}})(?:[{mark}](\d{{0,99}}))?(?:[eE]([-+]?\d\d?))?").fullmatch
    for row, cell in enumerate(cells):
        if not percent and (match := plain(cell)):
            whole, part, exponent = match.groups("")
            if (places := len(part) - int(exponent or 0)) >= 0:
                cells[row] = int(whole + part)
                belows.append(_POWERS[places])
                continue
        try:
            if (remark := _REMARK.fullmatch(cell)) and not is_number(cell):
                remarks.append(f"{remark[2][:40]!r} on {where(row)}")
                cell = remark[1]
            cells[row], below = _parse(cell, mark)
            if percent and cells[row] and not cell.endswith("%"):
                raise ValueError(f"has no % sign, but {percent!r} has")
        except ValueError as error:
            fault = f"{cell[:40]!r} {error}" if cell else "is missing"
            if cell in ("..", "...", "…", "·"):
                fault += "; if it stands for more rows, print the table in full"
            elif delimiter is not None and row and len(cells) - row < 9 and not is_number(cell):
                fault += "; if it is a footer, give --skip-last"
            raise ValueError(f"{where(row)}: the {reading.role.noun} {fault}") from None
        kind = Fraction if "/" in cell else kind
        belows.append(below)
    if remarks:
        reading.notes.append(f"left out the text after a number: {some_of(remarks)}")
    values, denominator = over_one_denominator(cells, belows)
    cells.clear()
    if (common := math.gcd(denominator, *values)) > 1:
        values //= common
    with contextlib.suppress(OverflowError):
        values = values.astype(np.int64)
    return Weights(values, kind, denominator // common)


def _find_mark(cells: list[str], delimiter: str | None, notes: list[str], where: Where) -> str:
    doubtful: dict[str, int] = {}
    for row, cell in enumerate(cells):
        if "." in cell or "," in cell:
            cell = cell.partition(" ")[0] if _REMARK.fullmatch(cell) else cell
            fitting = [m for m, pattern in _PATTERNS.items() if pattern.fullmatch(cell[:999])]
            if len(fitting) == 1:
                return fitting[0]
            if fitting:
                doubtful.setdefault("," if "," in cell else ".", row)
    # Every such cell reads both ways, like 1,234. Semicolons part the columns where the decimal
    # mark is a comma, and whole numbers beside it suggest thousands.
    has_whole = any(map(str.isdecimal, cells))
    is_point_likely = delimiter != ";" and (delimiter in (",", None) or not has_whole)
    if not doubtful or (list(doubtful) == ["."] and is_point_likely):
        return "."
    row, thousands = min(doubtful.values()), "." if delimiter == ";" else ","
    if list(doubtful) != [thousands] or not (has_whole or delimiter == ","):
        raise ValueError(f"{where(row)}: {cells[row]!r} may be a decimal or thousands; {_SETTLE}")
    notes.append(f"took {cells[row]!r} on {where(row)} for thousands; if not, give --decimal")
    return "," if thousands == "." else "."


def _parse(cell: str, mark: str) -> tuple[int, int]:
    if len(cell) > MAX_DIGITS:
        raise ValueError(f"has more than the limit of {MAX_DIGITS:,} digits")
    if not _PATTERNS[mark].fullmatch(cell):
        fault = f"does not have {mark!r} as its decimal mark, as the column does"
        raise ValueError(fault if is_number(cell) else "is not a number")
    top, _, bottom = cell.translate(_TO_PLAIN[mark]).partition("/")
    if abs(Decimal(top.lower().partition("e")[2] or 0)) > _MOST_EXPONENT:
        raise ValueError(f"has an exponent beyond {_MOST_EXPONENT}")
    above, below = Decimal(top).as_integer_ratio()
    if above < 0:
        raise ValueError("is negative")
    return above, below * (100 if cell.endswith("%") else int(Decimal(bottom or 1)))
