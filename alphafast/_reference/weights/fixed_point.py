"""Scales floats by a power of two into integers, rounding up."""

import math

import numpy as np

from ..._support.types import Array

_LANES = 8


def _total(values: Array) -> float:
    """Sums in a fixed order, the same on every platform."""
    lanes = np.append(values, np.zeros(-len(values) % _LANES)).reshape(-1, _LANES)
    return float(lanes.cumsum(axis=0)[-1].cumsum()[-1])


def scale_floats(values: Array, bits: int) -> Array | None:
    """Brings each row's total just under 2^bits. None if a value is negative or not finite."""
    if not (np.isfinite(values).all() and values.min() >= 0):
        return None
    integers = np.empty(values.shape, np.int64)
    n = values.shape[-1]
    with np.errstate(over="ignore", under="ignore"):
        for source, target in zip(values.reshape(-1, n), integers.reshape(-1, n)):
            spare, total = 0, _total(source)
            if total >= 2.0**1023:
                spare, total = 64, _total(source * 2.0**-64)
            # The margin covers the rounding of the sum, and the rounding up of every value.
            exponent = math.frexp(total * (1 + 2.0**-20))[1] + spare
            target[:] = np.maximum(np.ceil(np.ldexp(source, bits - exponent)), source > 0)
    return integers
