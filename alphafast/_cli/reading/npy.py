"""NumPy's array files."""

import io
from tokenize import TokenError

import numpy as np

from ..._support.types import Array

NPY_MAGIC = b"\x93NUMPY"


def read_npy(data: bytes) -> Array:
    try:
        array: Array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, OverflowError, SyntaxError, TokenError) as error:
        raise ValueError(f"not a usable .npy file: {error}") from None
    # A single row or column may have been saved with two dimensions.
    return np.atleast_1d(array.squeeze())
