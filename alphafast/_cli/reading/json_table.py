"""JSON as a table: a mapping, a list of numbers, pairs or records, or parallel lists."""

import json
import re
from itertools import islice
from typing import Any

from ..limits import MAX_CELLS, check_limit
from .margins import without_last
from .model import MISSING, SAMPLE_ROWS, WEIGHTS, Reading, Table, check_padding, transposed
from .python_literal import WRAPPER, printed_as_json
from .records import LINE

_BLOCK_ROWS = 1 << 12
# Characters of text that may stand above or below a mapping.
_MOST_AROUND = 9999
# At the start of a line, after any label such as `counts =` or `Out[3]:`.
_OPENING = re.compile(rf"(?<![^\r\n])(?:[^\W\d][^\r\n{{(]*?[:= ]| *)(?={WRAPPER}|\{{|\[\s*[\[{{(])")
_CLOSING = re.compile(r"[]}]\)?(?=[ ;.]*(?:[\r\n]|\Z))")


class _Object(list[tuple[str, Any]]):
    """Keeps repeated keys, so that they can be reported."""

    __slots__ = ()


class _Number(str):
    """Keeps every digit."""

    __slots__ = ()


def json_alone(text: str, name: str, notes: list[str]) -> Table | None:
    """None unless it is JSON or printed by Python. A table may well start with [ or {."""
    is_named = name.lower().removesuffix(".gz").endswith((".json", ".jsonl"))
    surely = is_named or re.match(r'\s*\{\s*"[^"\n]*"\s*:', text)
    if not (surely or re.match(rf"\s*(?:[\[{{(]|{WRAPPER})", text)):
        return None
    if sum(map(text.count, ",:[{(")) > MAX_CELLS:  # before parsing makes an object of each
        outside = re.sub("\"[^\"]*\"?|'[^']*'?", "", re.sub(r"\\.", "", text))
        check_limit(sum(map(outside.count, ",:[{(")), MAX_CELLS, "keys and values")
    printed = printed_as_json(text)
    try:
        value = _parse(printed or text)
    except json.JSONDecodeError as error:
        if printed:
            fault = "what Python printed must hold only text and numbers"
            raise ValueError(f"line {error.lineno}: {fault}") from None
        if surely or re.match(r"\s*\[(\d|\s*[\[{]|\s+\S+\s*,)", text):
            raise ValueError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
        return None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    header, rows, index = _table(value, notes)
    if has_index := index != list(map(str, range(len(index)))):
        if len(index) != len(rows) or any(len(row) != len(header) for row in rows):
            raise ValueError("the JSON's lists differ in length")
        header, rows = [*header, "index"], [[*row, label] for row, label in zip(rows, index)]
    places = range(1, len(rows) + 1)
    parts = (slice(start, start + _BLOCK_ROWS) for start in range(0, len(rows), _BLOCK_ROWS))
    blocks = ((places[p], transposed(list(map(_cells, rows[p], places[p])))) for p in parts)
    sample = list(map(_cells, rows[:SAMPLE_ROWS], places))
    return Table(header, sample, blocks, labels=[len(header) - 1] * has_index)


def json_among_text(text: str, reading: Reading) -> Table | None:
    """A mapping or a list of pairs, under a title or a label, or over a closing line."""
    dialect, _, notes = reading
    text = without_last(text, dialect.skip_last)
    top = max((line.end() for line in islice(LINE.finditer(text), dialect.skip or 0)), default=0)
    opening = _OPENING.search(text, top, top + _MOST_AROUND)
    closings = list(_CLOSING.finditer(text, max(top, len(text) - _MOST_AROUND)))
    if dialect.delimiter or not opening or not closings:
        return None
    titles, below = text[top : opening.start()], text[closings[-1].end() :]
    inner, around = text[opening.end() : closings[-1].end()], f"{titles}{opening[0]} {below}"
    # Otherwise it is a table that has such a title or cell.
    has_rows = any(len(re.findall(r"\d[^\r\n]*", side)) > 1 for side in (titles, below))
    if has_rows or len(re.findall(r"\d+", around)) >= len(re.findall(r"\d+", inner[:9999])):
        return None
    try:
        table = json_alone(inner, "", notes)
    except ValueError:
        if "\n" not in inner and "\r" not in inner:
            raise
        return None
    if table and (around := " ".join(around.split()).strip(" ;.")):
        notes.append(f"left out the text around the table: {around[:40]!r}")
    return table


