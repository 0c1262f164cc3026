"""Says what a container is, by the names of its classes. Only `load` imports a library."""

from functools import lru_cache
from importlib import import_module
from typing import Any

import numpy as np

COLUMN, TABLE, ROWS, STREAM, ARRAY = "column", "table", "rows", "stream", "array"
LAZY, LAZY_TABLE = "lazy", "lazy table"
_SHAPES = {
    "pandas": {"DataFrame": TABLE, "MultiIndex": ROWS}
    | dict.fromkeys(["Series", "Index", "ExtensionArray"], COLUMN),
    "polars": {"Series": COLUMN, "DataFrame": TABLE, "LazyFrame": LAZY, "Expr": LAZY},
    "pyarrow": {"Table": TABLE, "RecordBatch": TABLE, "RecordBatchReader": STREAM}
    | dict.fromkeys(["Array", "ChunkedArray"], COLUMN),
    "xarray": {"DataArray": ARRAY},
    "dask": {"DataFrame": LAZY_TABLE, "DaskMethodsMixin": LAZY},
}


@lru_cache
def _recognise(kind: Any) -> tuple[str, str, str]:
    for base in kind.__mro__:
        library = str(base.__module__).partition(".")[0].removesuffix("_expr")  # as older Dask has
        if shape := _SHAPES.get(library, {}).get(base.__name__):
            return library, shape, base.__name__
    return "", "", ""


def recognise(value: Any) -> tuple[str, str, str]:
    """Its library, its shape and that library's name for it. All are empty for a stranger."""
    return _recognise(value.__class__)


def load(module: str = "pyarrow", subject: str = "columns and tables need") -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        raise ImportError(f"{subject} {library}: pip install {library}") from error


def is_column(value: object) -> bool:
    return recognise(value)[1] == COLUMN


def is_arrow(value: object) -> bool:
    return recognise(value)[:2] == ("pyarrow", COLUMN)


def is_series(value: object) -> bool:
    """Whether this is a column whose values have labels."""
    return recognise(value) == ("pandas", COLUMN, "Series")


def is_lazy(value: object) -> bool:
    """Whether this is a plan for a table, as Dask's, polars' and Spark's are."""
    return hasattr(value, "map_partitions") or hasattr(value, "collect")


def is_missing(item: object) -> bool:
    """Whether this is the marker of pandas or np.ma for a missing item."""
    return type(item).__name__ in ("NAType", "NaTType", "MaskedConstant")


def first_masked(values: object) -> int | None:
    """The flat position of a masked array's first masked item."""
    mask = None if type(values) is np.ndarray else getattr(values, "_mask", None)
    return int(np.argmax(mask)) if mask is not None and np.any(mask) else None


def refuse_table(value: object, what: str) -> None:
    """Iterating over one gives its labels, its columns or its records, by its library's choice."""
    if recognise(value)[1] in (TABLE, LAZY_TABLE):
        advice = "give one column, or its rows as lists; or join a stream's batches into one table"
        raise TypeError(f"{what} cannot be a table; {advice}")


def wrong_container(value: object, wanted: str) -> TypeError:
    (library, shape, _), name = recognise(value), type(value).__name__
    if shape in (LAZY, LAZY_TABLE):
        advice = "use its map_partitions" if library == "dask" else "use map_batches, or collect it"
        name = f"{library}'s {name}; {advice}"
    return TypeError(f"expected a pandas, polars or Arrow {wanted}, not {name}")
