"""What `KeyCodec` and `RowCodec` have in common."""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Any, TypeVar

from .._support.files import PathLike, write_atomically
from .._support.loading import load
from .._support.options import flag, integer
from .._support.sealed import Format
from .automaton import Automaton
from .batches.batch import Batch
from .batches.coding import Direction

T = TypeVar("T", bound="StoredCodec")


def check_tag(tag: Any) -> int | None:
    return None if tag is None else integer("tag", tag, 0, 255)


def successor(prefix: bytes) -> bytes | None:
    """The least bytes that are above all that start with these."""
    stem = prefix.rstrip(b"\xff")
    return stem[:-1] + bytes([stem[-1] + 1]) if stem else None


class StoredCodec(ABC):
    _NOUN: str
    _FORMAT: Format

    def __init__(self, *args: object, **kwargs: object) -> None:
        name, plain = type(self).__name__, "plain, " * hasattr(self, "plain")
        raise TypeError(f"make a {name} with {name}.train, {plain}load or from_bytes")

    def _open(self: T, automaton: Automaton, tag: int | None) -> T:
        self._automaton, self._tag, self._coder = automaton, tag, automaton.coder(tag)
        self._encoding = Direction(self._coder)
        self._decoding = Direction(self._coder, True, tag, self._NOUN)
        return self

    def _decoding_with(self, check: bool) -> Direction:
        return self._decoding if flag("check", check) else self._decoding._replace(check=False)

    def _ratio(self, given: Batch) -> float:
        if not given.key_count:
            raise ValueError(f"there are no {self._NOUN}s to measure")
        encoded = self._encoding.run(given).size
        return given.size / encoded if encoded else 1.0

    def _prefix_range(self, prefix: bytes) -> tuple[bytes, bytes | None]:
        low, after = self._coder.encode(prefix), successor(prefix)
        if after is not None:
            return low, self._coder.encode(after)
        return low, None if self._tag is None else successor(bytes([self._tag]))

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
        """The size of the encoding and decoding tables.

        >>> KeyCodec.train(["apple", "apply"], max_memory=100_000).nbytes <= 100_000
        True
        """
        return self._automaton.nbytes

    @property
    def tag(self) -> int | None:
        """The first byte of every key, if they have a tag.

        >>> RowCodec.plain([int], tag=7).tag
        7
        """
        return self._tag

    def save(self, path: PathLike) -> None:
        """Writes `to_bytes()` atomically.

        >>> KeyCodec.train(["apple", "apply"]).save("keys.codec")
        """
        with write_atomically(path) as file:
            file.write(self.to_bytes())

    @classmethod
    def load(cls: type[T], path: PathLike) -> T:
        """Reads what `save` wrote.

        >>> RowCodec.plain([str, int]).save("rows.codec")
        >>> RowCodec.load("rows.codec").types
        ('str', 'int64')
        """
        return load(path, lambda file: cls.from_bytes(cls._FORMAT.read(file)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_bytes, (self.to_bytes(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, StoredCodec):
            return NotImplemented
        return self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)
