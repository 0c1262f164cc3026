"""Leaf depths once a code tree's one-child nodes are gone, for codewords of at most 64 bits.

Neighbouring codewords part at one of the remaining nodes. A leaf's ancestors are the record
highs among the partings to its left, and among those to its right; each set is a bit mask.
"""

from libc.stdint cimport uint64_t

from base cimport INFINITE, data_of, leading_zeros, length_t, size_of
from job cimport Job, new_job, tick


cdef inline int count_ones(uint64_t x) noexcept nogil:
    x -= x >> 1 & (INFINITE // 3)
    x = (x & (INFINITE // 5)) + (x >> 2 & (INFINITE // 5))
    return ((x + (x >> 4)) & (INFINITE // 17)) * (INFINITE // 255) >> 56


cdef inline uint64_t with_parting(uint64_t records, int level) noexcept nogil:
    cdef uint64_t bit = <uint64_t>1 << level
    return records & (bit - 1) | bit


def depths(lengths, values, compacted):
    cdef const length_t* sizes = <length_t*>data_of(lengths, sizeof(length_t))
    cdef const uint64_t* words = <uint64_t*>data_of(values, sizeof(uint64_t))
    cdef length_t* target = <length_t*>data_of(compacted, sizeof(length_t))
    cdef Py_ssize_t i, n = size_of(lengths)
    cdef uint64_t word, previous = words[0] << (64 - sizes[0]), records = 0
    cdef int level
    cdef Job job = new_job()
    with nogil:
        # The first pass leaves each leaf's count, and the level of the parting to its left.
        target[0] = 0
        for i in range(1, n):
            word = words[i] << (64 - sizes[i])
            level = leading_zeros(word ^ previous)
            records = with_parting(records, level)
            target[i] = count_ones(records) << 8 | level
            previous = word
            tick(&job, i)
        records = 0
        for i in range(n - 1, -1, -1):
            level = target[i] & 0xFF
            target[i] = (target[i] >> 8) + count_ones(records)
            records = with_parting(records, level)
            tick(&job, i)
