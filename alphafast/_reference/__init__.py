"""The pure-Python twin of each kernel: same name, same signature, same result."""

from . import (
    almost_uniform,
    auto,
    feasibility,
    fixed_point,
    garsia_wachs,
    gilbert_moore,
    hu_tucker,
    knuth,
    leftmost,
    totals,
    valley,
)
