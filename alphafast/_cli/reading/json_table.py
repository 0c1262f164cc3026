"""JSON as a table: a mapping, a list of numbers, pairs or records, or parallel lists."""

import json
import re
from collections.abc import Iterator
from typing import Any

from .model import (
    MISSING,
    SAMPLE_ROWS,
    WEIGHTS,
    Block,
    Reading,
    Table,
    check_padding,
    some_of,
    transposed,
)
from .python_literal import as_json, check_values

_BLOCK_ROWS = 1 << 12


class _Object(list[tuple[str, Any]]):
    """Keeps repeated keys, so that they can be reported."""

    __slots__ = ()


class _Number(str):
    """Keeps every digit."""

    __slots__ = ()


def json_table(text: str, name: str, notes: list[str]) -> Table | None:
    """None unless it is JSON or printed by Python. A table may well start with [ or {."""
    surely = name.lower().endswith((".json", ".jsonl", ".json.gz", ".jsonl.gz")) or re.match(
        r'\s*\{\s*"[^"\n]*"\s*:', text
    )
    printed = as_json(text)
    if not (surely or printed or re.match(r"\s*[\[{]", text)):
        return None
    if not printed:  # which is already measured
        check_values(text)
    try:
        value = _parse(printed or text)
    except json.JSONDecodeError as error:
        if printed:
            raise ValueError(
                f"line {error.lineno}: what Python printed must hold only text and numbers"
            ) from None
        if surely or re.match(r"\s*\[(\d|\s*[\[{]|\s+\S+\s*,)", text):
            raise ValueError(f"line {error.lineno}: not valid JSON: {error.msg}") from None
        return None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    header, rows, index = _table(value, notes)
    if index == list(map(str, range(len(index)))):
        index = []
    if index:
        if len(index) != len(rows) or any(len(row) != len(header) for row in rows):
            raise ValueError("the JSON's lists differ in length")
        header, rows = [*header, "index"], [[*row, label] for row, label in zip(rows, index)]

    def cells(start: int, count: int) -> list[list[str]]:
        some = enumerate(rows[start : start + count], start + 1)
        return [[_cell(item, place) for item in _as_row(row)] for place, row in some]

    def blocks() -> Iterator[Block]:
        for start in range(0, len(rows), _BLOCK_ROWS):
            block = cells(start, _BLOCK_ROWS)
            yield range(start + 1, start + len(block) + 1), transposed(block)

    return Table(header, cells(0, SAMPLE_ROWS), blocks(), labels=[len(header) - 1] * bool(index))


def printed_mapping(text: str, reading: Reading) -> Table | None:
    """One that Python printed on a line, among a few others that have no number."""
    dialect, _, notes = reading
    lines = re.split(r"\r\n?|\n", text.rstrip(), maxsplit=9) if "{" in text[:9999] else []
    stop = len(lines) - (dialect.skip_last or 0)
    kept = {i + 1: lines[i] for i in range(dialect.skip or 0, stop) if lines[i].strip()}
    filled = [number for number, line in kept.items() if re.search(r"\d", line)]
    if len(lines) > 9 or len(filled) != 1 or dialect.delimiter:
        return None
    line = kept.pop(filled[0]).rstrip(" ;")
    if not as_json(line) or any(re.search(r"[][{}()]", other) for other in kept.values()):
        return None
    if kept:
        notes.append(f"left out the text around the table, on line {some_of(list(kept))}")
    return json_table(line, "", notes)


def _as_row(item: Any) -> Any:
    return item if type(item) in (list, tuple) else [item]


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
        data, used = fields.get("data"), ["data"] if "data" in fields else list(fields)
        is_frame = "columns" in fields and data is not None and {*map(type, data)} <= {list}
        is_series = type(fields.get("index")) is type(data) is list and not is_frame
        if is_frame or is_series:
            used = ["columns", "index", "data", "name"]
        wanted = set(used)
        if unused := [key for key, _ in value if key not in wanted]:
            notes.append(f"left out {', '.join(map(repr, unused[:9]))}")
        if is_frame:
            return list(map(str, fields["columns"])), fields["data"], fields.get("index", [])
        if is_series:
            name = dict(value).get("name") or "number"
            return [str(name)], [[item] for item in fields["data"]], fields["index"]
        if len(used) == 1:
            value = fields[used[0]]
        elif any(isinstance(item, _Object) for _, item in inner):
            return _table_of_objects(fields)
        elif len({len(item) for _, item in inner}) > 1:
            raise ValueError("the JSON's lists differ in length")
        else:
            return used, list(zip(*fields.values())), []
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
        inner_heads, outer_heads = (
            any(WEIGHTS.rank(name) == 0 for name in names) for names in (inner, outer)
        )
        if not keys and (all(map(str.isdecimal, inner)) or (outer_heads and not inner_heads)):
            return outer, list(zip(*values)), inner
        is_by_row = all(map(str.isdecimal, outer)) or (inner_heads and not outer_heads)
        if not keys and (len(inner) == 1 or is_by_row):
            return inner, values, outer
    raise ValueError("the JSON has several objects; keep one that maps symbols to numbers")


def _cell(item: Any, place: int) -> str:
    if isinstance(item, list):
        raise ValueError(f"item {place}: expected a number or text, not a nested value")
    return MISSING if item is None else str(item)
