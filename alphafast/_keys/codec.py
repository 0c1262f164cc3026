"""The `KeyCodec` class."""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from .._backend import kernels
from .._support.files import PathLike, write_atomically
from .._support.options import choice, integer, stored_bytes
from .._support.public import public
from .._support.threads import worker_count
from . import storage, training
from .automaton import Automaton
from .batches import decode_batch, encode_batch
from .containers import as_bytes, map_keys, pack

Key = bytes | bytearray | memoryview | str
DEFAULT_MEMORY = 8_000_000


@public
class KeyCodec:
    """Compresses keys so that the results sort, as plain bytes, exactly as the keys do.

    Get one from `train`, `load` or `from_bytes`. It encodes every byte string, to at most three
    times its size. A str is taken as UTF-8. Codecs are immutable, thread-safe and picklable.

    >>> codec = KeyCodec.train(["apple", "apply", "banana", "bandana"])
    >>> codec.encode("band") < codec.encode("bandana") < codec.encode(b"\\xff")
    True
    >>> codec.decode(codec.encode("cherry"))
    b'cherry'
    """

    _automaton: Automaton
    _coder: kernels.keys.KeyCoder

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a KeyCodec with KeyCodec.train, load or from_bytes")

    @classmethod
    def _of(cls, automaton: Automaton) -> "KeyCodec":
        codec = object.__new__(cls)
        codec._automaton, codec._coder = automaton, automaton.coder
        return codec

    @classmethod
    def train(
        cls,
        keys: Iterable[Key],
        *,
        method: str = "auto",
        context: int | Literal["auto"] = "auto",
        max_memory: int = DEFAULT_MEMORY,
    ) -> "KeyCodec":
        """Fits a codec to a sample of keys.

        Each byte is coded in the light of up to `context` bytes before it, from 0 to 4; "auto"
        measures each on held-out keys. The tables take at most `max_memory` bytes.
        """
        most = choice("method", method, training.MAX_ORDERS)
        if isinstance(context, str) and context != "auto":
            raise ValueError(f"context must be 'auto' or from 0 to {most}, not {context!r}")
        order = None if context == "auto" else integer("context", context, 0, most)
        budget = integer("max_memory", max_memory, training.LEAST_MEMORY)
        sample = pack(keys, text=True)
        if not sample.key_count:
            raise ValueError("there are no keys to train on")
        return cls._of(training.train(sample, method, order, budget))

    @property
    def method(self) -> str:
        """Either "prefix" or "arithmetic"."""
        return self._automaton.method

    @property
    def context(self) -> int:
        """The longest context in use, in bytes."""
        return self._automaton.order

    @property
    def nbytes(self) -> int:
        """The size of the encoding and decoding tables."""
        return self._automaton.nbytes

    @cached_property
    def fingerprint(self) -> str:
        """32 hexadecimal digits that name this code, on every machine and in every release.

        Store it beside the keys: the wrong codec decodes them to rubbish, or to an error.
        """
        return storage.fingerprint(self._automaton)

    def encode(self, key: Key) -> bytes:
        """The compressed key."""
        return self._coder.encode(key if type(key) is bytes else as_bytes(key, True))

    def decode(self, data: bytes | bytearray | memoryview) -> bytes:
        """The key, as bytes. Raises ValueError if no key encodes to `data`."""
        key = self._coder.decode(data if type(data) is bytes else as_bytes(data, False))
        if key is None:
            raise ValueError("no key encodes to these bytes")
        return key

    def encode_many(self, keys: Iterable[Key], *, workers: int = 1) -> Any:
        """A list for a list, an object array for a NumPy array, and Arrow binary for Arrow."""
        count = worker_count(workers)
        return map_keys(lambda batch, _: encode_batch(self._coder, batch, count), keys, True)

    def decode_many(self, data: Iterable[Key], *, workers: int = 1) -> Any:
        """The inverse of `encode_many`. The keys come back as bytes."""
        count = worker_count(workers)
        return map_keys(lambda batch, at: decode_batch(self._coder, batch, count, at), data, False)

    def prefix_range(self, prefix: Key) -> tuple[bytes, bytes | None]:
        """A key starts with `prefix` exactly when low <= encode(key) < high.

        `high` is None where there is no upper end.
        """
        prefix = as_bytes(prefix, True)
        stem = prefix.rstrip(b"\xff")
        return self.encode(prefix), self.encode(stem[:-1] + bytes([stem[-1] + 1])) if stem else None

    def to_bytes(self) -> bytes:
        """The stored form, which every later release can load."""
        return storage.dump(self._automaton)

    @classmethod
    def from_bytes(cls, b: bytes | bytearray | memoryview) -> "KeyCodec":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data."""
        return cls._of(storage.parse(stored_bytes(b)))

    def save(self, path: PathLike) -> None:
        """Writes `to_bytes()` atomically."""
        with write_atomically(path) as file:
            file.write(self.to_bytes())

    @classmethod
    def load(cls, path: PathLike) -> "KeyCodec":
        """Reads what `save` wrote."""
        try:
            return cls.from_bytes(Path(path).read_bytes())
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).from_bytes, (self.to_bytes(),)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, KeyCodec):
            return NotImplemented
        return self.fingerprint == other.fingerprint

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    def __repr__(self) -> str:
        return f"<KeyCodec: method={self.method!r}, context={self.context}, nbytes={self.nbytes}>"
