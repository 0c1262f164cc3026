"""The `KeyCodec` class."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any, Literal

from .._support.options import choice, integer, stored_bytes
from .._support.public import public
from . import c_source, storage, training
from .automaton import Automaton
from .base import StoredCodec, prefix_range
from .batches.batch import decoder, encoder
from .batches.columns import map_column
from .batches.objects import as_bytes, map_keys, pack

Key = bytes | bytearray | memoryview | str
DEFAULT_MEMORY = 8_000_000


@public
class KeyCodec(StoredCodec):
    """Compresses keys so that the results sort, as plain bytes, exactly as the keys do.

    Get one from `train`, `load` or `from_bytes`. It encodes every byte string, to at most three
    times its size. A str is taken as UTF-8. Codecs are immutable, thread-safe and picklable.

    >>> codec = KeyCodec.train(["apple", "apply", "banana", "bandana"])
    >>> codec.encode("band") < codec.encode("bandana") < codec.encode(b"\\xff")
    True
    >>> codec.decode(codec.encode("cherry"))
    b'cherry'
    """

    @classmethod
    def _of(cls, automaton: Automaton) -> "KeyCodec":
        codec = object.__new__(cls)
        codec._automaton, codec._coder = automaton, automaton.coder()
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

        Parameters
        ----------
        keys
            Bytes or str, in a list, an array or a column. A column's nulls are left out.
        method
            "arithmetic" gives the smaller keys, and "prefix" is faster. "auto" takes the one that
            does better on held-out keys.
        context
            How many bytes before a byte may choose its code: up to 4 for "prefix", and 24 for
            "arithmetic". "auto" chooses on held-out keys.
        max_memory
            A cap on the tables, in bytes.

        References
        ----------
        Gilbert and Moore (1959), whose code for a whole key is the arithmetic method.

        Examples
        --------
        >>> keys = [f"order/{n:06}" for n in range(0, 10**6, 97)]
        >>> codec = KeyCodec.train(keys[::7])
        >>> codec.method, len(keys[7]), len(codec.encode(keys[7]))
        ('arithmetic', 12, 3)
        """
        most = choice("method", method, training.MAX_ORDERS)
        if isinstance(context, str) and context != "auto":
            raise ValueError(f"context must be 'auto' or from 0 to {most}, not {context!r}")
        order = None if context == "auto" else integer("context", context, 0, most)
        budget = integer("max_memory", max_memory, training.LEAST_MEMORY)
        sample = pack(keys, text=True, skip_nulls=True)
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
        """An object array for a NumPy array, Arrow binary for Arrow, and a list for the rest.

        `workers` threads (-1 for every core) share a batch of more than about a megabyte.
        """
        return map_keys(encoder(self._coder, workers), keys, True)

    def decode_many(self, data: Iterable[Key], *, workers: int = 1) -> Any:
        """The inverse of `encode_many`. The keys come back as bytes."""
        return map_keys(decoder(self._coder, workers), data, False)

    def encode_column(self, column: Any, *, workers: int = 1) -> Any:
        """A pandas, polars or Arrow column as one of the same kind, with its index, name and nulls.

        It needs pyarrow, and can be given to polars' `map_batches` and Dask's `map_partitions`.
        """
        return map_column(encoder(self._coder, workers), column, True, False)

    def decode_column(self, column: Any, *, text: bool = False, workers: int = 1) -> Any:
        """The inverse of `encode_column`. The keys come back as bytes, or with `text` as str."""
        return map_column(decoder(self._coder, workers), column, False, text)

    def prefix_range(self, prefix: Key) -> tuple[bytes, bytes | None]:
        """A key starts with `prefix` exactly when low <= encode(key) < high.

        `high` is None where there is no upper end.

        >>> codec = KeyCodec.train(["apple", "banana"])
        >>> low, high = codec.prefix_range("ban")
        >>> low <= codec.encode("band") < high <= codec.encode("bar")
        True
        """
        return prefix_range(self._coder, as_bytes(prefix, True))

    def to_c(self, name: str) -> str:
        """Self-contained C99 whose name_encode and name_decode are `encode` and `decode`.

        The tables are spelled out in it, so it is two to three times as large as `nbytes`.

        >>> print(KeyCodec.train(["apple", "banana"]).to_c("fruit"))
        /* Generated by alphafast...
        ptrdiff_t fruit_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room);
        ...
        """
        return c_source.write(name, self._automaton, self.fingerprint)

    def to_bytes(self) -> bytes:
        """The stored form, which every later release can load."""
        return storage.dump(self._automaton)

    @classmethod
    def from_bytes(cls, b: bytes | bytearray | memoryview) -> "KeyCodec":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data."""
        return cls._of(storage.parse(stored_bytes(b)))

    def __repr__(self) -> str:
        return f"<KeyCodec: method={self.method!r}, context={self.context}, nbytes={self.nbytes}>"
