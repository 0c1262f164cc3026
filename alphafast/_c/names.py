"""Checks of the names that users give to generated functions."""

import re
from functools import cache
from pathlib import Path

# The compiler's own names, and the families that <stdint.h>, <inttypes.h> and POSIX keep.
_RESERVED_PATTERN = (
    r"_[_A-Z].*|u?int\w*_t|(U?INT|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)\w*_(MAX|MIN|C|WIDTH)"
    r"|(PRI|SCN)[a-zBX](\d+|(LEAST|FAST)\d+|MAX|PTR)|(pthread|posix|stdc)_\w+"
)


@cache
def _reserved() -> frozenset[str]:
    text = Path(__file__).with_name("reserved.txt").read_text("ascii")
    return frozenset(re.sub("#.*", "", text).split())


def check_name(name: str, suffix: str = "") -> None:
    """The source defines name + suffix. A suffix makes even "int" or "linux" safe."""
    if not isinstance(name, str) or not re.fullmatch(r"[A-Za-z_][A-Za-z0-9_]*", name):
        raise ValueError(f"name must be a C identifier, not {name!r}")
    if name + suffix in _reserved() or re.fullmatch(_RESERVED_PATTERN, name + suffix):
        raise ValueError(
            f"name must be a C identifier that is not reserved, not {name!r}: C, C++ or their "
            "standard libraries use it"
        )
