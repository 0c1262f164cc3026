"""The leftmost codewords for feasible lengths of at most 64."""

from libc.stdint cimport UINT64_MAX, uint64_t

from support.base cimport length_t
from support.job cimport Job, tick


cdef inline int assign(
    Job* job, const length_t* lengths, Py_ssize_t n, bint spaced, uint64_t* words
) except -1 nogil:
    cdef Py_ssize_t i
    # The last point that is taken, as a 64-bit fraction.
    cdef uint64_t taken = UINT64_MAX, span
    for i in range(n):
        span = UINT64_MAX >> 1 >> (lengths[i] - 1)
        taken = ((taken | span) + 1) | span
        words[i] = taken >> (64 - lengths[i])
        taken += spaced
        tick(job, i)
    return 0
