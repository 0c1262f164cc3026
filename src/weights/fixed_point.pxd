"""Scales floats by a power of two into integers, rounding up."""

from libc.float cimport DBL_MAX
from libc.math cimport frexp, ldexp
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

cdef enum:
    LANES = 8


cdef inline double checked_total(const double* values, Py_ssize_t n, double unit) noexcept nogil:
    """Sums in a fixed order, the same on every platform. Negative if any value is."""
    cdef double[8] sums, lows
    cdef Py_ssize_t _, i
    for i in range(LANES):
        sums[i] = lows[i] = 0
    for _ in range(n // LANES):
        for i in range(LANES):
            sums[i] += values[i] * unit
            lows[i] = lows[i] if lows[i] < values[i] else values[i]
        values += <int>LANES
    for i in range(n % LANES):
        sums[i] += values[i] * unit
        lows[i] = lows[i] if lows[i] < values[i] else values[i]
    cdef double total = 0
    for i in range(LANES):
        if lows[i] < 0:
            return -1
        total += sums[i]
    return total


cdef inline uint64_t bits_of(double x) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &x, sizeof(bits))
    return bits


cdef inline int64_t round_up(double x) noexcept nogil:
    """For 0 <= x < 2^62. Unlike a cast, these steps have vector forms on every CPU.

    Adding a large constant rounds a number, and leaves the result in the sum's low bits.
    """
    cdef double to_high = ldexp(1, 84), to_low = ldexp(1.5, 52)
    cdef double high = x + to_high
    cdef double rest = x - (high - to_high)
    cdef double low = rest + to_low
    low += 1.0 if low - to_low < rest else 0.0
    return (bits_of(high) << 32) + bits_of(low) - bits_of(to_low)


cdef inline bint scale_row(
    const double* values, Py_ssize_t n, int bits, int64_t* integers
) noexcept nogil:
    cdef int exponent, spare = 0
    cdef double total = checked_total(values, n, 1)
    if total >= ldexp(1, 1023):
        spare = 64
        total = checked_total(values, n, ldexp(1, -spare))
    if not 0 <= total <= DBL_MAX:
        return False
    frexp(total * (1 + ldexp(1, -20)), &exponent)
    # Two factors, since the scale itself may not fit in a double.
    cdef int shift = bits - exponent - spare
    cdef double first = ldexp(1, shift >> 1), second = ldexp(1, shift - (shift >> 1))
    cdef Py_ssize_t i
    for i in range(n):
        integers[i] = round_up(values[i] * first * second)
    if shift < 0:
        # Scaling down may have underflowed.
        for i in range(n):
            integers[i] = max(integers[i], <int64_t>(values[i] > 0))
    return True
