"""Yeung's lengths: Shannon's, and one more for each symbol but the first and the last."""

from linear.shannon cimport shannon_length
from support.base cimport length_t
from support.job cimport Job, tick
from support.weight cimport weight_t


cdef inline int assign(
    Job* job, const weight_t* weights, Py_ssize_t n, weight_t total, length_t* lengths
) except -1 nogil:
    """Tells whether the weights are dyadic."""
    cdef Py_ssize_t i
    cdef weight_t misfit = 0
    cdef int k
    for i in range(n):
        k = shannon_length(weights[i], total)
        misfit |= (weights[i] << k) ^ total
        lengths[i] = k + 1
        tick(job, i)
    lengths[0] -= 1
    lengths[n - 1] -= 1
    return misfit == 0
