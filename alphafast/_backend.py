"""Chooses between the compiled kernels and their pure-Python twins."""

import os
import warnings
from importlib import import_module
from typing import TYPE_CHECKING, cast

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

if TYPE_CHECKING:
    # mypy forgets what a module holds once a function returns it, so these classes stand in.
    # They list the kernels whose twins take big integers, with the signatures of the stubs.

    class Kernels:
        class coding:
            compact_lengths = staticmethod(kernels.coding.compact_lengths)
            decode_stream = staticmethod(kernels.coding.decode_stream)
            encode_stream = staticmethod(kernels.coding.encode_stream)
            leftmost_values = staticmethod(kernels.coding.leftmost_values)

        class linear:
            horibe_lengths = staticmethod(kernels.linear.horibe_lengths)
            midpoint_words = staticmethod(kernels.linear.midpoint_words)
            tree_is_optimal = staticmethod(kernels.linear.tree_is_optimal)
            yeung_lengths = staticmethod(kernels.linear.yeung_lengths)

        class optimal:
            solve_valley = staticmethod(kernels.optimal.solve_valley)

        class variations:
            best_split = staticmethod(kernels.variations.best_split)
            fill_by_monotone_cuts = staticmethod(kernels.variations.fill_by_monotone_cuts)
            fill_by_rules = staticmethod(kernels.variations.fill_by_rules)
            solve_monotonic = staticmethod(kernels.variations.solve_monotonic)
            solve_subsets = staticmethod(kernels.variations.solve_subsets)

    class OptimalKernels:
        solve_forest = staticmethod(kernels.wide.solve_forest)
        solve_limited = staticmethod(kernels.wide.solve_limited)


def kernels_for(numbers: Array) -> "Kernels":
    """The kernels that can work on this array. Only the twins take Python's big integers."""
    is_big = numbers.dtype.kind == "O"
    return cast("Kernels", import_module("._reference", __package__) if is_big else kernels)


def optimal_kernels_for(integers: Array) -> "OptimalKernels":
    """Likewise for the exact methods, some of which also take WIDE integers."""
    is_wide = integers.dtype.kind == "V"
    return cast("OptimalKernels", kernels.wide if is_wide else kernels_for(integers).optimal)
