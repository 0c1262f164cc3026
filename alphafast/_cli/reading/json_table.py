"""JSON as a table: a mapping, a list of numbers, pairs or records, or parallel lists."""

import json
import re
from typing import Any

from .model import Table, table_of
from .python_literal import as_json


class _Object(list[tuple[str, Any]]):
    """Keeps repeated keys, so that they can be reported."""


class _Number(str):
    """Keeps every digit."""


def json_table(text: str, name: str, notes: list[str]) -> Table | None:
    """None unless it is JSON or printed by Python. A table may well start with [ or {."""
    surely = name.lower().endswith((".json", ".jsonl", ".json.gz", ".jsonl.gz")) or re.match(
        r'\s*\{\s*"[^"\n]*"\s*:', text
    )
    printed = as_json(text)
    if not (surely or printed or re.match(r"\s*[\[{]", text)):
        return None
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
    header, rows = _table(value, notes)
    cells = [[_cell(item, place) for item in row] for place, row in enumerate(rows, 1)]
    return table_of(header, cells)


def _parse(text: str) -> Any:
    """Several values in a row, as in JSON Lines, make a list."""
    decoder = json.JSONDecoder(
        object_pairs_hook=_Object, parse_float=_Number, parse_int=_Number, parse_constant=str
    )
    values, position, filled = list[Any](), 0, re.compile(r"\S")
    while start := filled.search(text, position):
        if values and "\n" not in text[position : start.start()]:
            raise json.JSONDecodeError("Extra data", text, start.start())
        value, position = decoder.raw_decode(text, start.start())
        values.append(value)
    return values[0] if len(values) == 1 else values


def _table(value: Any, notes: list[str]) -> tuple[list[str], list[Any]]:
    while isinstance(value, _Object):
        inner = [(key, item) for key, item in value if isinstance(item, list)]
        if not inner or 2 * sum(isinstance(item, _Number) for _, item in value) > len(value) + 1:
            return ["symbol", "number"], value
        fields = dict(inner)
        is_split = {"columns", "data"} <= fields.keys() and {*map(type, fields["data"])} <= {list}
        used = ["columns", "data"] if is_split else ["data"] if "data" in fields else list(fields)
        if unused := [key for key, _ in value if key not in used]:
            notes.append(f"left out {', '.join(map(repr, unused[:9]))}")
        if len(fields) < len(inner):
            raise ValueError("the JSON repeats a key")
        if is_split:
            return list(map(str, fields["columns"])), fields["data"]
        if len(used) == 1:
            value = fields[used[0]]
        elif _are_alike(list(fields.values())):
            # One object for each column, as pandas writes by default.
            return used, list(zip(*(dict(item).values() for item in fields.values())))
        elif any(isinstance(item, _Object) for _, item in inner):
            raise ValueError("the JSON has several objects; keep one that maps symbols to numbers")
        elif len({len(item) for _, item in inner}) > 1:
            raise ValueError("the JSON's lists differ in length")
        else:
            return used, list(zip(*fields.values()))
    if not isinstance(value, list):
        raise ValueError("the JSON must be an object or a list")
    if value and all(isinstance(item, _Object) for item in value):
        header = list(dict.fromkeys(key for item in value for key, _ in item))
        return header, [list(map(dict(item).get, header)) for item in value]
    return [], [item if type(item) is list else [item] for item in value]


def _are_alike(items: list[Any]) -> bool:
    """Whether all are objects with the same numbered keys."""
    if not all(isinstance(item, _Object) for item in items):
        return False
    keys = {tuple(key for key, _ in item) for item in items}
    return len(keys) == 1 and all(map(str.isdecimal, keys.pop()))


def _cell(item: Any, place: int) -> str:
    if isinstance(item, list):
        raise ValueError(f"item {place}: expected a number or text, not a nested value")
    return "" if item is None else str(item)
