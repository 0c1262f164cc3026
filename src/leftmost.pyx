"""The leftmost codewords for feasible lengths of at most 64."""

from libc.stdint cimport uint64_t

from base cimport data_of, length_t, size_of


def assign(lengths, values):
    cdef const length_t* source = <length_t*>data_of(lengths, sizeof(length_t))
    cdef uint64_t* target = <uint64_t*>data_of(values, sizeof(uint64_t))
    cdef Py_ssize_t i, n = size_of(lengths)
    cdef uint64_t unit, start = 0
    with nogil:
        target[0] = 0
        for i in range(1, n):
            unit = <uint64_t>1 << (64 - min(source[i - 1], source[i]))
            start = (start | (unit - 1)) + 1
            target[i] = start >> (64 - source[i])
