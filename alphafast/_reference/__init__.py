"""The pure-Python twin of each kernel: same name, same signature, same result."""

from . import (
    almost_uniform,
    auto,
    compact,
    feasibility,
    fixed_point,
    garsia_wachs,
    gilbert_moore,
    horibe,
    hu_tucker,
    key_coder,
    knuth,
    leftmost,
    lists,
    lookup,
    midpoints,
    package_merge,
    streams,
    totals,
    valley,
    yeung,
)
