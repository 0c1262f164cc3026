"""Names that every layer shares."""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeVar

import numpy as np

if TYPE_CHECKING:
    Array: TypeAlias = np.ndarray[Any, np.dtype[Any]]
    Int32Array: TypeAlias = np.ndarray[Any, np.dtype[np.int32]]
    UInt64Array: TypeAlias = np.ndarray[Any, np.dtype[np.uint64]]
    Integer: TypeAlias = int | np.integer[Any]
    GivenNumber: TypeAlias = Integer | float | np.floating[Any] | Fraction | Decimal
else:
    Array = Int32Array = UInt64Array = np.ndarray
    Integer = int | np.integer
    GivenNumber = Integer | float | np.floating | Fraction | Decimal

Number: TypeAlias = int | float | Fraction | Decimal
# A result in the weights' own type of number. As that union, it would take no arithmetic.
Value: TypeAlias = Any
# One value per symbol: a sequence, an array, a mapping or a pandas Series.
PerSymbol: TypeAlias = Iterable[Any] | Mapping[Any, Any]
SymbolsLike: TypeAlias = Iterable[Hashable] | None
# Only these are inferred, so that a mixture, such as integers and "EOF", is Any and not `object`.
UsualKey = TypeVar("UsualKey", str, bytes, int)
# A sequence is covariant, so there those three would lose a subclass, such as an enumeration.
UsualSymbol = TypeVar("UsualSymbol", bound=str | bytes | int)
_T_co = TypeVar("_T_co", covariant=True)


class _Printable(Protocol[_T_co]):
    def __repr__(self) -> _T_co: ...  # type: ignore[override]


# Nothing is one, but to mypy anything nearly is. So a last overload that takes it makes mypy name
# a wrong argument, as `arg-type`, where it would only have said that no overload fits.
Misfit: TypeAlias = _Printable[None]

# Compiled kernels take int64 weights whose total is under 2^TOTAL_BITS.
TOTAL_BITS = 62
# The O(n log n) methods and length limits also take these, up to a total of 2^WIDE_TOTAL_BITS.
WIDE = np.dtype([("low", np.uint64), ("high", np.uint64)])
WIDE_TOTAL_BITS = 126
