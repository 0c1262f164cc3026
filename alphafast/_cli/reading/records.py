"""Splits text into cells.

The csv module hides whether a cell was quoted, and quotes are what tell a symbol's own spaces from
padding. So it reads only the stretches that have no padding, which are most of a large file.
"""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from ..limits import check_limit
from .model import Block, transposed
from .numerals import is_number

LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
# "#" alone may be a symbol, so a comment needs words after it.
_COMMENT = re.compile(r"#+ *$|#+ +[^\d\s,;|.+-]")
_RULE_CHARACTERS = re.compile(r"[-\s|+:=\u2500-\u257f]*")
_STROKE = re.compile(r"---|===|[\u2500-\u257f]{3}|[╷╵]|-[ :]*[|+][ :]*-|^\|[ :]*-+[ :]*\|$")
# Each repeat takes memory.
_QUOTED = r'"([^"]*(?:""[^"]*){0,4000000})"'
_WORD = re.compile(rf"{_QUOTED}(?![^ \t])|'([^']+)'(?![^ \t])|([^ \t]+)")
_PADDING = " \t\u00a0"
_BLOCK = 1 << 16
# A line is cut at each likely delimiter in turn.
MAX_LINE_CELLS = 1 << 22

# Delimiters that are no single character. PAIRS is for lines such as A:3, B:1, and TUPLE for (A,3).
WIDE_GAP, UNIQ, PAIRS, TUPLE, BOX = "wide gap", "uniq", "pairs", "tuple", "box"
BOX_SIDE = re.compile("[│┃┆┇┊┋╎╏║]")
_COUNTED = re.compile(r"( *\d+)(?: (.*))?")
_PAIR = re.compile(
    r"""('[^']*'|"[^"]*"|[^\s:=,;{][^:=,;]*?) ?[:=] ?([^\s:=,;})]+)(?:[,;] *| +|$)"""
)


class Record(NamedTuple):
    number: int  # of its first line
    line: str
    cells: list[str]  # none for a comment
    start: int

    def fault(self, words: str) -> ValueError:
        return ValueError(f"line {self.number}: {self.line.strip()[:40]!r} {words}")


