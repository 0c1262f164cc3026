"""Yeung's lengths: Shannon's, and one more for each symbol but the first and the last."""

from base cimport data_of, length_t, size_of, weight_t
from job cimport Job, new_job, tick
from shannon cimport shannon_length


def assign(weights, weight_t total, lengths):
    cdef const weight_t* source = <weight_t*>data_of(weights, sizeof(weight_t))
    cdef length_t* target = <length_t*>data_of(lengths, sizeof(length_t))
    cdef Py_ssize_t i, n = size_of(weights)
    cdef weight_t misfit = 0
    cdef int k
    cdef Job job = new_job()
    with nogil:
        for i in range(n):
            k = shannon_length(source[i], total)
            misfit |= (source[i] << k) ^ total
            target[i] = k + 1
            tick(&job, i)
        target[0] -= 1
        target[n - 1] -= 1
    return misfit == 0
