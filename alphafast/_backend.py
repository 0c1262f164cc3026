"""Chooses between the compiled kernels and their pure-Python twins."""

import os
import warnings
from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._support.types import Array

BACKEND = os.environ.get("ALPHAFAST_BACKEND", "")
if BACKEND not in ("", "cython", "python"):
    raise ImportError(f"ALPHAFAST_BACKEND must be 'cython' or 'python', not {BACKEND!r}")

if TYPE_CHECKING:
    from . import _kernels as kernels
elif BACKEND == "python":
    from . import _reference as kernels
else:
    try:
        from . import _kernels as kernels

        BACKEND = "cython"
    except (ImportError, ValueError) as error:  # ValueError: built for an incompatible NumPy
        # For a module that is simply absent, Python's own message blames a circular import.
        absent = getattr(error, "name", None) == f"{__package__}._kernels"
        cause = f"they were not built in {os.path.dirname(__file__)}" if absent else error
        reason = f"alphafast's compiled kernels cannot be loaded ({cause})"
        if BACKEND == "cython":
            raise ImportError(f"ALPHAFAST_BACKEND=cython, but {reason}") from error
        warnings.warn(
            f"{reason}; using the much slower pure-Python ones. "
            "Reinstall with a C compiler and pip's --no-cache-dir, "
            "or set ALPHAFAST_BACKEND=python to silence this.",
            RuntimeWarning,
            stacklevel=2,
        )
        from . import _reference as kernels

        BACKEND = "python"

__all__ = ["BACKEND", "kernels", "kernels_for", "optimal_kernels_for"]


def kernels_for(numbers: Array) -> Any:
    """The kernels that can work on this array. Only the twins take Python's big integers."""
    return import_module("._reference", __package__) if numbers.dtype.kind == "O" else kernels


def optimal_kernels_for(integers: Array) -> Any:
    """Likewise for the exact methods, some of which also take WIDE integers."""
    return kernels.wide if integers.dtype.kind == "V" else kernels_for(integers).optimal
