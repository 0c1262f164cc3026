"""Scales floats by a power of two into integers, rounding up."""

from libc.float cimport DBL_MAX
from libc.math cimport frexp, ldexp
from libc.stdint cimport int64_t

from base cimport data_of, row_size_of, size_of
from job cimport scratch_array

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
    cdef double scaled
    cdef int64_t whole
    cdef Py_ssize_t i
    for i in range(n):
        scaled = values[i] * first * second
        whole = <int64_t>scaled
        integers[i] = whole + (<double>whole < scaled)
        if whole == 0:
            # Scaling down may have underflowed.
            integers[i] = values[i] > 0
    return True


def scale(values, int bits):
    cdef const double* source = <double*>data_of(values, sizeof(double))
    integers = scratch_array(values.shape, "int64", values.nbytes)
    cdef int64_t* target = <int64_t*>data_of(integers, sizeof(int64_t))
    cdef Py_ssize_t row, size = size_of(values), n = row_size_of(values)
    cdef bint valid = True
    with nogil:
        for row in range(size // n):
            valid = valid and scale_row(source + row * n, n, bits, target + row * n)
    return integers if valid else None
