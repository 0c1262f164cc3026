"""Splits text into cells.

Not the csv module: that hides whether a cell was quoted, and quotes are what tell a symbol's own
spaces from padding.
"""

import re
from collections.abc import Iterator

from .numerals import is_number

_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|\Z)")
_LINE_END = re.compile(r"\r\n|\r|\n")
# "#" alone may be a symbol, so a comment needs words after it.
_COMMENT = re.compile(r"#+ *$|#+ +[^\d\s,;|.+-]")
_RULE = re.compile(r"[ \t|+:=]*---[-\s|+:=]*")
_QUOTED = r'"([^"]*(?:""[^"]*)*)"'
_WORD = re.compile(rf"{_QUOTED}(?![^ \t])|'([^']+)'(?![^ \t])|([^ \t]+)")
_PADDING = " \t\u00a0"

# The line's number, its text and its cells.
Record = tuple[int, str, list[str]]


def lines(text: str) -> Iterator[str]:
    return (match[1] for match in _LINE.finditer(text))


def records(text: str, delimiter: str, skip: int) -> Iterator[Record]:
    """Leaves out blank rows, rules, comments and empty cells at the end of a row."""
    stop = re.escape(delimiter)
    cell = re.compile(rf"(?: *{_QUOTED} *(?![^{stop}\r\n])|([^{stop}\r\n]*))([{stop}\r\n]?)")
    position, number, started = 0, 1, False
    while position < len(text) and (match := _LINE.match(text, position)):
        line, start, position, spanned = match[1], position, match.end(), 1
        if number <= skip or _RULE.fullmatch(line) or _is_comment(line, delimiter, started):
            cells = []
        elif delimiter == " ":
            cells = [a.replace('""', '"') or b or c for a, b, c in _WORD.findall(line)]
        elif '"' not in line:
            cells = [_trim(part) for part in (line.split(delimiter) if delimiter else [line])]
        else:
            cells, position = _quoted_cells(cell, text, start, delimiter)
            spanned = len(_LINE_END.findall(text, start, position))
        while cells and not cells[-1]:
            cells.pop()
        if "".join(cells).strip(_PADDING):
            started = True
            yield number, line, cells
        number += spanned


def _is_comment(line: str, delimiter: str, in_table: bool) -> bool:
    if not (line.startswith("#") and _COMMENT.match(line)):
        return False
    cells = line.split(delimiter) if in_table and delimiter.strip(" ") else []
    return not any(is_number(cell.strip()) for cell in cells)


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
