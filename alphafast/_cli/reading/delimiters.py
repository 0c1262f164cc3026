"""Finds out what separates a text file's columns."""

import re
from collections.abc import Callable

from .model import Reading
from .numerals import is_number
from .records import BOX, BOX_SIDE, PAIRS, TUPLE, UNIQ, WIDE_GAP, Record, pairs_in, tuple_in

# In order of preference. The empty one stands for a single column.
_CANDIDATES = ["\t", ";", "|", BOX, ",", " ", "", ":", "="]
_NAMES = {",": "comma", " ": "space"}
# Starts and ends as A:3, B:1 does.
_NEARLY_PAIRED = re.compile(r" *[^\d\s:=,;][^:=,;]*[:=] ?\d[^:=,;]*[,;].*[:=] ?([\d.,]+)\}? *")


def find_delimiter(text: str, sample: Callable[[str], list[Record]], reading: Reading) -> str:
    """The one that gives the most rows with a number in them."""
    dialect, _, notes = reading
    # Whoever skips a box's top and numbers its columns counts its sides among them.
    has_box = BOX_SIDE.search(text) and not (dialect.skip and dialect.numbers_a_column())
    may_win = {d: has_box if d == BOX else d == " " or d in text for d in _CANDIDATES}
    samples = {d: sample(d) if may_win[d] else [] for d in _CANDIDATES}
    lines = [row.line for row in samples[" "]]
    if lines and lines[0].lstrip(" ")[0].isdecimal() and _is_from_uniq(sample(UNIQ), notes):
        return UNIQ
    tuples = list(map(tuple_in, lines))
    # A comma in each first part rather means that the tuples have more fields.
    if all(pair and is_number(pair[1]) for pair in tuples) and any("," not in t[0] for t in tuples):
        return TUPLE
    pairs = sample(PAIRS) if lines and all(map(pairs_in, lines)) else []
    values = (cell for row in pairs for cell in row.cells[1::2])
    if any(len(row.cells) > 2 for row in pairs) and all(map(is_number, values)):
        return PAIRS
    nearly = list(map(_NEARLY_PAIRED.fullmatch, lines))
    # A last comma in each of several lines rather parts a column of weights.
    if all(nearly) and (len(lines) == 1 or any(match and "," not in match[1] for match in nearly)):
        advice = "with no comma in it; if these are not pairs, give --delimiter"
        raise samples[" "][0].fault(f"has pairs, and each pair needs one number, {advice}")
    numeric = {
        d: [row for row in rows if (len(row.cells) > 1 or not d) and any(map(is_number, row.cells))]
        for d, rows in samples.items()
    }
    # A lone side, as in "│ 5", is a symbol. Spaces part a box's rows too, and its title besides.
    numeric[BOX] = [row for row in numeric[BOX] if len(row.line.split()) > 2]
    best = max(numeric, key=lambda d: len(numeric[d]))
    best = BOX if best == " " and 2 * len(numeric[BOX]) > len(numeric[" "]) else best
    if not (rows := numeric[best]):
        # One column, with a separator after each number.
        return next((d for d in samples if any(is_number(row.cells[0]) for row in samples[d])), "")
    if best not in _NAMES or rows[0].cells == ["", "0"]:
        return best
    if best == " " and numeric["\t"] and all("\t" in row.line.strip() for row in rows):
        return "\t"
    if best == " " and len({len(row.cells) for row in rows}) > 1:
        # Aligned columns, some of whose cells hold a space.
        widths = {len(row.cells) for row in sample(WIDE_GAP) if row.number >= rows[0].number}
        if len(widths) == 1 and min(widths) > 2:
            return WIDE_GAP

    # Commas and spaces may instead be inside numbers.
    first, name = rows[0], _NAMES[best]
    above = [row for row in samples[best] if row.number < first.number]
    if above and len(above[-1].cells) == len(first.cells):
        return best
    doubt = f"has a {name} that may be part of a number; give --delimiter {name} or --delimiter"
    commas = (any("," in c[1:-1] and is_number(c) for c in row.cells) for row in numeric[" "])
    if best == "," and len(numeric[" "]) == len(rows) and all(commas):
        if dialect.decimal != "comma":
            raise first.fault(f"{doubt} space")
        return " "
    if len(numeric[""]) < len(rows):
        return best
    firsts, seconds = zip(*(row.cells[:2] for row in rows))
    if len(set(firsts)) < len(firsts) or "%" in seconds or name == dialect.decimal:
        return ""
    if (above and above[-1].number + 1 == first.number) or not _look_like_pairs(firsts, seconds):
        raise first.fault(f"{doubt} none")
    notes.append(f"took {name}s to separate columns; if not, give --delimiter none")
    return best


def _is_from_uniq(rows: list[Record], notes: list[str]) -> bool:
    """`uniq -c` pads each count to 7 places (4 on BSD). The rest of the line is the symbol."""
    widths = [row.line.index(row.cells[0]) + len(row.cells[0]) for row in rows]
    padded = {width for width, row in zip(widths, rows) if row.line[0] == " "}
    symbols = [row.cells[1] for row in rows if len(row.cells) == 2]
    if len(symbols) < len(rows) or padded not in ({4}, {7}) or not any(symbols):
        return False
    are_numbers = all(is_number(symbol.strip()) for symbol in symbols)
    aligned = sum(symbol[:1] == " " and is_number(symbol.strip()) for symbol in symbols)
    if min(widths) < min(padded) or aligned > (0 if are_numbers else len(symbols) / 2):
        return False  # right-aligned columns of numbers
    if are_numbers:
        notes.append("read the counts first, as uniq -c has them; if not, give --delimiter space")
    return True


def _look_like_pairs(firsts: tuple[str, ...], seconds: tuple[str, ...]) -> bool:
    whole = all(cell.lstrip("-").isdecimal() for cell in firsts)
    if not whole or any(re.match(r"0\d", cell) for cell in seconds):
        return False
    counting = len(firsts) > 1 and set(firsts) <= set(map(str, range(len(firsts) + 1)))
    return counting or (all(map(str.isdecimal, seconds)) and set(map(len, seconds)) != {3})
