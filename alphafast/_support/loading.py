"""Reads a saved object's file, once its size and its first bytes allow that it is one."""

import os
import stat
from collections.abc import Callable
from typing import BinaryIO, TypeVar

from .files import PathLike, naming

T = TypeVar("T")
# Raises ValueError for a block that the format cannot have, at this offset.
Check = Callable[[bytes, int], None]
_BLOCK_BYTES = 1 << 20


def read_within(file: BinaryIO, limit: int, check: Check) -> bytes:
    """A pipe or a device has no size, so the blocks are counted too."""
    blocks, size = list[bytes](), 0
    stated = _size_left(file)
    while block := file.read(_BLOCK_BYTES):
        check(block, size)
        blocks.append(block)
        size += len(block)
        if max(size, stated) > limit:
            raise ValueError(f"the file is larger than the limit of {limit:,} bytes")
    return b"".join(blocks)


def _size_left(file: BinaryIO) -> int:
    """0 where it is not known. On Windows even a pipe claims to be seekable."""
    try:
        status = os.fstat(file.fileno())
    except OSError:
        return 0
    return status.st_size - file.tell() if stat.S_ISREG(status.st_mode) else 0


def load(path: PathLike, read: Callable[[BinaryIO], T]) -> T:
    name = os.fsdecode(path)
    with naming(name), open(name, "rb") as file:
        try:
            return read(file)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
