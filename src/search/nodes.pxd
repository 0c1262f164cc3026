"""Builds the multiway nodes under a table. The twin explains them."""

from libc.stdint cimport int32_t, int64_t

from support.job cimport Job, tick

cdef struct Builder:
    const int64_t* before
    int width
    int32_t padding
    int32_t* separators
    int32_t* links
    Py_ssize_t count


cdef inline int32_t link_to(Builder* builder, int64_t first, int64_t end) noexcept nogil:
    """Weight, or else size, shrinks by a share at each level, so the recursion is shallow."""
    cdef int64_t ways = builder.width + 1, windows = (end - first + builder.width) // ways
    if windows == 1:
        return first
    cdef Py_ssize_t node = builder.count
    cdef int32_t* separators = builder.separators + node * builder.width
    cdef int32_t* links = builder.links + node * ways
    cdef int64_t way, low, high, middle, aim, cut = 0, parts = min(ways, windows)
    builder.count += 1
    for way in range(parts):
        # An even share of what is left, and a window for each part still to come.
        aim = builder.before[first + cut * ways]
        aim += (builder.before[end] - aim) // (parts - way)
        low, high = cut + 1, windows - (parts - way - 1)
        while low < high:
            middle = (low + high + 1) // 2
            if builder.before[min(first + middle * ways, end)] <= aim:
                low = middle
            else:
                high = middle - 1
        links[way] = link_to(builder, first + cut * ways, min(first + low * ways, end))
        if way:
            separators[way - 1] = first + cut * ways - 1
        cut = low
    for way in range(parts, ways):
        separators[way - 1], links[way] = builder.padding, links[way - 1]
    return ~node


cdef inline int build(
    Job* job, Builder* builder, const int32_t* firsts, Py_ssize_t buckets, int32_t* table
) except -1 nogil:
    cdef Py_ssize_t bucket
    for bucket in range(buckets):
        table[bucket] = firsts[bucket]
        if firsts[bucket + 1] - firsts[bucket] > builder.width:
            table[bucket] = link_to(builder, firsts[bucket], firsts[bucket + 1] + 1)
        tick(job, bucket)
    return 0
