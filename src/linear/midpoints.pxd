"""Gilbert and Moore's linear code: the first bits of the midpoint of each symbol's interval."""

from libc.stdint cimport uint64_t

from linear.shannon cimport shannon_length
from support.base cimport leading_zeros, length_t
from support.job cimport Job, tick
from support.weight cimport weight_t

cdef extern from "support/portable.h" nogil:
    uint64_t multiply_high "af_multiply_high"(uint64_t a, uint64_t b)


cdef inline uint64_t reciprocal(uint64_t divisor) noexcept nogil:
    """(2^128 - 1) // divisor - 2^64, by long division. The divisor's top bit must be set."""
    cdef uint64_t rest = ~divisor, quotient = 0
    cdef bint fits
    cdef int _
    for _ in range(64):
        fits = rest >> 63 or 2 * rest + 1 >= divisor
        rest = 2 * rest + 1 - (divisor if fits else 0)
        quotient = 2 * quotient + fits
    return quotient


cdef inline uint64_t fraction_bits(uint64_t x, uint64_t divisor, uint64_t inverse) noexcept nogil:
    """x * 2^64 // divisor for x < divisor, by Moller and Granlund's method."""
    cdef uint64_t quotient = multiply_high(x, inverse) + x + 1
    cdef uint64_t rest = 0 - quotient * divisor
    cdef uint64_t too_large = rest > x * inverse
    rest += divisor & (0 - too_large)
    return quotient - too_large + (rest >= divisor)


cdef inline int assign(
    Job* job, const weight_t* weights, size_t n, weight_t total, length_t* sizes, uint64_t* words
) except -1 nogil:
    cdef size_t i
    cdef int shift = leading_zeros(2 * total)
    cdef uint64_t divisor = (2 * total) << shift, inverse = reciprocal(divisor), before = 0
    for i in range(n):
        sizes[i] = shannon_length(weights[i], total) + 1
        words[i] = fraction_bits((2 * before + weights[i]) << shift, divisor, inverse)
        words[i] >>= 64 - sizes[i]
        before += weights[i]
        tick(job, i)
    return 0
