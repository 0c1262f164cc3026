"""Searches a flat tree of `<` tests. The arguments are described in the twin."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from base cimport data_of, length_t, prefetch, size_of
from job cimport Job, allocate, free_memory, new_job, progress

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


def link(lengths, children, depths):
    cdef const length_t* leaf_depths = <length_t*>data_of(lengths, sizeof(length_t))
    cdef int32_t* links = <int32_t*>data_of(children, sizeof(int32_t))
    cdef length_t* node_depths = <length_t*>data_of(depths, sizeof(length_t))
    cdef Py_ssize_t i, size = 0, n = size_of(lengths)
    cdef int32_t subtree, depth
    cdef int32_t* waiting
    cdef Job job = new_job()
    try:
        with nogil:
            waiting = <int32_t*>allocate(&job, n, sizeof(int32_t))
            for i in range(n):
                subtree, depth = ~i, leaf_depths[i]
                while size and node_depths[waiting[size - 1]] == depth - 1:
                    size -= 1
                    links[2 * <Py_ssize_t>waiting[size] + 1] = subtree
                    subtree, depth = waiting[size], depth - 1
                if i < n - 1:
                    links[2 * i], node_depths[i], waiting[size] = subtree, depth - 1, i
                    size += 1
    finally:
        free_memory(&job)


cdef int search_all(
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


def search(nodes, values, found):
    cdef const Node* tree = <Node*>data_of(nodes, sizeof(Node))
    cdef const void* source = data_of(values, 8)
    cdef Py_ssize_t* target = <Py_ssize_t*>data_of(found, sizeof(Py_ssize_t))
    cdef Py_ssize_t n = size_of(values)
    cdef bint signed_keys = values.dtype.kind == "i", unsigned_keys = values.dtype.kind == "u"
    with nogil:
        if signed_keys:
            search_all(tree, <const int64_t*>source, n, target)
        elif unsigned_keys:
            search_all(tree, <const uint64_t*>source, n, target)
        else:
            search_all(tree, <const double*>source, n, target)
