"""The leftmost codewords for feasible lengths of at most 64."""

from libc.stdint cimport uint64_t

from base cimport INFINITE, data_of, length_t, size_of
from job cimport Job, new_job, tick


def assign(lengths, values, bint spaced=False):
    cdef const length_t* source = <length_t*>data_of(lengths, sizeof(length_t))
    cdef uint64_t* target = <uint64_t*>data_of(values, sizeof(uint64_t))
    cdef Py_ssize_t i, n = size_of(lengths)
    # The last point that is taken, as a 64-bit fraction.
    cdef uint64_t taken = INFINITE, span
    cdef Job job = new_job()
    with nogil:
        for i in range(n):
            span = INFINITE >> 1 >> (source[i] - 1)
            taken = ((taken | span) + 1) | span
            target[i] = taken >> (64 - source[i])
            taken += spaced
            tick(&job, i)
