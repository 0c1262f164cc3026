"""NumPy's .npy, and the libraries that other binary formats need."""

import io
from importlib import import_module
from tokenize import TokenError
from typing import Any

import numpy as np

from ..._support.types import Array
from ..limits import MAX_ROWS, check_limit


def read_npy(data: bytes) -> Array:
    try:
        array: Array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, OverflowError, SyntaxError, TokenError) as error:
        raise ValueError(f"not a usable .npy file: {error}") from None
    check_limit(array.size, MAX_ROWS, "numbers")
    # A single row or column may have been saved with two dimensions.
    return np.atleast_1d(array.squeeze())


def optional(module: str, kind: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise ValueError(
            f"the file is {kind}; save it as CSV, or pip install {module.split('.')[0]}"
        ) from None
