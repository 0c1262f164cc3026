"""The compiled kernels. Their stubs take each signature from the twin in `_reference`."""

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
