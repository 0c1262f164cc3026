"""A user's program, which strict mypy must accept. It is also run.

Each misuse at the end names the error that it must give: mypy reports an ignore that is not needed.
"""

from datetime import date
from decimal import Decimal
from http import HTTPStatus
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

import alphafast as af
from alphafast import variations

if TYPE_CHECKING:
    from typing_extensions import assert_type
else:

    def assert_type(value, _):
        return value


weights, three = [5, 1, 2, 7], np.int64(3)

code = af.optimal_code(weights, method="hu-tucker", max_length=three)
print(code.cost * 1.5, af.optimal_code([Decimal(1)]).cost + Decimal(1))
print(af.optimal_lengths([weights], max_length="shortest", workers=three).sum())
print(af.approximate_code(weights, method="gupta", max_length=three)[0].count("1"))
bits = code.encode([0, 3])
assert_type(code.decode(bits), list[Any])
assert_type(code.decode(bits, into=bytes), bytes)
print(code.decode(bits, into=np.ndarray).shape, code.decode(bits, into=list).pop())

letters = assert_type(af.optimal_code({"a": 2, "b": 1}), af.Code[str])
assert_type(af.approximate_code([2, 1], symbols=b"ab"), af.Code[int])
assert_type(af.Code.from_lengths([1, 1], symbols="ab").compact().symbols, tuple[str, ...])
assert_type(af.Code.from_codewords({b"a": "0"}), af.Code[bytes])
assert_type(af.optimal_code([2, 1], symbols=[0, "EOF"]), af.Code[Any])
assert_type(letters.decode(af.Bits.join([letters.encode("ab")])), list[str])
assert_type(letters.read(b"\0", three, count=three), tuple[list[str], int])
assert_type(letters.read(b"\0", until="a", into=str), tuple[str, int])
assert_type(next(iter(letters)), str)
assert_type(letters.lengths.dtype, np.dtype[np.int32])
assert_type(letters.to_tree().left.dtype, np.dtype[np.int32])
assert_type(letters.to_arrays()[0].dtype, np.dtype[np.uint64])
assert_type(af.codewords(af.optimal_lengths(weights)).dtype, np.dtype[np.uint64])
assert_type(af.optimal_code([2], symbols=[HTTPStatus.OK]), af.Code[HTTPStatus])
# As before it was generic.
bare: af.Code = letters
some = [letters, code, af.optimal_code({1: 2})]
print(some[0].cost, letters.get(5), bare.symbols[0].upper())
letters = af.optimal_code({1: 2})

print(variations.k_ary(weights, three).value * 1.5, variations.minimax(weights).value + 0.5)
print(variations.exponential(weights, np.float32(0.75), method="huffman").code.max_length)

tree = af.SearchTree([10, 20, 30], weights, max_depth=three, side="left")
assert_type(tree.search(5), np.intp)
assert_type(af.SearchTree([date(2020, 1, 1)]).search(date(2021, 1, 1)), np.intp)
found: NDArray[np.intp] = tree.search([5, 25], workers=three)

keys = af.KeyCodec.train(["apple", "apply"], method="prefix", tag=three)
encoded = assert_type(keys.encode_many(["apple"]), list[bytes])
assert_type(keys.decode_many(iter(encoded)), list[bytes])
print(keys.encode_many(np.array(["apple"])).shape)

rows = af.RowCodec.plain({"a": int})
low, high = rows.range({"a": 1})
print(low <= rows.encode({"a": 1}) < high, rows.decode_many(rows.encode_many([{"a": 1}, (2,)])))


def misuses() -> None:
    af.optimal_code(weights, method="hu-tukcer")  # type: ignore[arg-type]
    af.optimal_code(weights, max_length=2.5)  # type: ignore[arg-type]
    af.optimal_lengths(weights, max_length="longest")  # type: ignore[arg-type]
    af.approximate_code(weights, method="knuth")  # type: ignore[arg-type]
    af.SearchTree([1], side="rihgt")  # type: ignore[arg-type]
    af.KeyCodec.train(["a"], method="huffman")  # type: ignore[arg-type]
    variations.k_ary(weights, "3")  # type: ignore[arg-type]
    code.decode(bits, into=dict)  # type: ignore[arg-type]
    letters.decode(bits)[0].bit_length()  # type: ignore[attr-defined]
    code.decode(bits, into=bytes).encode()  # type: ignore[attr-defined]
    tree.search([5]).append(1)  # type: ignore[attr-defined]
    keys.encode_many(["a"])[0].encode()  # type: ignore[attr-defined]
    keys.encode(5)  # type: ignore[arg-type]
    rows.encode(5)  # type: ignore[arg-type]
