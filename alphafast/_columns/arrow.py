"""Reads Arrow's arrays, which may hold every type."""

from typing import Any

import numpy as np

from . import decimals
from .column import NUMBER_KINDS, TIME_KINDS, Column, as_objects
from .recognise import load

# By the names of pyarrow.types' tests.
_KINDS = {
    **{"boolean": "bool", "integer": "int", "floating": "float", "timestamp": "datetime"},
    **{name: name for name in ("date", "time", "duration", "decimal")},
    **dict.fromkeys(["string", "large_string", "string_view"], "str"),
    **dict.fromkeys(["binary", "large_binary", "binary_view", "fixed_size_binary"], "bytes"),
}
_kinds_by_id: dict[int, str] = {}


def chunks_of(array: Any) -> list[Any]:
    """At least one."""
    return list(getattr(array, "chunks", [array])) or [load().nulls(0, array.type)]


def kind_of(given: Any) -> str:
    types = load().types
    if types.is_dictionary(given):
        return kind_of(given.value_type)
    if name := getattr(given, "extension_name", ""):
        return {"arrow.uuid": "uuid", "arrow.json": "str"}.get(name, "other")
    if given.id not in _kinds_by_id:
        found = (_KINDS[name] for name in _KINDS if getattr(types, f"is_{name}")(given))
        _kinds_by_id[given.id] = next(found, "other")
    return _kinds_by_id[given.id]


def _plain(array: Any) -> Any:
    """With no extension, dictionary or view."""
    pa = load()
    if isinstance(array, pa.ExtensionArray):
        return _plain(array.storage)
    is_text = kind_of(array.type) in ("str", "bytes")
    if not isinstance(array, pa.DictionaryArray):
        is_plain = array.type in (pa.binary(), pa.string(), pa.large_string()) or not is_text
        return array if is_plain else array.cast(pa.large_binary())
    # The values first: Arrow cannot take from views, nor past 2 GB from small offsets.
    values = _plain(array.dictionary)
    is_text = kind_of(values.type) in ("str", "bytes")
    return (values.cast(pa.large_binary()) if is_text else values).take(array.indices)


def read_chunk(given: Any, packed: bool) -> Column:
    pa, kind, name = load(), kind_of(given.type), str(given.type)
    if not packed and kind not in NUMBER_KINDS + TIME_KINDS:
        return Column("object", as_objects(given.to_pylist()), type_name=name)
    array = _plain(given)
    stored, own = kind_of(array.type), array.type
    nulls = np.asarray(array.is_null()) if array.null_count else None
    column = Column(kind, np.empty(len(array), bool), nulls, type_name=name)
    if kind == "decimal":
        return _with_bytes(column._replace(scale=own.scale), decimals.to_text(array))
    if stored in ("str", "bytes"):
        return _with_bytes(column, array)
    if kind == "other":
        return column
    if kind not in NUMBER_KINDS:
        unit = getattr(own, "unit", "ms" if own.bit_width == 64 else "D")
        column = column._replace(unit=unit, is_zoned=getattr(own, "tz", None) is not None)
        array = array.view(pa.int64() if own.bit_width == 64 else pa.int32())
    if nulls is not None and kind != "float":
        array = array.fill_null(False if kind == "bool" else 0)
    return column._replace(values=np.asarray(array))


def _with_bytes(column: Column, array: Any) -> Column:
    width = np.dtype(np.int64 if str(array.type).startswith("large") else np.int32)
    if not len(array):
        return column._replace(values=np.zeros(1, width), data=np.empty(0, np.uint8))
    _, offset_buffer, data_buffer = array.buffers()
    offsets = np.frombuffer(offset_buffer, width, len(array) + 1, array.offset * width.itemsize)
    data = np.frombuffer(data_buffer or b"", np.uint8)
    # Arrow does not check arrays that come from foreign buffers or files.
    if offsets[0] < 0 or offsets[-1] > len(data) or (offsets[1:] < offsets[:-1]).any():
        raise ValueError("the Arrow array's offsets are damaged")
    if array.null_count and np.diff(offsets)[column.nulls].any():
        return _with_bytes(column, array.fill_null(b""))
    return column._replace(values=np.require(offsets, requirements=["A"]), data=data)


def read_coded(array: Any) -> Column:
    """With each distinct value made a Python object once, in the order of any dictionary."""
    pa, kind, codes, places = load(), kind_of(array.type), [], dict[Any, int]()
    for chunk in chunks_of(array):
        if not pa.types.is_dictionary(chunk.type):
            chunk = (chunk.cast(pa.large_string()) if kind == "str" else chunk).dictionary_encode()
        found = [
            -1 if label is None else places.setdefault(label, len(places))
            for label in chunk.dictionary.to_pylist()
        ]
        codes.append(np.array([*found, -1])[np.asarray(chunk.indices.cast("int64").fill_null(-1))])
    values = np.concatenate(codes)
    return Column(kind, values, values < 0, categories=list(places), type_name=str(array.type))
