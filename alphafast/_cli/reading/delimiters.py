"""Finds out what separates a text file's columns."""

import re
from itertools import islice

from .model import Dialect
from .numerals import is_number
from .records import Record, records

_SAMPLE_ROWS = 200
# In order of preference. The empty one stands for a single column.
_CANDIDATES = ["\t", ";", "|", ",", " ", "", ":", "="]
_NAMES = {",": "comma", " ": "space"}


def find_delimiter(text: str, dialect: Dialect, notes: list[str]) -> str:
    """The one that gives the most rows with a number in them."""
    if stated := re.match(r'"?sep=(.)"?\r?$', text[:9].partition("\n")[0]):
        return stated[1]
    skip = dialect.skip or 0
    samples = {d: list(islice(records(text, d, skip), _SAMPLE_ROWS)) for d in _CANDIDATES}
    numeric = {
        d: [row for row in rows if (len(row[2]) > 1 or not d) and any(map(is_number, row[2]))]
        for d, rows in samples.items()
    }
    best = max(numeric, key=lambda d: len(numeric[d]))
    if not numeric[best]:
        # One column, with a separator after each number.
        return next((d for d, rows in samples.items() if any(is_number(r[2][0]) for r in rows)), "")
    if best not in _NAMES:
        return best

    # Commas and spaces may instead be inside numbers.
    rows = numeric[best]
    number, line, cells = rows[0]
    above = [row for row in samples[best] if row[0] < number]
    if above and len(above[-1][2]) == len(cells):
        return best

    def doubt(other: str) -> ValueError:
        return ValueError(
            f"line {number}: the {_NAMES[best]} in {line.strip()[:40]!r} may be part of a number; "
            f"give --delimiter {_NAMES[best]} or --delimiter {other}"
        )

    if best == "," and len(numeric[" "]) == len(rows) and all(map(_has_comma_number, numeric[" "])):
        if dialect.decimal != "comma":
            raise doubt("space")
        return " "
    if len(numeric[""]) < len(rows):
        return best
    firsts, seconds = zip(*(row[2][:2] for row in rows))
    if (
        len(set(firsts)) < len(firsts)
        or "%" in seconds
        or (best, dialect.decimal) == (",", "comma")
    ):
        return ""
    under_one_heading = above and above[-1][0] + 1 == number
    if under_one_heading or not _look_like_pairs(firsts, seconds):
        raise doubt("none")
    notes.append(f"took {_NAMES[best]}s to separate columns; if not, give --delimiter none")
    return best


def _has_comma_number(record: Record) -> bool:
    return any("," in cell[1:-1] and is_number(cell) for cell in record[2])


def _look_like_pairs(firsts: tuple[str, ...], seconds: tuple[str, ...]) -> bool:
    whole = all(cell.lstrip("-").isdecimal() for cell in firsts)
    if not whole or any(re.match(r"0\d", cell) for cell in seconds):
        return False
    counting = len(firsts) > 1 and set(firsts) <= set(map(str, range(len(firsts) + 1)))
    return counting or (all(map(str.isdecimal, seconds)) and set(map(len, seconds)) != {3})
