"""Looks values up in an index. alphafast/_search/index.py describes its arrays.

A binary search waits for memory at each of many steps. This takes a few steps, each a table entry
or one cache line compared at once, without a branch, and for hundreds of values in turn.
"""

from libc.stdint cimport INT32_MIN, INT64_MAX, int32_t, int64_t, uint64_t

from support.job cimport Job, progress

cdef extern from "search/blocks.h" nogil:
    enum:
        LANES "AF_LANES"
        FEW_KEYS "AF_FEW_KEYS"

    ctypedef struct Blocks "af_blocks":
        const void* keys
        const void* nodes
        const int32_t* links
        int64_t count

    ctypedef struct Lanes "af_lanes":
        int64_t* key
        int32_t* link
        int32_t* descending

    ctypedef void (*Finisher "af_finisher")(Blocks, Lanes*, int, int, Py_ssize_t*) noexcept nogil
    Finisher choose_finisher "af_choose_finisher"(bint few, bint narrow, bint vectors)

cdef struct Index:
    Blocks blocks
    const int64_t* roots
    const int32_t* table
    int64_t low
    int64_t high
    int shift
    bint narrow


cdef inline int64_t key_of(int64_t bits, bint is_float, int64_t bias) noexcept nogil:
    """Keys sort as the values do, with both zeros alike and NaN last."""
    if not is_float:
        return <int64_t>(<uint64_t>bits + bias)
    cdef int64_t size = bits & INT64_MAX, sign = bits >> 63
    return INT64_MAX if size > <int64_t>0x7FF << 52 else (size ^ sign) - sign


cdef inline int start(
    Index index, const int64_t* values, int count, bint floats, int64_t bias, Lanes* lanes
) noexcept nogil:
    """Looks each value up in the table. Returns how many lead to nodes."""
    cdef uint64_t offset = <uint64_t>index.low - INT32_MIN if index.narrow else 0
    cdef uint64_t above
    cdef int64_t key, root
    cdef int32_t link
    cdef int i, active = 0
    for i in range(count):
        key = key_of(values[i], floats, bias)
        key = min(max(key, index.low), index.high)
        above = <uint64_t>key - index.low
        root = index.roots[above >> index.shift]
        link = index.table[(root >> 6) + (above >> (root & 63))]
        lanes.key[i], lanes.link[i], lanes.descending[active] = key - offset, link, i
        active += link < 0
    return active


cdef inline int search(
    Job* job, Index index, const int64_t* values, Py_ssize_t n, bint floats, int64_t bias,
    bint vectors, Py_ssize_t* found,
) except -1 nogil:
    cdef bint few = index.blocks.count <= FEW_KEYS and not index.narrow
    cdef Finisher finish = choose_finisher(few, index.narrow, vectors)
    cdef Lanes lanes
    cdef int i, count, active = 0
    while n:
        count = min(n, <Py_ssize_t>LANES)
        if few:
            for i in range(count):
                lanes.key[i] = key_of(values[i], floats, bias)
        elif floats:  # two calls, so that each loop is compiled without the test
            active = start(index, values, count, True, 0, &lanes)
        else:
            active = start(index, values, count, False, bias, &lanes)
        finish(index.blocks, &lanes, active, count, found)
        values, found, n = values + count, found + count, n - count
        progress(job, count)
    return 0
