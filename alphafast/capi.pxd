# alphafast for Cython: `from alphafast cimport capi`. include/alphafast.h describes each name.

from libc.stdint cimport int32_t, uint64_t

cdef enum:
    ALPHAFAST_BAD_ARGUMENT = -1
    ALPHAFAST_TOO_HEAVY = -2
    ALPHAFAST_LIMIT_TOO_SMALL = -3
    ALPHAFAST_NO_MEMORY = -4
    ALPHAFAST_INFEASIBLE = -5

cdef int optimal_lengths(
    const uint64_t* weights, Py_ssize_t n, int max_length, int32_t* lengths
) noexcept nogil
cdef int optimal_lengths_skip_zeros(
    const uint64_t* weights, Py_ssize_t n, int max_length, int32_t* lengths
) noexcept nogil
cdef int codewords(const int32_t* lengths, Py_ssize_t n, uint64_t* words) noexcept nogil
