"""Checks of the names that users give to generated functions."""

import re
import warnings
from functools import cache
from pathlib import Path

# No source that defines one of these compiles: C's keywords, the compiler's own names, and those of
# <stdint.h>.
_KEYWORDS = """alignas alignof asm auto bool break case char const constexpr continue default do
double else enum extern false float for goto if inline int long main nullptr register restrict
return short signed sizeof static static_assert struct switch thread_local true typedef typeof
typeof_unqual union unsigned void volatile while"""
_TAKEN = r"_[_A-Z].*|u?int\w*_t|(U?INT|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)\w*_(MAX|MIN|C|WIDTH)"
# The families that <inttypes.h> and POSIX keep, beside the names in reserved.txt.
_RESERVED = r"(PRI|SCN)[a-zBX](\d+|(LEAST|FAST)\d+|MAX|PTR)|(pthread|posix|stdc)_\w+"


@cache
def _reserved() -> frozenset[str]:
    text = Path(__file__).with_name("reserved.txt").read_text("ascii")
    return frozenset(re.sub("#.*", "", text).split())


def check_name(name: str, suffix: str = "") -> None:
    """The source defines name + suffix. A suffix makes even "int" or "linux" safe."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise ValueError(f"name must be a C identifier, not {name!r}")
    defined = name + suffix
    if defined in _KEYWORDS.split() or re.fullmatch(_TAKEN, defined):
        raise ValueError(f"name must be a C identifier that is not reserved, not {name!r}")
    if defined in _reserved() or re.fullmatch(_RESERVED, defined):
        warnings.warn(
            f"{defined} may clash with a name of C++, a compiler or a standard library",
            stacklevel=4,
        )
