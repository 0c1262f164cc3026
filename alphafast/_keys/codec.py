"""The `KeyCodec` class."""

from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property
from typing import Any, Literal, overload

from .._support.options import choice, integer, stored_bytes
from .._support.public import public
from .._support.threads import worker_count
from .._support.types import Array, Integer
from . import c_source, storage, training
from .base import StoredCodec, check_tag
from .batches.columns import map_column, map_keys, pack
from .batches.objects import as_bytes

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

    _NOUN, _FORMAT = "key", storage.FORMAT

    @classmethod
    def train(
        cls,
        keys: Iterable[Key],
        *,
        method: Literal["auto", "prefix", "arithmetic", "intervals"] = "auto",
        context: Integer | Literal["auto"] = "auto",
        max_memory: Integer = DEFAULT_MEMORY,
        tag: Integer | None = None,
    ) -> "KeyCodec":
        """Fits a codec to a sample of keys.

        Parameters
        ----------
        keys
            Bytes or str, in a list, an array or a column. A column's nulls are left out.
        method
            "arithmetic" gives the smallest keys, "intervals" decodes fastest, and "prefix" encodes
            fastest. "auto" takes "arithmetic" or "prefix", whichever does better on held-out keys.
        context
            How many bytes before a byte may choose its code: up to 4 for "prefix", and 24 for
            "arithmetic". "auto" chooses on held-out keys. "intervals" has no such contexts.
        max_memory
            A cap on the tables, in bytes.
        tag
            From 0 to 255: a first byte for every key, so that codecs with other tags can share a
            store, and refuse each other's keys.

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
        if method == "intervals" and context not in ("auto", 0):
            raise ValueError("the intervals method takes no context; max_memory limits its tables")
        if isinstance(context, str) and context != "auto":
            raise ValueError(f"context must be 'auto' or from 0 to {most}, not {context!r}")
        order = None if context == "auto" else integer("context", context, 0, most)
        budget = integer("max_memory", max_memory, training.LEAST_MEMORY)
        tag = check_tag(tag)
        sample = pack(keys, text=True, skip_nulls=True)
        if not sample.key_count:
            raise ValueError("there are no keys to train on")
        return object.__new__(cls)._open(training.train(sample, method, order, budget), tag)

    @property
    def method(self) -> str:
        """One of "prefix", "arithmetic" and "intervals".

        >>> KeyCodec.train(["apple", "apply"], method="prefix").method
        'prefix'
        """
        return self._automaton.method

    @property
    def context(self) -> int:
        """The longest context in use, in bytes. The intervals method has none, so it gives 0.

        >>> KeyCodec.train(["apple", "apply"], context=0).context
        0
        """
        return self._automaton.order

    @cached_property
    def fingerprint(self) -> str:
        """32 hexadecimal digits that name this code, on every machine and in every release.

        Store it beside the keys: the wrong codec decodes them to rubbish, or to an error.

        >>> len(KeyCodec.train(["apple", "apply"]).fingerprint)
        32
        """
        return storage.fingerprint(self._automaton, self._tag)

    def encode(self, key: Key) -> bytes:
        """The compressed key.

        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> codec.encode("app") < codec.encode("apple") < codec.encode(b"b")
        True
        """
        return self._coder.encode(key if type(key) is bytes else as_bytes(key, True))

    def decode(self, data: bytes | bytearray | memoryview) -> bytes:
        """The key, as bytes. Raises ValueError if no key encodes to `data`.

        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> codec.decode(codec.encode("cherry"))
        b'cherry'
        """
        key = self._coder.decode(data if type(data) is bytes else as_bytes(data, False))
        if key is None:
            self._decoding.refuse(bytes(data))
        return key

    @overload
    def encode_many(
        self, keys: Sequence[Key] | Set[Key] | Iterator[Key], *, workers: Integer = 1
    ) -> list[bytes]: ...
    @overload
    def encode_many(self, keys: Array, *, workers: Integer = 1) -> Array: ...
    @overload
    def encode_many(self, keys: Iterable[Any], *, workers: Integer = 1) -> Any: ...
    def encode_many(self, keys: Iterable[Any], *, workers: Integer = 1) -> Any:
        """An object array for a NumPy array, Arrow binary for Arrow, and a list for the rest.

        `workers` threads (-1 for every core) share a batch of more than about a megabyte.

        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> codec.encode_many(["a", "b"]) == [codec.encode("a"), codec.encode("b")]
        True
        """
        # A few keys take less time than the general way does to start.
        if type(workers) is int and workers == 1 and (done := self._coder.encode_list(keys)):
            return done
        return map_keys(self._encoding, keys, worker_count(workers))

    @overload
    def decode_many(
        self,
        data: Sequence[Key] | Set[Key] | Iterator[Key],
        *,
        workers: Integer = 1,
        check: bool = True,
    ) -> list[bytes]: ...
    @overload
    def decode_many(self, data: Array, *, workers: Integer = 1, check: bool = True) -> Array: ...
    @overload
    def decode_many(
        self, data: Iterable[Any], *, workers: Integer = 1, check: bool = True
    ) -> Any: ...
    def decode_many(self, data: Iterable[Any], *, workers: Integer = 1, check: bool = True) -> Any:
        """The inverse of `encode_many`. The keys come back as bytes.

        Without `check`, the intervals method is faster. It still checks the tag, but other bytes
        that no key encodes to may give some key.

        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> codec.decode_many(codec.encode_many(["a", "b"]))
        [b'a', b'b']
        """
        is_usual = type(workers) is int and workers == 1 and type(check) is bool
        if is_usual and (done := self._coder.decode_list(data, check)):
            return done
        return map_keys(self._decoding_with(check), data, worker_count(workers))

    def encode_column(self, column: Any, *, workers: Integer = 1) -> Any:
        """A pandas, polars or Arrow column as one of the same kind, with its index, name and nulls.

        It needs pyarrow, and can be given to polars' `map_batches` and Dask's `map_partitions`.

        >>> import pandas as pd
        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> codec.encode_column(pd.Series(["b", "a"])).argsort().tolist()
        [1, 0]
        """
        return map_column(self._encoding, column, worker_count(workers))

    def decode_column(
        self, column: Any, *, text: bool = False, workers: Integer = 1, check: bool = True
    ) -> Any:
        """The inverse of `encode_column`. The keys come back as bytes, or with `text` as str.

        `check` is as for `decode_many`.

        >>> import pandas as pd
        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> codec.decode_column(codec.encode_column(pd.Series(["b", "a"])), text=True).tolist()
        ['b', 'a']
        """
        return map_column(self._decoding_with(check), column, worker_count(workers), text)

    def prefix_range(self, prefix: Key) -> tuple[bytes, bytes | None]:
        """A key starts with `prefix` exactly when low <= encode(key) < high.

        `high` is None where there is no upper end. With a tag, the range has no other tag's keys.

        >>> codec = KeyCodec.train(["apple", "banana"])
        >>> low, high = codec.prefix_range("ban")
        >>> low <= codec.encode("band") < high <= codec.encode("bar")
        True
        """
        return self._prefix_range(as_bytes(prefix, True))

    def ratio(self, keys: Iterable[Key]) -> float:
        """The keys' bytes over those of their encodings. It falls as keys drift from the sample.

        It takes what `train` does.

        >>> codec = KeyCodec.train([f"order/{n:06}" for n in range(1000)])
        >>> codec.ratio(["order/000123"]) > 5 > codec.ratio(["invoice/123"])
        True
        """
        return self._ratio(pack(keys, text=True, skip_nulls=True))

    def to_c(self, name: str) -> str:
        """Self-contained C99 whose name_encode and name_decode are `encode` and `decode`.

        The tables are spelled out in it, so it is about two to three times as large as `nbytes`.
        With the intervals method, `alphafast_keys.h` can use the saved file instead.

        >>> print(KeyCodec.train(["apple", "banana"]).to_c("fruit"))
        /* Generated by alphafast...
        ptrdiff_t fruit_encode(const uint8_t *key, size_t size, uint8_t *out, size_t room);
        ...
        """
        return c_source.write(name, self._automaton, self._tag, self.fingerprint)

    def to_bytes(self) -> bytes:
        """The stored form, which every later release can load.

        >>> KeyCodec.train(["apple", "apply"]).to_bytes()[:4]
        b'AFKC'
        """
        return storage.dump(self._automaton, self._tag)

    @classmethod
    def from_bytes(cls, b: bytes | bytearray | memoryview) -> "KeyCodec":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data.

        >>> codec = KeyCodec.train(["apple", "apply"])
        >>> KeyCodec.from_bytes(codec.to_bytes()) == codec
        True
        """
        return object.__new__(cls)._open(*storage.parse(stored_bytes(b)))

    def __repr__(self) -> str:
        sizes = f"context={self.context}, nbytes={self.nbytes}"
        tag = "" if self._tag is None else f", tag={self._tag}"
        return f"<KeyCodec: method={self.method!r}, {sizes}{tag}>"
