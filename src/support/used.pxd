"""The symbols of a row that get a codeword, as a problem of their own. The others have length 0.

Which are used is often a toss-up, so gathering and spreading do not branch on it.
"""

from support.base cimport length_t
from support.job cimport Job, allocate
from support.weight cimport is_zero, weight_t

cdef struct Used:
    weight_t* weights
    length_t* lengths
    Py_ssize_t count


cdef inline bint has_zero(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        if is_zero(weights[i]):
            return True
    return False


cdef inline int gather_used(
    Used* used, Job* job, const weight_t* weights, Py_ssize_t n, const length_t* lengths
) except -1 nogil:
    cdef weight_t* some_weights = <weight_t*>allocate(job, n, sizeof(weight_t))
    cdef length_t* some_lengths = <length_t*>allocate(job, n, sizeof(length_t))
    cdef Py_ssize_t i, count = 0
    for i in range(n):
        some_weights[count], some_lengths[count] = weights[i], lengths[i]
        count += lengths[i] != 0
    used[0] = Used(some_weights, some_lengths, count)
    return 0


cdef inline int gather_positive(
    Used* used, Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    """Gives each positive weight length 1, which is final unless there are several."""
    cdef Py_ssize_t i
    for i in range(n):
        lengths[i] = not is_zero(weights[i])
    return gather_used(used, job, weights, n, lengths)


cdef inline void spread_used(Used used, Py_ssize_t n, length_t* lengths) noexcept nogil:
    cdef Py_ssize_t i, count = 0
    cdef length_t is_used
    for i in range(n):
        is_used = lengths[i] != 0
        lengths[i] = used.lengths[count] & -is_used
        count += is_used
