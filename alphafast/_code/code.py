"""The `Code` class."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, overload

import numpy as np

from .._columns.write import to_frame
from .._input.exact import statistics
from .._input.exact.numbers import Weights, own_numbers
from .._input.order.pairing import separate
from .._input.order.symbols import Symbols, symbols_or_positions
from .._input.weights import normalise
from .._support.files import PathLike, write_atomically
from .._support.loading import load
from .._support.options import integer, stored_bytes
from .._support.public import public
from .._support.types import (
    Array,
    Int32Array,
    Integer,
    PerSymbol,
    SymbolsLike,
    UInt64Array,
    UsualKey,
    UsualSymbol,
    Value,
)
from . import codewords, digits
from .bits import Bits
from .codewords import LongWords
from .lengths import read_lengths, require_feasible, require_spellable
from .parts import Parts
from .path_vector import leftmost_words
from .streams import StreamCoder
from .tree import CodeTree, tree_of

if TYPE_CHECKING:
    from typing_extensions import TypeVar

    S_co = TypeVar("S_co", covariant=True, default=Any)
else:
    from typing import TypeVar

    S_co = TypeVar("S_co", covariant=True)
Joined = TypeVar("Joined", bytes, str, Array)


@public
class Code(Mapping[Any, str], Generic[S_co]):
    """An alphabetic code: an immutable mapping from symbols, in order, to codewords.

    Get one from `optimal_code`, or from one of the `from_...` constructors. `Code[str]` is the
    type of one whose symbols are str.

    >>> code = Code.from_lengths([1, 2, 2], symbols="abc", weights=[5, 1, 2])
    >>> dict(code), code.cost
    ({'a': '0', 'b': '10', 'c': '11'}, 11)
    """

    _lengths: Array
    _symbols: Symbols
    _weights: Weights | None
    _stated_values: Array | None
    _arity: int

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a Code with optimal_code, Code.from_lengths or Code.from_codewords")

    @overload
    @staticmethod
    def from_lengths(
        lengths: Mapping[UsualKey, Any],
        *,
        symbols: None = ...,
        weights: PerSymbol | None = ...,
        arity: Integer = ...,
    ) -> "Code[UsualKey]": ...
    @overload
    @staticmethod
    def from_lengths(
        lengths: PerSymbol,
        *,
        symbols: Iterable[UsualSymbol],
        weights: PerSymbol | None = ...,
        arity: Integer = ...,
    ) -> "Code[UsualSymbol]": ...
    @overload
    @staticmethod
    def from_lengths(
        lengths: PerSymbol,
        *,
        symbols: SymbolsLike = ...,
        weights: PerSymbol | None = ...,
        arity: Integer = ...,
    ) -> "Code": ...
    @staticmethod
    def from_lengths(
        lengths: PerSymbol,
        *,
        symbols: SymbolsLike = None,
        weights: PerSymbol | None = None,
        arity: Integer = 2,
    ) -> "Code":
        """Gives each symbol the leftmost free codeword of its length.

        `symbols` and `weights` are as for `optimal_code`; weights give the code a `cost`. `arity`
        is the number of digits. Raises ValueError if no alphabetic code has these lengths.

        >>> Code.from_lengths([2, 1]).codewords()
        ['00', '1']
        >>> Code.from_lengths([1, 2, 2, 1], arity=3).codewords()
        ['0', '10', '11', '2']
        """
        column, labels = separate(lengths, symbols, "lengths", weights)
        checked = read_lengths(column, labels)
        arity = integer("arity", arity, 2, digits.MAX_ARITY)
        require_feasible(checked, labels, arity)
        return _from_user(checked, None, labels, weights, arity)

    @overload
    @staticmethod
    def from_codewords(
        words: Mapping[UsualKey, Any], *, symbols: None = ..., weights: PerSymbol | None = ...
    ) -> "Code[UsualKey]": ...
    @overload
    @staticmethod
    def from_codewords(
        words: PerSymbol, *, symbols: Iterable[UsualSymbol], weights: PerSymbol | None = ...
    ) -> "Code[UsualSymbol]": ...
    @overload
    @staticmethod
    def from_codewords(
        words: PerSymbol, *, symbols: SymbolsLike = ..., weights: PerSymbol | None = ...
    ) -> "Code": ...
    @staticmethod
    def from_codewords(
        words: PerSymbol, *, symbols: SymbolsLike = None, weights: PerSymbol | None = None
    ) -> "Code":
        """Takes strings of 0s and 1s that are prefix-free and ascending, and keeps them.

        `symbols` and `weights` are as for `from_lengths`.

        >>> dict(Code.from_codewords(["01", "11"], symbols="ab"))
        {'a': '01', 'b': '11'}
        """
        column, labels = separate(words, symbols, "codewords", weights)
        values, lengths = codewords.read_codewords(column, labels)
        return _from_user(lengths, values, labels, weights)

    @staticmethod
    def from_path_vector(
        pairs: PerSymbol, *, symbols: SymbolsLike = None, weights: PerSymbol | None = None
    ) -> "Code":
        """Gives each symbol the leftmost free codeword with its (zeros, ones).

        `pairs` holds those two counts for each symbol. `symbols` and `weights` are as for
        `from_lengths`.

        >>> Code.from_path_vector([(2, 0), (1, 1), (0, 1)]).codewords()
        ['00', '01', '1']
        """
        column, labels = separate(pairs, symbols, "pairs", weights)
        values, lengths = codewords.read_codewords(leftmost_words(column, labels), labels)
        return _from_user(lengths, values, labels, weights)

    @property
    def lengths(self) -> Int32Array:
        """The codeword lengths, as a read-only int32 array.

        >>> optimal_code([5, 1, 2]).lengths.tolist()
        [1, 2, 2]
        """
        return self._lengths.view()

    @property
    def symbols(self) -> tuple[S_co, ...]:
        """The symbols in order; 0, 1, 2, ... where none were given.

        >>> optimal_code({"b": 1, "a": 5}).symbols
        ('a', 'b')
        """
        return self._symbols.as_tuple

    @property
    def arity(self) -> int:
        """The number of digits that codewords use: 0 to 9, then a to z and on from there.

        >>> Code.from_lengths([1, 1, 1], arity=3).arity
        3
        """
        return self._arity

    @cached_property
    def max_length(self) -> int:
        """The length of the longest codeword.

        >>> optimal_code([5, 1, 2]).max_length
        2
        """
        return int(self._lengths.max())

    @cached_property
    def cost(self) -> Value:
        """The sum of weight x length, in the weights' own type. None without weights.

        >>> optimal_code([5, 1, 2]).cost
        11
        """
        return self._weights and statistics.cost(self._weights, self._lengths)

    @cached_property
    def average_length(self) -> float | None:
        """The cost over the total weight. None without weights.

        >>> optimal_code([5, 1, 2]).average_length
        1.375
        """
        return self._weights and statistics.average_length(self._weights.values, self._lengths)

    @cached_property
    def entropy(self) -> float | None:
        """The weights' entropy, in bits a symbol. None without weights.

        >>> optimal_code([2, 1, 1]).entropy
        1.5
        """
        return self._weights and statistics.entropy(self._weights.values)

    def codewords(self) -> list[str]:
        """The codewords in symbol order.

        >>> optimal_code([5, 1, 2]).codewords()
        ['0', '10', '11']
        """
        if self._arity > 2:
            return list(self._digit_words)
        return codewords.spell_all(self._values, self._lengths)

    def to_arrays(self) -> tuple[UInt64Array, Int32Array]:
        """The codewords as uint64 values, in the low bits, and their int32 lengths.

        >>> values, lengths = Code.from_codewords(["0", "10", "11"]).to_arrays()
        >>> values.tolist(), lengths.tolist()
        ([0, 2, 3], [1, 2, 2])
        """
        self._require_binary("to_arrays")
        if self.max_length > 64:
            raise ValueError(
                f"a codeword of {self.max_length} bits does not fit in uint64; "
                "use codewords(), or build the code with max_length=64"
            )
        return self._values.astype(np.uint64), self._lengths.copy()

    def to_tree(self) -> CodeTree:
        """The tree as arrays of children, without its one-child nodes.

        >>> root, left, right = Code.from_codewords(["00", "01", "11"]).to_tree()
        >>> root, left.tolist(), right.tolist()
        (1, [-1, 0], [-2, -3])
        """
        self._require_binary("to_tree")
        code = self if self._stated_values is None else self.compact()
        return tree_of(code._lengths, code.max_length)

    def compact(self) -> "Code[S_co]":
        """The same tree without its one-child nodes.

        >>> Code.from_codewords(["001", "10", "111"]).compact().codewords()
        ['0', '10', '11']
        """
        self._require_binary("compact")
        lengths = codewords.compact(self._lengths.copy(), self._values)
        return make_code(lengths, self._symbols, self._weights)

    def encode(self, symbols: Iterable[Any]) -> Bits:
        """The codewords of bytes, text, an integer array or any iterable of symbols, joined.

        With more than two digits, each takes ceil(log2(arity)) bits, so the streams still sort.

        >>> bits = Code.from_lengths([1, 2, 2], symbols="abc").encode("cab")
        >>> format(bits.data[0], "08b"), bits.nbits
        ('11010000', 5)
        """
        coder = self._stream_coder
        shortcut = coder.encoders.get(type(symbols))
        bits: Bits = (shortcut and shortcut.encode(symbols)) or coder.encode(symbols)
        return bits

    @overload
    def decode(self, bits: Any, *, into: type[list[Any]] = ...) -> list[S_co]: ...
    @overload
    def decode(self, bits: Any, *, into: type[Joined]) -> Joined: ...
    def decode(self, bits: Any, *, into: type = list) -> Any:
        """The symbols in `Bits` or a bitarray, as a list, bytes, a str or a numpy.ndarray.

        `into` is the one of those four types to return.

        >>> code = Code.from_lengths([1, 2, 2], symbols="abc")
        >>> code.decode(code.encode("cab"), into=str)
        'cab'
        """
        try:
            symbols = self._stream_coder.readers[into].decode(bits)
        except (KeyError, TypeError):
            symbols = None
        return self._stream_coder.decode(bits, into) if symbols is None else symbols

    @overload
    def read(
        self,
        data: Any,
        start: Integer = 0,
        *,
        count: Integer | None = None,
        until: Any = None,
        into: type[list[Any]] = ...,
    ) -> tuple[list[S_co], int]: ...
    @overload
    def read(
        self,
        data: Any,
        start: Integer = 0,
        *,
        count: Integer | None = None,
        until: Any = None,
        into: type[Joined],
    ) -> tuple[Joined, int]: ...
    def read(
        self,
        data: Any,
        start: Integer = 0,
        *,
        count: Integer | None = None,
        until: Any = None,
        into: type = list,
    ) -> tuple[Any, int]:
        """Decodes part of a stream, where it lies. Gives the symbols, and the next bit.

        Parameters
        ----------
        data
            `Bits`, a bitarray, or anything bytes-like, such as a mapped file.
        start
            The first bit.
        count, until
            It stops after so many symbols, or after this one, which is included. Data that ends
            before either is an error. With neither, it reads to the end. None is no symbol here.
        into
            As for `decode`.

        Examples
        --------
        >>> code = Code.from_lengths([1, 2, 2], symbols="abc")
        >>> data = code.encode("abacab").data
        >>> code.read(data, until="c", into=str), code.read(data, 6, count=2)
        (('abac', 6), (['a', 'b'], 9))
        """
        found: tuple[Any, int] | None
        try:
            found = self._stream_coder.readers[into].read(data, start, count, until)
        except (KeyError, TypeError):
            found = None
        return found or self._stream_coder.read(data, start, count, until, into)

    def to_bitarray(self) -> dict[Any, Any]:
        """A dict of bitarrays, as from `bitarray.util.huffman_code`, but order-preserving.

        >>> optimal_code({"a": 5, "b": 1, "c": 2}).to_bitarray()["b"]
        frozenbitarray('10')
        """
        self._require_binary("to_bitarray")
        from bitarray import frozenbitarray

        return dict(zip(self.symbols, map(frozenbitarray, self.codewords())))

    def to_pandas(self) -> Any:
        """A DataFrame indexed by symbol, with the columns weight, length and codeword.

        >>> optimal_code({"a": 5, "b": 1, "c": 2}).to_pandas().loc["b"].to_dict()
        {'weight': 1, 'length': 2, 'codeword': '10'}
        """
        weights = self._weights
        column = np.nan if weights is None else own_numbers(weights)
        columns = {"weight": column, "length": self._lengths, "codeword": self.codewords()}
        return to_frame(self._symbols.labels, columns)

    # Pictures and files load on first use, since XML and JSON would slow every first call.

    def to_svg(self) -> str:
        """A picture of the tree. Past 256 symbols, the lighter subtrees are folded.

        >>> print(optimal_code([5, 1, 2]).to_svg())
        <svg ...</svg>
        """
        from .._pictures import code_tree

        return code_tree.to_svg(self._word_at, self._symbols, self._weights)

    def to_dot(self) -> str:
        """The same tree in Graphviz's language.

        >>> print(optimal_code([5, 1, 2]).to_dot())
        digraph ...}
        """
        from .._pictures import code_tree

        return code_tree.to_dot(self._word_at, self._symbols, self._weights)

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def to_c(self, name: str) -> str:
        """Self-contained C99 that defines name_encode and name_decode, for words of up to 64 bits.

        They go between the symbols' positions in the code and the bits that `encode` writes.

        >>> print(optimal_code([5, 1, 2]).to_c("abc"))
        /* Generated by alphafast...
        ptrdiff_t abc_encode(const uint32_t *symbols, size_t count, uint8_t *out, size_t room);
        ...
        """
        from . import c_source

        self._require_binary("to_c")
        return c_source.write(name, *self.to_arrays())

    def to_bytes(self) -> bytes:
        """The code, with its symbols and weights, as JSON that every later release can load.

        >>> import json
        >>> json.loads(optimal_code([5, 1, 2]).to_bytes())["lengths"]
        [1, 2, 2]
        """
        from .stored import dump

        return dump(
            Parts(self._lengths, self._symbols, self._weights, self._stated_values, self._arity)
        )

    @staticmethod
    def from_bytes(b: bytes | bytearray | memoryview) -> "Code":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data.

        >>> code = Code.from_bytes(optimal_code({"a": 5, "b": 1, "c": 2}).to_bytes())
        >>> code["b"], code.cost
        ('10', 11)
        """
        from .stored import parse

        return make_code(*parse(stored_bytes(b)))

    def save(self, path: PathLike) -> None:
        """Writes `to_bytes()` atomically.

        >>> optimal_code([5, 1, 2]).save("code.json")
        """
        with write_atomically(path) as file:
            file.write(self.to_bytes())

    @staticmethod
    def load(path: PathLike) -> "Code":
        """Reads what `save` wrote.

        >>> optimal_code([5, 1, 2]).save("code.json")
        >>> Code.load("code.json").codewords()
        ['0', '10', '11']
        """
        from .stored import FORMAT

        return load(path, lambda file: Code.from_bytes(FORMAT.read(file)))

    def _require_binary(self, operation: str) -> None:
        if self._arity > 2:
            raise ValueError(
                f"{operation}: only for binary codes, and this has arity {self._arity}"
            )

    @cached_property
    def _digit_words(self) -> list[str]:
        require_spellable(self._lengths)
        return digits.leftmost_words(self._lengths, self._arity)

    @cached_property
    def _long_words(self) -> LongWords:
        return LongWords(self._lengths)

    @cached_property
    def _stream_coder(self) -> StreamCoder:
        if self._arity > 2:
            lengths = self._lengths.astype(np.int64) * digits.bits_in(self._arity)
            require_spellable(lengths)
            values = digits.packed(self._digit_words, self._arity)
            kind = codewords.value_type(int(lengths.max()))
            return StreamCoder(self._symbols, np.array(values, kind), lengths.astype(np.int32))
        return StreamCoder(self._symbols, self._values, self._lengths)

    @cached_property
    def _values(self) -> Array:
        if self._stated_values is not None:
            return self._stated_values
        require_spellable(self._lengths)
        return codewords.leftmost_values(self._lengths)

    def __getitem__(self, symbol: Any) -> str:
        return self._word_at(self._symbols.position(symbol))

    def _word_at(self, position: int) -> str:
        if self._arity > 2:
            return self._digit_words[position]
        if self.max_length > 64 and self._stated_values is None:
            require_spellable(self._lengths[position : position + 1])
            return self._long_words.spell(position)
        return codewords.spell(self._values.item(position), self._lengths.item(position))

    def __iter__(self) -> Iterator[S_co]:
        return iter(self.symbols)

    def __len__(self) -> int:
        return len(self._lengths)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a Code is immutable")

    def __delattr__(self, name: str) -> None:
        raise AttributeError("a Code is immutable")

    def __getstate__(self) -> tuple[Any, ...]:
        weights = self._weights and tuple(self._weights)
        return self._lengths, self._symbols.labels, weights, self._stated_values, self._arity

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        lengths, labels, weights, values, arity = state
        code = make_code(lengths, Symbols(labels), weights and Weights(*weights), values, arity)
        vars(self).update(vars(code))

    def __repr__(self) -> str:
        average = "" if self._weights is None else f", average_length={self.average_length:.6g}"
        arity = f", arity={self._arity}" if self._arity > 2 else ""
        return f"<Code: {len(self)} symbols{arity}, max_length={self.max_length}{average}>"


def make_code(
    lengths: Array,
    symbols: Symbols,
    weights: Weights | None,
    values: Array | None = None,
    arity: int = 2,
) -> Code:
    """Takes over parts that are known to be valid."""
    lengths = np.ascontiguousarray(lengths, np.int32)
    lengths = lengths if lengths.base is None else lengths.copy()
    lengths.setflags(write=False)
    code = object.__new__(Code)
    vars(code).update(
        _lengths=lengths, _symbols=symbols, _weights=weights, _stated_values=values, _arity=arity
    )
    return code


def _from_user(
    lengths: Array,
    values: Array | None,
    labels: Symbols | None,
    weights: PerSymbol | None,
    arity: int = 2,
) -> Code:
    own = None
    if weights is not None:
        _, own, weighted = normalise(weights, labels, copy=True)
        if len(weighted) != len(lengths):
            raise ValueError(f"there are {len(lengths)} codewords but {len(weighted)} weights")
        labels = weighted
    return make_code(
        lengths, symbols_or_positions(labels, len(lengths), "codewords"), own, values, arity
    )
