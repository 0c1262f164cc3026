"""Finds out what separates a text file's columns."""

import re
from itertools import islice

from .model import DELIMITERS
from .numerals import is_number
from .records import Record, records

_SAMPLE_ROWS = 200
_SETTLE = "give --delimiter comma, or --delimiter {} with --decimal point or comma"


def find_delimiter(text: str, skip: int, notes: list[str]) -> str:
    """The one that gives the most rows with a number in them; the rarer one on ties."""
    if stated := re.match(r'"?sep=(.)"?\r?$', text[:9].partition("\n")[0]):
        return stated[1]
    samples = {d: list(islice(records(text, d, skip), _SAMPLE_ROWS)) for d in DELIMITERS.values()}
    numeric = {
        d: [row for row in rows if (len(row[2]) > 1 or not d) and any(map(is_number, row[2]))]
        for d, rows in samples.items()
    }
    best = max(numeric, key=lambda d: len(numeric[d]))
    if not numeric[best]:
        # One column, with a separator after each number.
        return next((d for d, rows in samples.items() if any(is_number(r[2][0]) for r in rows)), "")
    if best != ",":
        return best

    # The commas may instead be inside numbers.
    above = [row for row in samples[","] if row[0] < numeric[","][0][0]]
    if above and len(above[-1][2]) == len(numeric[","][0][2]):
        return ","
    number, line, _ = numeric[","][0]
    doubt = f"line {number}: the comma in {line.strip()[:40]!r} may be part of a number; "
    if len(numeric[" "]) == len(numeric[","]) and all(map(_has_comma_number, numeric[" "])):
        raise ValueError(doubt + _SETTLE.format("space"))
    if len(numeric[""]) == len(numeric[","]):
        firsts, seconds = zip(*(cells[:2] for _, _, cells in numeric[","]))
        if len(set(firsts)) < len(firsts):
            return ""
        under_one_heading = above and above[-1][0] + 1 == number
        if (
            under_one_heading
            or all(len(s) == 3 for s in seconds)
            or any(re.match(r"0\d", s) for s in seconds)
        ):
            raise ValueError(doubt + _SETTLE.format("none"))
        notes.append("took commas to separate columns; for decimal commas, give --delimiter none")
    return ","


def _has_comma_number(record: Record) -> bool:
    return any("," in cell[1:-1] and is_number(cell) for cell in record[2])
