"""Splits text into cells.

The csv module hides whether a cell was quoted, and quotes are what tell a symbol's own spaces from
padding. So it reads only the stretches that have no padding, which are most of a large file.
"""

import contextlib
import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice, repeat
from typing import NamedTuple

from ..limits import check_limit
from .model import Block, transposed
from .numerals import is_number

LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_LINE_END = re.compile(r"\r\n|\r|\n")
# "#" alone may be a symbol, so a comment needs words after it.
_COMMENT = re.compile(r"#+ *$|#+ +[^\d\s,;|.+-]")
_RULE = re.compile(r"(?=.*(?:---|===|-[ :]*[|+][ :]*-|^\|[ :]*-+[ :]*\|$))[-\s|+:=]*")
# Each repeat takes memory.
_QUOTED = r'"([^"]*(?:""[^"]*){0,4000000})"'
_WORD = re.compile(rf"{_QUOTED}(?![^ \t])|'([^']+)'(?![^ \t])|([^ \t]+)")
_PADDING = " \t\u00a0"
_BLOCK = 1 << 16
# A line is cut at each likely delimiter in turn.
MAX_LINE_CELLS = 1 << 22

# Delimiters that are no single character. PAIRS is for lines such as A:3, B:1, and TUPLE for (A,3).
WIDE_GAP, UNIQ, PAIRS, TUPLE = "wide gap", "uniq", "pairs", "tuple"
TUPLED = re.compile(r"\((.*), ?([^,]+)\)|\[(.*), ?([^,]+)\]")
COUNTED = re.compile(r"( *\d+)(?: (.*))?")
_PAIR = re.compile(
    r"""('[^']*'|"[^"]*"|[^\s:=,;{][^:=,;]*?) ?[:=] ?([^\s:=,;})]+)(?:[,;] *| +|$)"""
)


class Record(NamedTuple):
    number: int  # of its first line
    line: str
    cells: list[str]  # none for a comment
    start: int


def records(
    text: str,
    delimiter: str,
    quotes: bool,
    position: int = 0,
    number: int = 1,
    last: float = math.inf,
) -> Iterator[Record]:
    """Up to line `last`. Leaves out blank rows, rules, and empty cells at the end of a row.

    `quotes` tells whether those may enclose a cell.
    """
    stop = re.escape(delimiter)
    cell = re.compile(rf"(?: *{_QUOTED} *(?![^{stop}\r\n])|([^{stop}\r\n]*))([{stop}\r\n]?)")
    # Spreadsheets write up to a million empty rows, so those are passed in one step.
    fillers = _PADDING + delimiter * (len(delimiter) == 1)
    blanks, in_table = re.compile(rf"[{re.escape(fillers)}\r\n]*"), position > 0
    while position < len(text) and number <= last and (match := LINE.match(text, position)):
        line, start, position, spanned = match[1], position, match.end(), 1
        if len(line) > MAX_LINE_CELLS:
            count = _count_cells(line, delimiter)
            check_limit(count, MAX_LINE_CELLS, "cells in a line", f"line {number}: more")
        if not line.strip(fillers) and (run := blanks.match(text, start)):
            ends = (text.rfind(end, start, run.end()) + 1 for end in "\r\n")
            position = max(position, *ends)
            spanned = _count_line_ends(text[start:position])
        elif line.startswith("#") and _is_comment(line, delimiter, in_table):
            yield Record(number, line, [], start)
        elif line[-1:].isdigit() or not _RULE.fullmatch(line):
            if quotes and '"' in line and len(delimiter) <= 1 and delimiter != " ":
                cells, position = _quoted_cells(cell, text, start, delimiter)
                spanned = _count_line_ends(text[start:position])
            else:
                cells = _cut(line, delimiter, quotes)
            while cells and not cells[-1]:
                cells.pop()
            if "".join(cells).strip(_PADDING):
                in_table = True
                yield Record(number, line, cells, start)
        number += spanned


def without_last(text: str, lines: int | None) -> str:
    if not lines:
        return text
    text = text.rstrip("\r\n")
    cut = next(islice(re.finditer(r"\n\r|\n|\r", text[::-1]), lines - 1, None), None)
    return text[: -cut.end()] if cut else ""


def _count_line_ends(text: str) -> int:
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _count_cells(line: str, delimiter: str) -> int:
    """Or more."""
    marks = {" ": " \t", WIDE_GAP: " ", PAIRS: ":="}.get(
        delimiter, delimiter * (len(delimiter) == 1)
    )
    return max(sum(map(line.count, marks)) + 1, line.count('"') // 2)


def _cut(line: str, delimiter: str, quotes: bool) -> list[str]:
    if delimiter == TUPLE and (pair := TUPLED.fullmatch(line.strip(_PADDING))):
        return [cell for cell in pair.groups() if cell is not None]
    if delimiter == " " and not quotes:
        return re.findall("[^ \t]+", line)
    if delimiter == " ":
        return [a.replace('""', '"') or b or c for a, b, c in _WORD.findall(line)]
    if delimiter == WIDE_GAP:
        return re.split("  +", line.strip(_PADDING))
    if delimiter == UNIQ and (counted := COUNTED.fullmatch(line)):
        return [counted[1].lstrip(), counted[2] or ""]
    if delimiter == PAIRS and (cells := pairs_in(line)):
        return cells
    return list(map(_trim, line.split(delimiter) if len(delimiter) == 1 else [line]))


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


def _quoted_cells(
    cell: re.Pattern[str], text: str, position: int, delimiter: str
) -> tuple[list[str], int]:
    cells = []
    while match := cell.match(text, position):
        quoted, bare, ending = match.groups()
        cells.append(_trim(bare) if quoted is None else quoted.replace('""', '"'))
        position = match.end()
        if not delimiter or ending != delimiter:
            position += ending == "\r" and text.startswith("\n", position)
            break
    return cells, position


def stretches(
    text: str, delimiter: str, quotes: bool, first: Record
) -> Iterator[Block | list[Record]]:
    """All that follows `first`: plain stretches as blocks, others as records."""
    position, number = first.start, first.number
    while position < len(text):
        line_end = _LINE_END.search(text, position + _BLOCK)
        end = line_end.end() if line_end else len(text)
        if columns := _plain_columns(text[position:end], delimiter, quotes):
            yield range(number, number + len(columns[0])), columns
            position, number = end, number + len(columns[0])
            continue
        found, rest, position = [], records(text, delimiter, quotes, position, number), len(text)
        for record in rest:
            if record.start >= end:
                position, number = record.start, record.number
                break
            found.append(record)
        yield found


def _plain_columns(block: str, delimiter: str, quotes: bool) -> Sequence[Sequence[str]] | None:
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
        with contextlib.suppress(csv.Error):
            reader = csv.reader(
                io.StringIO(block + "\n", ""),
                delimiter=delimiter,
                strict=True,
                quotechar='"' if quotes else None,
            )
            rows = list(reader)
            return (
                transposed(rows) if reader.line_num == len(rows) and all(map(any, rows)) else None
            )
        return None
    counts = set(map(str.count, block.split("\n"), repeat(delimiter)))
    width = max(counts) + 1
    if len(counts) > 1 or f"\n{delimiter * (width - 1)}\n" in lines:
        return None
    cells = block.replace("\n", delimiter).split(delimiter)
    return [cells[column::width] for column in range(width)]
