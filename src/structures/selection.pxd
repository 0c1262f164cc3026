"""Picks out the lightest few of many weights, in linear time, without sorting them."""

from libc.stdint cimport int32_t
from libc.string cimport memset

from support.base cimport bit_length, invariant
from support.job cimport Job, allocate, progress
from support.weight cimport (
    equal, least, minus, most, plus, precedes, shifted, weight_of, weight_t, width,
)

cdef enum:
    # Counters for this many bits fit in the first-level cache.
    SELECT_BITS = 11

# Weights under `threshold` are picked, and so are the first `ties` that equal it.
cdef struct Selection:
    weight_t threshold
    Py_ssize_t ties


cdef inline int select(
    Selection* result, Job* job, const weight_t* weights, Py_ssize_t n, Py_ssize_t count
) except -1 nogil:
    """Each pass counts by the top bits of the range, and keeps the bucket that holds the last."""
    cdef weight_t* kept = <weight_t*>allocate(job, n, sizeof(weight_t))
    cdef weight_t low, high
    cdef int32_t[2048] counts
    cdef Py_ssize_t i, size
    cdef size_t bucket
    cdef int shift, bits
    while True:
        invariant(0 <= count <= n)
        low = high = weights[0]
        for i in range(n):
            low = least(low, weights[i])
            high = most(high, weights[i])
        if equal(low, high):
            result[0] = Selection(low, count)
            return 0
        bits = min(bit_length(n) + 1, <int>SELECT_BITS)
        shift = max(0, width(minus(high, low)) - bits)
        memset(counts, 0, sizeof(int32_t) << bits)
        for i in range(n):
            counts[shifted(minus(weights[i], low), shift)] += 1
        bucket = 0
        while counts[bucket] < count:
            count -= counts[bucket]
            bucket += 1
        if shift == 0:
            result[0] = Selection(plus(low, weight_of(bucket)), count)
            return 0
        size = 0
        for i in range(n):
            kept[size] = weights[i]
            size += shifted(minus(kept[size], low), shift) == bucket
        progress(job, n)
        weights, n = kept, size


cdef inline bint is_picked(Selection* selection, weight_t weight) noexcept nogil:
    """To be asked of each weight once, in their order."""
    cdef bint picked = precedes(weight, selection.threshold, selection.ties > 0)
    selection.ties -= equal(weight, selection.threshold)
    return picked
