"""NumPy's .npy, and the errors of the libraries that read binary formats."""

import contextlib
import io
from collections.abc import Iterator

import numpy as np

from ..._support.types import Array
from ..limits import MAX_ROWS, OverLimit, check_limit


def read_npy(data: bytes) -> Array:
    try:
        array: Array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # MemoryError too, since a header may state any size
        raise ValueError(f"not a usable .npy file: {error}") from None
    check_limit(array.size, MAX_ROWS, "numbers")
    # A single row or column may have been saved with two dimensions.
    return np.atleast_1d(array.squeeze())


@contextlib.contextmanager
def damage_named(message: str) -> Iterator[None]:
    """The libraries' errors are of every type. `message` has a place for theirs."""
    try:
        yield
    except (OverLimit, MemoryError):
        raise
    except Exception as error:
        raise ValueError(message.format(error)) from None
