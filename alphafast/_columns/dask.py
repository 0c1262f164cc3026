"""Partitions, and the made-up values by which a library learns a result's type."""

import inspect
from collections.abc import Callable, Iterator
from types import FrameType
from typing import Any

from .recognise import recognise


def computed(given: Any) -> Any:
    """Dask's collection as what it stands for. All else is as it was."""
    return given.compute() if recognise(given)[0] == "dask" else given


def _callers(*packages: str) -> Iterator[FrameType]:
    frame = inspect.currentframe()
    while frame := frame and frame.f_back:
        if frame.f_globals.get("__name__", "").startswith(packages):
            yield frame


def call_on_partition(call: Callable[[Any], Any], argument: Any) -> Any:
    """Dask learns a result's type by a call on made-up values, which no codec could decode.

    It documents no way for a function to know that call: `partition_info` is None in it, as in any
    call from outside Dask, and real rows may equal the made-up ones. So this looks for Dask's own
    function on the stack. If that is renamed, Dask reports the error, and `meta=` avoids it.
    """
    try:
        return call(argument)
    except (TypeError, ValueError):
        if any(f.f_code.co_name.lstrip("_") == "emulate" for f in _callers("dask.", "dask_expr.")):
            return call(argument.iloc[:0])
        raise
