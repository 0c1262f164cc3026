"""Weighted nodes, and a stable sort of them by weight."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy, memset

from support.base cimport bit_length
from support.job cimport Job, progress
from support.weight cimport at_most, least, less, minus, most, shifted, weight_t, width

cdef packed struct Entry:
    weight_t weight
    uint32_t node

cdef enum:
    FEW_ENTRIES = 24
    RADIX_BITS = 11


cdef inline void insertion_sort(const Entry* source, Entry* target, size_t n) noexcept nogil:
    cdef size_t i, j
    cdef Entry entry
    for i in range(n):
        entry = source[i]
        j = i
        while j and less(entry.weight, target[j - 1].weight):
            target[j] = target[j - 1]
            j -= 1
        target[j] = entry


cdef inline int sort_entries(Job* job, Entry* entries, Entry* spare, size_t n) except -1 nogil:
    """Radix sort from the top of the weights' range. Each level of recursion takes 5+ bits."""
    cdef size_t i = 1
    while i < n and at_most(entries[i - 1].weight, entries[i].weight):
        i += 1
    if i >= n:
        return 0
    if n <= FEW_ENTRIES:
        insertion_sort(entries, entries, n)
        return 0

    cdef weight_t low = entries[0].weight, high = low
    for i in range(n):
        low = least(low, entries[i].weight)
        high = most(high, entries[i].weight)
    cdef int shift = max(0, width(minus(high, low)) - min(bit_length(n) + 1, <int>RADIX_BITS))
    cdef size_t bucket, buckets = shifted(minus(high, low), shift) + 1
    cdef uint32_t[2048] ends
    cdef uint32_t count, start = 0, largest = 0
    memset(ends, 0, buckets * sizeof(uint32_t))
    for i in range(n):
        ends[shifted(minus(entries[i].weight, low), shift)] += 1
    progress(job, n)
    for bucket in range(buckets):
        count = ends[bucket]
        largest = max(largest, count)
        ends[bucket] = start
        start += count
    for i in range(n):
        bucket = shifted(minus(entries[i].weight, low), shift)
        spare[ends[bucket]] = entries[i]
        ends[bucket] += 1
    progress(job, n)

    if shift == 0:
        memcpy(entries, spare, n * sizeof(Entry))
        return 0
    if largest > FEW_ENTRIES:
        start = 0
        for bucket in range(buckets):
            if ends[bucket] - start > FEW_ENTRIES:
                sort_entries(job, spare + start, entries, ends[bucket] - start)
            start = ends[bucket]
    # Only small buckets are still out of order: one pass sorts them and copies back.
    insertion_sort(spare, entries, n)
    return 0
