"""Exact numbers from text, with either decimal mark, thousands separators and percent signs."""

import contextlib
import math
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from operator import methodcaller
from typing import Any

import numpy as np

from ..._input.exact.numbers import MAX_DIGITS, Weights, over_one_denominator
from .model import Reading, some_of

# Names the line or item that holds a row.
Where = Callable[[int], str]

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
_POWERS = np.array([10**places for places in range(200)], object)
_BLOCK = 1 << 12
# Words after a number, unless they might change its size.
_SCALES = r"[kmbgte]\b|[mb]n\b|mio|hundred|thousand|\w+illion|dozen|lakh|crore|per"
_REMARK = re.compile(rf"(\d\S*) +(?!{_SCALES})([(#]? ?[^\W\d]\D*)", re.I)
_SETTLE = "give --decimal point or --decimal comma"


def is_number(cell: str) -> bool:
    return any(pattern.fullmatch(cell[:999]) for pattern in _PATTERNS.values())


def read_typed(text: str, reading: Reading) -> Weights:
    """Numbers typed on the command line, parted by commas or spaces."""
    cells = re.split(r" *, *| +", text.strip(" ,"))
    return parse_numbers(cells, None, False, reading, lambda i: f"item {i + 1}")


def parse_numbers(
    cells: list[Any], delimiter: str | None, has_locale: bool, reading: Reading, where: Where
) -> Weights:
    """One column, which has one decimal mark throughout. It uses up `cells`, to save memory."""
    if all(map(str.isdecimal, cells)) and max(map(len, cells)) < 19:
        return Weights(np.fromiter(map(int, cells), np.int64, len(cells)))
    stated = {"point": ".", "comma": ",", None: None}[reading.dialect.decimal]
    mark = stated or _find_mark(cells, delimiter if has_locale else None, reading.notes, where)
    percent = next(filter(methodcaller("endswith", "%"), cells), None)
    kind: type = int if all(map(str.isdecimal, cells)) else Decimal
    belows, remarks = list[int](), list[str]()
    for start in range(0, len(cells), _BLOCK):
        rows = slice(start, start + _BLOCK)
        if not percent and (plain := _parse_plain(cells[rows], mark)):
            cells[rows], belows[rows] = plain
            continue
        for row, cell in enumerate(cells[rows], start):
            try:
                if (remark := _REMARK.fullmatch(cell)) and not is_number(cell):
                    remarks.append(f"{remark[2][:40]!r} on {where(row)}")
                    cell = remark[1]
                cells[row], below = _parse(cell, mark)
                if percent and cells[row] and not cell.endswith("%"):
                    raise ValueError(f"has no % sign, but {percent!r} has")
            except ValueError as error:
                fault = f"{cell[:40]!r} {error}" if cell else "is missing"
                if delimiter is not None and row and len(cells) - row < 9 and not is_number(cell):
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


def _parse_plain(cells: list[str], mark: str) -> tuple[list[int], list[int]] | None:
    """Numerators and denominators in bulk, if all are written like 12, 0.5 or 1.5e-07."""
    text = "\n".join([*cells, ""]).lower()
    if not re.fullmatch(rf"(?:\d{{1,60}}(?:[{mark}]\d{{0,99}})?(?:e[-+]?\d\d?)?\n)*", text, re.A):
        return None
    data = np.frombuffer(text.encode(), np.uint8)
    ends, marks, powers = (np.flatnonzero(data == ord(sign)) for sign in f"\n{mark}e")
    if len(ends) != len(cells):
        return None
    marked, raised = np.searchsorted(ends, marks), np.searchsorted(ends, powers)
    ends[raised], places = powers, np.zeros(len(cells), np.intp)
    places[marked] = ends[marked] - marks - 1
    parts = text.replace(mark, "").replace("e", "\n").split()
    is_exponent = np.zeros(len(parts), bool)
    is_exponent[raised + np.arange(1, len(raised) + 1)] = True
    numbers = np.fromiter(map(int, parts), object, len(parts))
    places[raised] -= numbers[is_exponent].astype(np.intp)
    aboves = numbers[~is_exponent]
    aboves[places < 0] *= _POWERS[-places[places < 0]]
    return aboves.tolist(), _POWERS[places.clip(0)].tolist()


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
    if not doubtful or (
        list(doubtful) == ["."] and delimiter != ";" and (delimiter in (",", None) or not has_whole)
    ):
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
    exponent = top.lower().partition("e")[2]
    if exponent and abs(Decimal(exponent)) > _MOST_EXPONENT:
        raise ValueError(f"has an exponent beyond {_MOST_EXPONENT}")
    above, below = Decimal(top).as_integer_ratio()
    if above < 0:
        raise ValueError("is negative")
    return above, below * (100 if cell.endswith("%") else int(Decimal(bottom or 1)))
