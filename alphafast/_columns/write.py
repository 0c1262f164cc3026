"""Turns `Column`s into the kind of container that the caller gave."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import decimals
from .column import Column
from .dask import warn_of_own_type
from .read import to_list
from .recognise import COLUMN, load, recognise


def write(parts: Sequence[Column], model: Any, name: str | None = None) -> Any:
    """A column of the model's library, with its index and, unless given one, its name."""
    (library, shape, kind), array = recognise(model), _to_arrow(parts)
    if library == "pyarrow":
        return array if kind == "ChunkedArray" else array.chunk(0)
    name = getattr(model, "name", None) if name is None else name
    if library == "polars":
        return _for_polars(array).alias(name)
    pandas, values = load("pandas"), _for_pandas(array)
    if shape != COLUMN or kind == "Series":
        return pandas.Series(values, model.index, name=name, copy=False)
    return pandas.Index(values, name=name) if kind == "Index" else values


def write_table(labels: Sequence[Any], columns: Sequence[Sequence[Column]], model: Any) -> Any:
    """A table to go with this column. Each of its own comes in parts."""
    library, arrays = recognise(model)[0], list(map(_to_arrow, columns))
    if library == "pandas":
        for label, (first, *_), array in zip(labels, columns, arrays):
            if first.kind == "decimal" and not decimals.is_usual(array, first.scale):
                warn_of_own_type(label, first.scale)
        named, index = dict(zip(labels, map(_for_pandas, arrays))), getattr(model, "index", None)
        return load("pandas").DataFrame(named, index, copy=False)
    names = list(map(str, labels))
    if library == "polars":
        return load("polars").DataFrame(dict(zip(names, map(_for_polars, arrays))))
    for name in (name for name, array in zip(names, arrays) if isinstance(array, list)):
        raise ValueError(f"column {name!r}: no one Arrow type holds all its values")
    return load().table(arrays, names)


def _to_arrow(parts: Sequence[Column]) -> Any:
    """A chunked array, or a list for decimals that no Arrow type holds."""
    pa, kind = load(), parts[0].kind
    is_large = any(part.values.itemsize == 8 for part in parts)
    array = pa.chunked_array([_chunk(part, is_large) for part in parts])
    if kind not in ("str", "decimal") or parts[0].categories:
        return array
    try:
        array = array.cast(pa.large_string() if is_large else pa.string())
    except pa.ArrowInvalid:
        is_sound = [not x or x.decode(errors="ignore").encode() == x for x in array.to_pylist()]
        raise ValueError(f"the text at position {is_sound.index(False)} is not UTF-8") from None
    return decimals.from_text(array, parts[0].scale) if kind == "decimal" else array


def _chunk(column: Column, is_large: bool) -> Any:
    pa, (kind, values, nulls, data, unit) = load(), column[:5]
    if data is not None:
        valid = None if nulls is None else pa.py_buffer(np.packbits(~nulls, bitorder="little"))
        width, binary = (np.int64, pa.large_binary()) if is_large else (np.int32, pa.binary())
        buffers = [pa.py_buffer(values.astype(width, copy=False)), pa.py_buffer(data)]
        array = pa.Array.from_buffers(binary, column.size, [valid, *buffers])
        if kind != "uuid":
            return array
        return pa.ExtensionArray.from_storage(pa.uuid(), array.cast(pa.uuid().storage_type))
    array = pa.array(values, mask=nulls)
    if column.categories:
        labels = pa.array(column.categories)
        return pa.DictionaryArray.from_arrays(array.cast(pa.int32()), labels, ordered=True)
    if kind == "date":
        return array.cast(pa.int32()).cast(pa.date32())
    if kind == "datetime":
        return array.cast(pa.timestamp(unit, "UTC" if column.is_zoned else None))
    if unit:
        return array.cast(pa.time64(unit) if kind == "time" else pa.duration(unit))
    return array.cast(pa.bool_()) if kind == "bool" else array


def _for_pandas(array: Any) -> Any:
    """Arrow's types keep nulls and every digit, and are the same for each partition."""
    pandas, pa = load("pandas"), load()
    if isinstance(array, list):
        return np.array(array, object)
    if pa.types.is_dictionary(array.type):
        return array.to_pandas().array
    if array.type in (pa.string(), pa.large_string()):
        usual = pandas.Series([""]).dtype
        text = pandas.StringDtype("pyarrow") if usual.name == "object" else usual
        return text.__from_arrow__(array)
    wide = array.cast(pa.large_binary()) if array.type == pa.binary() else array
    return pandas.arrays.ArrowExtensionArray(wide)


def _for_polars(array: Any) -> Any:
    polars, pa = load("polars"), load()
    if isinstance(array, list) or pa.types.is_decimal256(array.type):
        return polars.Series(to_list(array), dtype=polars.Object)
    if isinstance(array.type, pa.BaseExtensionType) and not hasattr(polars, "Extension"):
        array = array.cast(array.type.storage_type)
    if not pa.types.is_dictionary(array.type):
        return polars.from_arrow(array)
    series, labels = polars.from_arrow(array.cast(array.type.value_type)), array.chunk(0).dictionary
    return series.cast(polars.Enum(labels.to_pylist())) if labels.type == pa.string() else series


def to_frame(labels: Any, columns: dict[str, Any]) -> Any:
    """A pandas DataFrame, indexed by symbols that keep their types."""
    pandas = load("pandas", "to_pandas() needs")

    def index_of(items: Any) -> Any:
        is_mixed = isinstance(items, tuple) and len(set(map(type, items))) > 1
        return pandas.Index(items, object if is_mixed else None, copy=True, tupleize_cols=False)

    types = set(map(type, labels)) if isinstance(labels, tuple) else set()
    if types == {tuple} and len(set(map(len, labels)) - {0}) == 1 and () not in labels:
        index = pandas.MultiIndex.from_arrays([index_of(level) for level in zip(*labels)])
    else:
        index = index_of(labels).rename("symbol")
    return pandas.DataFrame(columns, index, copy=True)
