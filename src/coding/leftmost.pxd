"""The leftmost codewords for lengths of at most 64."""

from libc.stdint cimport UINT64_MAX, uint32_t, uint64_t

from support.base cimport length_t, pick, unlikely
from support.job cimport Job, tick


cdef inline int assign(
    Job* job, const length_t* lengths, Py_ssize_t n, bint spaced, uint64_t* words
) except -1 nogil:
    """For feasible, positive lengths."""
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


cdef inline Py_ssize_t assign_checked(
    const length_t* lengths, Py_ssize_t n, uint64_t* words
) noexcept nogil:
    """Takes any lengths, and gives 0 for a length of 0. Returns how many were sound and fitted."""
    cdef uint64_t start, span, is_used, taken = UINT64_MAX, at_zero = 0
    cdef Py_ssize_t i
    cdef int shift
    for i in range(n):
        is_used, shift = lengths[i] != 0, (64 - <uint32_t>lengths[i]) & 63
        span = (<uint64_t>1 << shift) - 1
        start = (taken | span) + 1
        # The first word starts at 0. Another that does has wrapped around.
        at_zero += is_used & (start == 0)
        if unlikely((<uint32_t>lengths[i] > 64) | (at_zero > 1)):
            return i
        words[i] = start >> shift & -is_used
        taken = pick(is_used, start | span, taken)
    return n
