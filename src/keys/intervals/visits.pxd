"""Walks a sample through tables that are being trained, and scores the links between them.

The twin, alphafast/_reference/keys/interval_training.py, says what the arguments are.
"""

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memset

cdef enum:
    MOST_TABLES = 64
    # The gains of so many followers add up within 16 bits, where vectors have twice the lanes.
    RUN = 128

cdef struct Cuts:
    const int32_t* starts
    const int32_t* firsts
    const uint8_t* lengths
    const uint8_t* links


cdef inline void visit(
    Cuts cuts, const int32_t* ranks, const int64_t* offsets, int64_t count, int32_t* before
) noexcept nogil:
    cdef int64_t key, at, entry, last, left, half, table
    for key in range(count):
        at, last, table = offsets[key], -1, 1
        while at < offsets[key + 1]:
            entry = cuts.starts[table]
            left = cuts.starts[table + 1] - entry
            while left > 1:
                half = left >> 1
                entry += half & -<int64_t>(cuts.firsts[entry + half] <= ranks[at])
                left -= half
            if table:
                before[ranks[at]] = last
            at, last, table = at + cuts.lengths[entry], entry, cuts.links[entry]


cdef inline void add_gains(
    int32_t* scores, const uint8_t* gains, size_t width, const int32_t* followers, size_t count,
    int32_t weight, uint8_t bonus,
) noexcept nogil:
    cdef const int32_t* entries = followers
    cdef const int32_t* rows = followers + count
    cdef const int32_t* finishing = followers + 2 * count
    cdef const uint8_t* row
    cdef int16_t[MOST_TABLES] sums
    cdef size_t i = 0, stop, t
    cdef int32_t entry
    cdef uint8_t ending
    while i < count:
        entry, stop = entries[i], min(i + RUN, count)
        memset(sums, 0, sizeof(sums))
        while i < stop and entries[i] == entry:
            row, ending = gains + rows[i] * width, finishing[i]
            for t in range(width):
                sums[t] += <uint8_t>(row[t] + (bonus if row[t] == ending else 0))
            i += 1
        for t in range(width):
            scores[entry * width + t] += weight * sums[t]
