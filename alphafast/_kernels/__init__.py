"""The compiled kernels. Their stubs take each signature from the twin in `_reference`."""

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