def _parse(text: str) -> Any:
    """Several values in a row, as in JSON Lines, make a list."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_Object, parse_float=_Number, parse_int=_Number, parse_constant=str
    )
    values, position, filled = list[Any](), 0, re.compile(r"\S")
    while start := filled.search(text, position):
        if values and not {"\n", "\r"} & set(text[position : start.start()]):
            raise json.JSONDecodeError("Extra data", text, start.start())
        value, position = decoder.raw_decode(text, start.start())
        values.append(value)
    return values[0] if len(values) == 1 else values


def _table(value: Any, notes: list[str]) -> tuple[list[str], list[Any], list[Any]]:
    """The header, the rows, and any index that pandas gave them."""
    while isinstance(value, _Object):
        inner = [(key, item) for key, item in value if isinstance(item, list)]
        if not inner or 2 * sum(isinstance(item, _Number) for _, item in value) > len(value) + 1:
            return ["symbol", "number"], value, []
        fields = dict(inner)
        if len(fields) < len(inner):
            raise ValueError("the JSON repeats a key")
        data = fields.get("data")
        is_frame = "columns" in fields and data is not None and {*map(type, data)} <= {list}
        is_series = type(fields.get("index")) is type(data) is list and not is_frame
        used = {"data"} if "data" in fields else set(fields)
        used |= {"columns", "index", "name"} if is_frame or is_series else set()
        if unused := [key for key, _ in value if key not in used]:
            notes.append(f"left out {', '.join(map(repr, unused[:9]))}")
        if is_frame:
            return list(map(str, fields["columns"])), fields["data"], fields.get("index", [])
        if is_series:
            name = dict(value).get("name") or "number"
            return [str(name)], [[item] for item in fields["data"]], fields["index"]
        if len(used) == 1:
            value = fields[used.pop()]
        elif any(isinstance(item, _Object) for _, item in inner):
            return _table_of_objects(fields)
        elif len({len(item) for _, item in inner}) > 1:
            raise ValueError("the JSON's lists differ in length")
        else:
            return list(fields), list(zip(*fields.values())), []
    if not isinstance(value, list):
        raise ValueError("the JSON must be an object or a list")
    if value and all(isinstance(item, _Object) for item in value):
        header = list(dict.fromkeys(key for item in value for key, _ in item))
        check_padding(value, len(header))
        return header, [tuple(map(dict(item).get, header)) for item in value], []
    return [], value, []


def _table_of_objects(fields: dict[str, Any]) -> tuple[list[str], list[Any], list[Any]]:
    """pandas writes an object for each column by default, and for each row with orient="index"."""
    items, outer = fields.values(), list(fields)
    if all(isinstance(item, _Object) for item in items):
        keys = {tuple(key for key, _ in item) for item in items}
        inner, values = list(keys.pop()), [[cell for _, cell in item] for item in items]
        # Positive if only the outer keys announce weights, and negative if only the inner ones do.
        heads = (0 in map(WEIGHTS.rank, outer)) - (0 in map(WEIGHTS.rank, inner))
        if not keys and (all(map(str.isdecimal, inner)) or heads > 0):
            return outer, list(zip(*values)), inner
        if not keys and (len(inner) == 1 or all(map(str.isdecimal, outer)) or heads < 0):
            return inner, values, outer
    raise ValueError("the JSON has several objects; keep one that maps symbols to numbers")


def _cells(row: Any, place: int) -> list[str]:
    items = row if type(row) in (list, tuple) else [row]
    if any(isinstance(item, list) for item in items):
        raise ValueError(f"item {place}: expected a number or text, not a nested value")
    return [MISSING if item is None else str(item) for item in items]
