"""Searches a flat tree of `<` tests. The arguments are described in the twin."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from support.base cimport length_t, prefetch
from support.job cimport Job, allocate, new_job, progress

ctypedef fused key_t:
    int64_t
    uint64_t
    double

cdef enum:
    # Lookups in flight. Each takes one step in turn, so their cache misses overlap.
    LANES = 512

cdef struct Node:
    uint64_t boundary  # the bits of a key_t
    int32_t[2] children

cdef struct Lane:
    int32_t node
    int32_t query


cdef inline int link(
    Job* job, const length_t* leaf_depths, Py_ssize_t n, int32_t* links, length_t* node_depths
) except -1 nogil:
    cdef Py_ssize_t i, size = 0
    cdef int32_t subtree, depth
    cdef int32_t* waiting = <int32_t*>allocate(job, n, sizeof(int32_t))
    for i in range(n):
        subtree, depth = ~i, leaf_depths[i]
        while size and node_depths[waiting[size - 1]] == depth - 1:
            size -= 1
            links[2 * <Py_ssize_t>waiting[size] + 1] = subtree
            subtree, depth = waiting[size], depth - 1
        if i < n - 1:
            links[2 * i], node_depths[i], waiting[size] = subtree, depth - 1, i
            size += 1
    return 0


cdef inline int search_all(
    const Node* nodes, const key_t* values, Py_ssize_t n, Py_ssize_t* found
) except -1 nogil:
    cdef Job job = new_job()
    cdef Lane[512] lanes
    cdef Py_ssize_t i, active, kept, count
    cdef const Node* node
    cdef int32_t child, query
    while n:
        count = active = min(n, <Py_ssize_t>LANES)
        for i in range(count):
            lanes[i] = Lane(0, i)
        while active:
            kept = 0
            for i in range(active):
                node, query = nodes + lanes[i].node, lanes[i].query
                # Written so that NaN goes right, where NumPy sorts it.
                child = node.children[not values[query] < (<const key_t*>node)[0]]
                prefetch(<const void*>(<size_t>nodes + child * sizeof(Node)))
                found[query] = ~child
                lanes[kept] = Lane(child, query)
                kept += child >= 0
            progress(&job, active)
            active = kept
        values += count
        found += count
        n -= count
    return 0