def records(
    text: str, delimiter: str, quoting: bool, at: int = 0, number: int = 1
) -> Iterator[Record]:
    """From line `number`, which starts `at`. Leaves out blank rows and rules."""
    # Spreadsheets write up to a million empty rows, so those are passed in one step.
    fillers, in_table = _PADDING + delimiter * (len(delimiter) == 1), at > 0
    while at < len(text) and (match := LINE.match(text, at)):
        line, start, at = match[1], at, match.end()
        if len(line) > MAX_LINE_CELLS:
            count = max(line.count(delimiter or "\n") + 1, line.count('"') // 2)
            check_limit(count, MAX_LINE_CELLS, "cells in a line", f"line {number}: more")
        if not line.strip(fillers):
            blanks = re.compile(rf"[{re.escape(fillers)}\r\n]*[\r\n]").match(text, start)
            at = blanks.end() if blanks else at
        elif line.startswith("#") and _is_comment(line, delimiter, in_table):
            yield Record(number, line, [], start)
        elif line[-1].isdigit() or not (_RULE_CHARACTERS.fullmatch(line) and _STROKE.search(line)):
            if quoting and '"' in line and len(delimiter) <= 1 and delimiter != " ":
                cells, at = _quoted_cells(text, start, delimiter)
            else:
                cells = _cut(line, delimiter, quoting)
            # `uniq -c` counts empty lines too.
            while cells and not cells[-1] and delimiter != UNIQ:
                cells.pop()
            if "".join(cells).strip(_PADDING):
                in_table = True
                yield Record(number, line, cells, start)
        number += 1 if at == match.end() else count_line_ends(text[start:at])


def count_line_ends(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _cut(line: str, delimiter: str, quoting: bool) -> list[str]:
    if delimiter == " " and quoting:
        return [a.replace('""', '"') or b or c for a, b, c in _WORD.findall(line)]
    if delimiter in (" ", WIDE_GAP):
        return re.split("[ \t]+" if delimiter == " " else "  +", line.strip(" \t"))
    if delimiter == UNIQ and (counted := _COUNTED.fullmatch(line)):
        return [counted[1].lstrip(), counted[2] or ""]
    if delimiter == BOX:
        return list(map(_trim, BOX_SIDE.split(line.rstrip(_PADDING))))
    cells = pairs_in(line) if delimiter == PAIRS else tuple_in(line) if delimiter == TUPLE else []
    return cells or list(map(_trim, line.split(delimiter) if len(delimiter) == 1 else [line]))


def tuple_in(line: str) -> list[str]:
    line = line.strip(_PADDING)
    first, comma, last = line[1:-1].rpartition(",")
    return [first, last.removeprefix(" ")] if comma and line[0] + line[-1] in ("()", "[]") else []


def pairs_in(line: str) -> list[str]:
    """The keys and values, unless the line has anything else. Each pair is matched once."""
    line, cells, position = line.strip(" ").removeprefix("{").removesuffix("}"), [], 0
    while pair := _PAIR.match(line, position):
        cells += [pair[1][1:-1] if pair[1][0] in "'\"" else pair[1], pair[2]]
        position = pair.end()
    return cells if position == len(line) else []


def _is_comment(line: str, delimiter: str, in_table: bool) -> bool:
    cells = line.split(delimiter) if in_table and delimiter.strip(" ") else []
    return bool(_COMMENT.match(line)) and not any(is_number(cell.strip()) for cell in cells)


def _trim(cell: str) -> str:
    """A cell of nothing but blanks is the symbol that it starts with."""
    return cell.strip(_PADDING) or cell[:1]


def _quoted_cells(text: str, at: int, delimiter: str) -> tuple[list[str], int]:
    """With where the next row starts."""
    cells, stop = [], re.escape(delimiter) + r"\r\n"
    cell = re.compile(rf"(?: *{_QUOTED} *(?![^{stop}])|([^{stop}]*))(\r\n|[{stop}]?)")
    for match in cell.finditer(text, at):
        cells.append(_trim(match[2]) if match[1] is None else match[1].replace('""', '"'))
        if not delimiter or match[3] != delimiter:
            break
    return cells, match.end()


def stretches(
    text: str, delimiter: str, quoting: bool, first: Record, may_be_plain: bool
) -> Iterator[Block | list[Record]]:
    """All that follows `first`: plain stretches as blocks, others as records."""
    at, number = first.start, first.number
    while at < len(text):
        end = next(LINE.finditer(text, at + _BLOCK)).end()
        if may_be_plain and (columns := _plain_columns(text[at:end], delimiter, quoting)):
            yield range(number, number + len(columns[0])), columns
            at, number = end, number + len(columns[0])
            continue
        found, rest, at = [], records(text, delimiter, quoting, at, number), len(text)
        for record in rest:
            if record.start >= end:
                at, number = record.start, record.number
                break
            found.append(record)
        yield found


def _plain_columns(block: str, delimiter: str, quoting: bool) -> Sequence[Sequence[str]] | None:
    """None unless each line is a row whose cells need no trimming."""
    if len(delimiter) > 1 or delimiter == " " or len(block) > MAX_LINE_CELLS:
        return None
    delimiter = delimiter or "\x1f"
    block = (block if '"' in block else block.replace("\r\n", "\n")).removesuffix("\n")
    lines, pads = f"\n{block}\n", _PADDING.replace(delimiter, "")
    signs = ["#\n", "#\r", "---", "===", "-|", "-:", "-+", ' "', "\x1f"]
    signs += [pad + edge for pad in pads for edge in f"\n\r{delimiter}"]
    # One character is found far sooner than two.
    if any(s in lines or s[::-1] in lines for s in signs if s[0] in block and s[-1] in lines):
        return None
    if '"' in block or "\r" in block:
        file, quote = io.StringIO(block + "\n", ""), '"' if quoting else None
        reader = csv.reader(file, delimiter=delimiter, strict=True, quotechar=quote)
        try:
            rows = list(reader)
        except csv.Error:
            return None
        return transposed(rows) if reader.line_num == len(rows) and all(map(any, rows)) else None
    counts = set(map(str.count, block.split("\n"), repeat(delimiter)))
    width = max(counts) + 1
    if len(counts) > 1 or f"\n{delimiter * (width - 1)}\n" in lines:
        return None
    cells = block.replace("\n", delimiter).split(delimiter)
    return [cells[column::width] for column in range(width)]
