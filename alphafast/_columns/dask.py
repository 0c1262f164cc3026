"""Partitions, and the made-up values by which a library learns a result's type."""

import inspect
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

from .._support.warn import warn
from .recognise import recognise

_DASK = "dask.", "dask_expr."


def computed(given: Any) -> Any:
    """Dask's collection as what it stands for. All else is as it was."""
    return given.compute() if recognise(given)[0] == "dask" else given


def _callers(*packages: str) -> Iterator[FrameType]:
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__", "").startswith(packages):
            yield frame


def call_on_partition(call: Callable[[Any], Any], argument: Any) -> Any:
    """Dask and polars learn a result's type by a call on made-up values, which no codec can take.

    Neither documents a way for a function to know that call, and real rows may equal the made-up
    ones. So this looks for their own functions on the stack. If those change, the error is
    reported, and `meta=` or `return_dtype=` avoids it.
    """
    try:
        return call(argument)
    except (TypeError, ValueError):
        if any(f.f_code.co_name.lstrip("_") == "emulate" for f in _callers(*_DASK)):
            return call(argument.iloc[:0])
        nearest = next(_callers("polars.functions.lazy"), None)
        if nearest and nearest.f_locals.get("return_dtype", "") is None and len(argument) == 2:
            return call(argument[:0])
        raise


def warn_of_own_type(name: str, places: int) -> None:
    """For decimals that have outgrown the type which was promised for every partition."""
    if any(_callers(*_DASK)):
        warn(
            f"column {name!r} has values with more than {places} places or 38 digits, so this "
            "partition's type is not Dask's meta. Give the codec a type such as 'decimal[9]'."
        )
