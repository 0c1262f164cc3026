"""What `KeyCodec` and `RowCodec` have in common."""

from abc import ABC, abstractmethod
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from .._backend import kernels
from .._support.files import PathLike, write_atomically
from .automaton import Automaton

T = TypeVar("T", bound="StoredCodec")


def prefix_range(coder: kernels.keys.KeyCoder, prefix: bytes) -> tuple[bytes, bytes | None]:
    stem = prefix.rstrip(b"\xff")
    return coder.encode(prefix), coder.encode(stem[:-1] + bytes([stem[-1] + 1])) if stem else None


class StoredCodec(ABC):
    _automaton: Automaton
    _coder: kernels.keys.KeyCoder

    def __init__(self, *args: object, **kwargs: object) -> None:
        name = type(self).__name__
        raise TypeError(f"make a {name} with {name}.train, load or from_bytes")

    @cached_property
    @abstractmethod
    def fingerprint(self) -> str: ...

    @abstractmethod
    def to_bytes(self) -> bytes: ...

    @classmethod
    @abstractmethod
    def from_bytes(cls: type[T], b: bytes | bytearray | memoryview) -> T: ...

    @property
    def nbytes(self) -> int:
        """The size of the encoding and decoding tables."""
        return self._automaton.nbytes

    def save(self, path: PathLike) -> None:
        """Writes `to_bytes()` atomically."""
        with write_atomically(path) as file:
            file.write(self.to_bytes())

    @classmethod
    def load(cls: type[T], path: PathLike) -> T:
        """Reads what `save` wrote."""
        try:
            return cls.from_bytes(Path(path).read_bytes())
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_bytes, (self.to_bytes(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StoredCodec):
            return NotImplemented
        return self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)
