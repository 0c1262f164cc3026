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
