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
    knuth,
    leftmost,
    midpoints,
    package_merge,
    totals,
    valley,
    yeung,
)
