"""Walks a sample through tables that are being trained, and scores the links between them.

The twin, alphafast/_reference/keys/interval_training.py, says what the arguments are.
"""

from libc.stdint cimport int16_t, int32_t, int64_t, uint8_t
from libc.string cimport memset

from keys.intervals.cutter cimport BYTE

cdef enum:
    MOST_TABLES = 64
    # The gains of so many followers add up within 16 bits, where vectors have twice the lanes.
    RUN = 128

cdef struct Cuts:
    const int32_t* starts
    const int32_t* firsts
    const uint8_t* lengths
    const uint8_t* links

cdef struct Gains:
    const uint8_t* cells
    size_t width
    # By rank.
    const int32_t* rows
    const uint8_t* lefts
    int32_t miss
    uint8_t bonus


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


cdef inline size_t follow(
    const int32_t* ranks, const int32_t* places, const uint8_t* lefts, const uint8_t* lengths,
    int32_t* pairs, size_t count,
) noexcept nogil:
    cdef size_t i, kept = 0
    cdef int32_t entry, rank, length
    cdef bint goes_on
    for i in range(count):
        entry, rank = pairs[i], pairs[count + i]
        length = lengths[entry]
        goes_on = (length != 0) & (length != lefts[rank])
        pairs[kept], pairs[count + kept] = entry, ranks[places[rank] + length * goes_on]
        kept += goes_on
    return kept


cdef inline void add_gains(
    int32_t* scores, Gains gains, const int32_t* entries, const int32_t* ranks, size_t count,
    int32_t weight,
) noexcept nogil:
    cdef const uint8_t* row
    cdef int16_t[MOST_TABLES] sums
    cdef size_t i = 0, stop, t
    cdef int32_t entry
    cdef uint8_t ending
    while i < count:
        entry, stop = entries[i], min(i + RUN, count)
        memset(sums, 0, sizeof(sums))
        while i < stop and entries[i] == entry:
            row = gains.cells + gains.rows[ranks[i]] * gains.width
            ending = <uint8_t>(BYTE * gains.lefts[ranks[i]] - gains.miss)
            for t in range(gains.width):
                sums[t] += <uint8_t>(row[t] + (gains.bonus if row[t] == ending else 0))
            i += 1
        for t in range(gains.width):
            scores[entry * gains.width + t] += weight * sums[t]
