"""Alphabetic codes for all the positive integers."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..._code import Bits
from ..._code.bit_text import to_bits, to_text
from ..._columns.read import to_plain_list
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Integer

_MOST_K = 1 << 16


def _code_zero(i: int) -> str:
    """Groups of 3, 6, 12, ... integers: the group in unary, then a complete binary code."""
    group = ((i + 2) // 3).bit_length() - 1
    rank = i + 2 - (3 << group)
    is_long = rank >> group > 0
    return "1" * group + format(rank + (is_long << group), f"0{group + 2 + is_long}b")


@public
@dataclass(frozen=True)
class PowerLawCode:
    """Baer's Code k. `code[i]` is the codeword of any integer i from 1 on.

    >>> power_law(0)[4]
    '1000'
    """

    k: int
    # There is no end to it.
    __iter__ = None

    def __getitem__(self, i: Integer) -> str:
        i, k = integer("a symbol", i, 1), self.k
        if k > 0:
            return _code_zero(1 + (i - 1 >> k)) + format((i - 1) % (1 << k), f"0{k}b")
        return "1" * (i - 1) + "0" if i <= -k else "1" * -k + _code_zero(i + k)

    def encode(self, integers: Iterable[int]) -> Bits:
        """The codewords of `integers`, each 1 or more, joined.

        >>> bits = power_law(0).encode([1, 2, 3])
        >>> format(bits.data[0], "08b"), bits.nbits
        ('00010011', 8)
        """
        items = to_plain_list(integers)
        if not set(map(type, items)) <= {int} or min(items, default=1) < 1:
            items = [integer(f"the symbol at position {at}", i, 1) for at, i in enumerate(items)]
        return to_bits("".join(map(cache(self.__getitem__), items)))

    def decode(self, bits: Any) -> list[int]:
        """The integers in `Bits` or a bitarray.

        >>> code = power_law(-1)
        >>> code.decode(code.encode([3, 7, 15, 1, 292]))
        [3, 7, 15, 1, 292]
        """
        text, at, found = to_text(bits), 0, list[int]()
        unary, extra = max(-self.k, 0), max(self.k, 0)
        while at < len(text):
            zero = text.find("0", at)
            group = zero - at - unary
            if zero >= 0 and group < 0:
                found.append(zero - at + 1)
                at = zero + 1
                continue
            is_long = text[zero + 1 : zero + 2] == "1"
            end = zero + group + 2 + is_long + extra
            if zero < 0 or end > len(text):
                raise ValueError(
                    f"the stream is cut off: no whole codeword starts at bit {at} of {len(text)}, "
                    f"after {len(found)} symbols"
                )
            skipped = (3 - is_long << group) - 3
            found.append(int(text[zero:end], 2) + (skipped << extra) + 1 + unary)
            at = end
        return found


@public
def power_law(k: Integer) -> PowerLawCode:
    """Code k of Baer's family, for integers whose probability falls as a power.

    Parameters
    ----------
    k
        From -65,536 to 65,536. A negative k favours the smallest integers, and a positive one
        spreads the cost more evenly. Code -1 suits the terms of continued fractions, and Code -2
        Zipf's law with the exponent 2.

    References
    ----------
    Baer (2008).

    Examples
    --------
    >>> code = power_law(0)
    >>> [code[i] for i in range(1, 6)], code.decode(code.encode([3, 10**20]))
    (['00', '010', '011', '1000', '1001'], [3, 100000000000000000000])
    """
    return PowerLawCode(integer("k", k, -_MOST_K, _MOST_K))
