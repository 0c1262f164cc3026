"""Leaf depths once a code tree's one-child nodes are gone, for codewords of at most 64 bits.

Neighbouring codewords part at one of the remaining nodes. A leaf's ancestors are the record
highs among the partings to its left, and among those to its right; each set is a bit mask.
"""

from libc.stdint cimport uint64_t

from support.base cimport leading_zeros, length_t
from support.job cimport Job, tick


cdef inline int add_parting(uint64_t* records, int* counts, int level) noexcept nogil:
    """Returns the number of records. counts[k] is that number for the first k levels."""
    cdef uint64_t bit = <uint64_t>1 << level, above = records[0] & (bit - 1)
    cdef int count = counts[63 - leading_zeros(2 * above + 1)] + 1
    counts[level + 1] = count
    records[0] = above | bit
    return count


cdef inline int shorten(
    Job* job, const uint64_t* words, Py_ssize_t n, length_t* sizes
) except -1 nogil:
    cdef Py_ssize_t i
    cdef uint64_t word, previous = words[0] << (64 - sizes[0]), records = 0
    cdef int level, count = 0
    cdef int[65] counts
    counts[0] = 0
    # The first pass leaves each leaf's count, and the level of the parting to its left.
    sizes[0] = 0
    for i in range(1, n):
        word = words[i] << (64 - sizes[i])
        level = leading_zeros(word ^ previous)
        sizes[i] = add_parting(&records, counts, level) << 8 | level
        previous = word
        tick(job, i)
    records = 0
    for i in range(n - 1, -1, -1):
        level = sizes[i] & 0xFF
        sizes[i] = (sizes[i] >> 8) + count
        count = add_parting(&records, counts, level)
        tick(job, i)
    return 0
