"""The `RowCodec` class."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any, Literal

import numpy as np

from ..._backend import kernels
from ..._columns.dask import call_on_partition
from ..._columns.read import columns_of
from ..._columns.recognise import wrong_container
from ..._columns.write import write, write_table
from ..._support.options import choice, integer, stored_bytes
from ..._support.public import public
from ..._support.threads import worker_count
from ..._support.types import Integer
from ..automaton import PLAIN, Automaton
from ..base import StoredCodec, check_tag
from ..batches.batch import Batch
from ..batches.coding import in_blocks
from ..batches.columns import check_column, map_to_list, pack
from ..batches.objects import as_bytes
from ..codec import DEFAULT_MEMORY
from ..training import LEAST_MEMORY
from . import storage, tables, training, tuples
from .ranges import key_range
from .sample import read_sample
from .schema import Column, make_packer, stated_columns
from .unpacking import unpack

Row = Sequence[Any] | Mapping[Any, Any]
# By name or by position.
Columns = Iterable[str | int]
# Packed rows go to the encoder while they are still in the cache.
_BLOCK_VALUES = 1 << 15


@public
class RowCodec(StoredCodec):
    """Compresses rows so that the results sort, as plain bytes, as SQL's ORDER BY sorts the rows.

    Get one from `train`, `plain`, `load` or `from_bytes`. Text sorts by its UTF-8 bytes. Codecs are
    immutable, thread-safe and picklable.

    >>> sample = [(country, n) for country in ("DE", "FR", "US") for n in range(100)]
    >>> rows = RowCodec.train(sample, descending=[1])
    >>> rows.encode(("DE", 5)) < rows.encode(("US", None)) < rows.encode(("US", 17))
    True
    >>> rows.decode(rows.encode(("Åland", -1)))
    ('Åland', -1)
    """

    _NOUN, _FORMAT = "row", storage.FORMAT
    _columns: tuple[Column, ...]
    _packer: kernels.keys.RowPacker
    _tuples: tuples.TuplePacker

    @classmethod
    def _of(cls, columns: tuple[Column, ...], automaton: Automaton, tag: int | None) -> "RowCodec":
        codec = object.__new__(cls)._open(automaton, tag)
        codec._columns, codec._packer = columns, make_packer(columns)
        codec._tuples = tuples.TuplePacker(columns, codec._packer)
        return codec

    @classmethod
    def train(
        cls,
        sample: Any,
        *,
        method: Literal["auto", "intervals"] = "auto",
        types: Sequence[Any] | Mapping[Any, Any] | None = None,
        descending: Columns = (),
        nulls_last: Columns = (),
        max_memory: Integer = DEFAULT_MEMORY,
        tag: Integer | None = None,
    ) -> "RowCodec":
        """Fits a codec to a sample of rows, with room for ids and times to go on past its range.

        Parameters
        ----------
        sample
            Tuples, dicts, a structured array, or a pandas, polars or Arrow table.
            All its columns are the key, in order.
        method
            "auto" gives the smallest keys, and "intervals" keys that are coded faster, also from C.
        types
            For each column, or in a mapping for some: "bool", "int64", "uint64", "float64",
            "decimal", "str", "bytes", "date", "datetime", "datetime[UTC]", "time", "duration" or
            "uuid"; one of those times with "[ns]"; a Python type; or a list of labels, in
            the order that they are to sort. The rest are those of the sample.
        descending
            The names or positions of the columns that sort downwards.
        nulls_last
            Those whose nulls come last. In the others they come first, whichever way they sort.
        max_memory
            A cap on the tables, in bytes.
        tag
            From 0 to 255: a first byte for every key, so that codecs with other tags can share a
            store, and refuse each other's keys.

        References
        ----------
        Gilbert and Moore (1959), for the code. The packing is our own.

        Examples
        --------
        >>> rows = RowCodec.train([("a", 1)], types={"name": str, "price": float})
        >>> rows.names, rows.types
        (('name', 'price'), ('str', 'float64'))
        """
        train = choice("method", method, training.METHODS)
        budget, tag = integer("max_memory", max_memory, LEAST_MEMORY), check_tag(tag)
        columns, packing = read_sample(sample, types, descending, nulls_last)
        return cls._of(columns, train(columns, packing, budget), tag)

    @classmethod
    def plain(
        cls,
        types: Sequence[Any] | Mapping[Any, Any],
        *,
        descending: Columns = (),
        nulls_last: Columns = (),
        tag: Integer | None = None,
    ) -> "RowCodec":
        """A codec that needs no sample: its keys sort, but are not compressed.

        `types` gives every column's type, in a list or by name. The rest is as for `train`.

        >>> rows = RowCodec.plain({"name": str, "age": int}, tag=1)
        >>> rows.encode(("Ada", 36)).hex(" ")
        '01 41 64 61 01 81 24'
        """
        return cls._of(stated_columns(types, descending, nulls_last), PLAIN, check_tag(tag))

    @property
    def names(self) -> tuple[str | int, ...]:
        """Each column's name, or else its position.

        >>> RowCodec.plain({"name": str, "age": int}).names, RowCodec.plain([str, int]).names
        (('name', 'age'), (0, 1))
        """
        return tuple(column.label for column in self._columns)

    @property
    def types(self) -> tuple[Any, ...]:
        """Each column's type: its name, or a tuple of its labels.

        >>> RowCodec.plain([int, ["lo", "hi"]]).types
        ('int64', ('lo', 'hi'))
        """
        return tuple(column.type.spelling for column in self._columns)

    @property
    def descending(self) -> tuple[str | int, ...]:
        """The `names` of the columns that sort downwards.

        >>> RowCodec.plain({"name": str, "age": int}, descending=[1]).descending
        ('age',)
        """
        return tuple(column.label for column in self._columns if column.descending)

    @property
    def nulls_last(self) -> tuple[str | int, ...]:
        """The `names` of the columns whose nulls come last.

        >>> RowCodec.plain([str, int], nulls_last=[0]).nulls_last
        (0,)
        """
        return tuple(column.label for column in self._columns if column.nulls_last)

    @cached_property
    def fingerprint(self) -> str:
        """32 hexadecimal digits that name these columns and their code, as `KeyCodec`'s do.

        >>> RowCodec.plain([int]).fingerprint
        '53087b2f386856447024527d4ed983ae'
        """
        return storage.fingerprint(storage.Parts(self._columns, self._automaton, self._tag))

    def encode(self, row: Row) -> bytes:
        """The row's key. A null is None.

        Raises TypeError or ValueError for a value that its column cannot hold.

        >>> rows = RowCodec.plain({"name": str, "age": int})
        >>> rows.encode(("Ada", None)) < rows.encode({"age": 36, "name": "Ada"})
        True
        """
        return self._coder.encode(self._packer.pack_row(row) or self._tuples.pack(row))

    def decode(self, data: bytes | bytearray | memoryview) -> tuple[Any, ...]:
        """The row. Raises ValueError if no row encodes to `data`.

        >>> rows = RowCodec.plain({"name": str, "age": int})
        >>> rows.decode(rows.encode(("Ada", 36)))
        ('Ada', 36)
        """
        packed = self._coder.decode(data if type(data) is bytes else as_bytes(data, False))
        row = self._packer.unpack(packed or b"")
        if row is None:
            self._decoding.refuse(bytes(data))
        return row

    def encode_many(self, rows: Iterable[Row]) -> list[bytes]:
        """A list of the rows' keys. `encode_table` is far faster.

        >>> RowCodec.plain([str]).encode_many([("a",), ("b",)])
        [b'a\\x01', b'b\\x01']
        """
        if (packed := self._packer.pack_list(rows)) is None:
            if type(rows) is not list and columns_of(rows) is not None:
                raise TypeError("a table goes to encode_table")
            packed = self._tuples.pack_all(rows)
        return self._coder.encode_list(packed) or []

    def decode_many(self, data: Iterable[bytes], *, check: bool = True) -> list[tuple[Any, ...]]:
        """The inverse of `encode_many`. `check` is as for `KeyCodec.decode_many`.

        >>> rows = RowCodec.plain({"name": str, "age": int})
        >>> rows.decode_many(sorted(rows.encode_many([("Bo", 2), ("Ada", 36)])))
        [('Ada', 36), ('Bo', 2)]
        """
        done = type(check) is bool and self._coder.decode_list(data, check)
        packed = done or map_to_list(self._decoding_with(check), data)
        if (rows := self._packer.unpack_list(packed)) is None:
            position = list(map(self._packer.unpack, packed)).index(None)
            raise ValueError(f"no row encodes to the bytes at position {position}")
        return rows

    def encode_table(self, table: Any, *, workers: Integer = 1) -> Any:
        """The keys of a pandas, polars or Arrow table, as a column of that library, named "key".

        A codec with names takes those columns, and one without takes all. It needs pyarrow.
        `workers` threads (-1 for every core) share the rows.

        >>> import pandas as pd
        >>> rows = RowCodec.plain({"name": str, "age": int})
        >>> frame = pd.DataFrame({"name": ["Ada"], "age": [36]})
        >>> rows.encode_table(frame).tolist() == [rows.encode(("Ada", 36))]
        True
        """
        threads = worker_count(workers)
        return call_on_partition(lambda given: self._encode_table(given, threads), table)

    def _encode_table(self, table: Any, workers: int) -> Any:
        if (given := columns_of(table)) is None:
            raise wrong_container(table, "table")
        arrays, size = tables.arrays_of(given, self._columns), len(given[0][1])

        def work(start: int, stop: int) -> Batch:
            packed, offsets = tables.pack_rows(self._packer, arrays, start, stop)
            ends = np.zeros_like(offsets)
            return Batch(self._coder.encode_many(packed, offsets, ends[1:]), ends)

        cuts = [*range(0, size, _BLOCK_VALUES // len(arrays)), size]
        return write([in_blocks(work, cuts, workers).as_column()], table, "key")

    def decode_table(self, column: Any, *, workers: Integer = 1, check: bool = True) -> Any:
        """The inverse of `encode_table`: a table of the column's library. See `decode_many`.

        >>> import pandas as pd
        >>> rows = RowCodec.plain({"name": str, "age": int})
        >>> rows.decode_table(pd.Series([rows.encode(("Ada", 36))])).to_dict("records")
        [{'name': 'Ada', 'age': 36}]
        """
        threads = worker_count(workers)
        return call_on_partition(lambda given: self._decode_table(given, threads, check), column)

    def _decode_table(self, column: Any, workers: int, check: bool) -> Any:
        packed = self._decoding_with(check).run(pack(check_column(column), False), workers)
        arrays = unpack(self._packer, self._columns, packed, workers)
        return write_table(self.names, arrays, column)

    def range(
        self,
        leading: Row = (),
        *,
        gt: Any = None,
        ge: Any = None,
        lt: Any = None,
        le: Any = None,
        startswith: str | bytes | None = None,
    ) -> tuple[bytes, bytes]:
        """The bounds, as in low <= key < high, of the rows that a query wants.

        Parameters
        ----------
        leading
            The values that the first columns must have. None stands for a null. If they have names,
            those are matched with the first columns alone.
        gt, ge, lt, le, startswith
            Conditions on the next column: >, >=, <, <= and a prefix. They speak of its values,
            whichever way it sorts, and leave out its nulls. A contradiction gives an empty range.
            A number or a time need not be one that the column can hold.

        Examples
        --------
        >>> rows = RowCodec.plain([str, int], descending=[1])
        >>> keys = sorted(rows.encode_many([("a", 1), ("a", 2), ("a", 3), ("a", None), ("b", 2)]))
        >>> low, high = rows.range(["a"], gt=1)
        >>> rows.decode_many([key for key in keys if low <= key < high])
        [('a', 3), ('a', 2)]
        """
        packer, coder = self._packer, self._coder
        if keys := packer.key_range(coder, leading, gt, ge, lt, le, startswith):
            return keys
        values, bounds = self._tuples.reader.read_leading(leading), (gt, ge, lt, le, startswith)
        return key_range(self._columns, packer, coder, values, bounds)

    def prefix_range(self, leading: Row) -> tuple[bytes, bytes | None]:
        """A row starts with these values exactly when low <= encode(row) < high.

        `high` is None where there is no upper end. `range` never gives that, and takes conditions.

        >>> rows = RowCodec.train([("DE", 1), ("US", 2)])
        >>> low, high = rows.prefix_range(("US",))
        >>> low <= rows.encode(("US", -5)) < high <= rows.encode(("USA", -5))
        True
        """
        return self._prefix_range(
            self._tuples.pack_leading(self._tuples.reader.read_leading(leading))
        )

    def ratio(self, rows_or_table: Any) -> float:
        """The packed rows' bytes over those of their keys. It falls as rows drift from the sample.

        Without a tag, a `plain` codec gives 1. A tag counts as a byte of each key.

        >>> rows = RowCodec.train([("click", n) for n in range(200)])
        >>> rows.ratio([("click", 7)]) > 5 > rows.ratio([("view", 7)])
        True
        """
        if (table := columns_of(rows_or_table)) is None:
            return self._ratio(pack(self._tuples.pack_all(rows_or_table), False))
        arrays = tables.arrays_of(table, self._columns)
        return self._ratio(tables.pack_rows(self._packer, arrays, 0, len(table[0][1])))

    def to_bytes(self) -> bytes:
        """The stored form, which every later release can load.

        >>> RowCodec.plain([int]).to_bytes()[:4]
        b'AFRC'
        """
        return storage.dump(storage.Parts(self._columns, self._automaton, self._tag))

    @classmethod
    def from_bytes(cls, b: bytes | bytearray | memoryview) -> "RowCodec":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data.

        >>> RowCodec.from_bytes(RowCodec.plain([int]).to_bytes())
        <RowCodec: 0 int64; plain>
        """
        return cls._of(*storage.parse(stored_bytes(b)))

    def __repr__(self) -> str:
        columns = ", ".join(
            f"{c.label} {c.type.name}" + " descending" * c.descending + " nulls last" * c.nulls_last
            for c in self._columns
        )
        method = self._automaton.method
        details = [columns] + [method] * (method in ("plain", "intervals"))
        details += [] if self._tag is None else [f"tag {self._tag}"]
        return f"<RowCodec: {'; '.join(details)}>"
