"""A tree given by each node's parent. Leaf i is node i, and merge k makes node n + k.

A parent is held as the number of its merge. The same arrays later hold the depths.
"""

from libc.stdint cimport uint32_t

from support.base cimport invariant, length_t, pick
from support.job cimport Job, allocate, tick

cdef struct Parents:
    uint32_t n
    length_t* of_leaf
    length_t* of_merge


cdef inline int open_parents(Parents* tree, Job* job, size_t n, length_t* lengths) except -1 nogil:
    """There is room for n + 1 merges."""
    tree[0] = Parents(n, lengths, <length_t*>allocate(job, n + 1, sizeof(length_t)))
    return 0


cdef inline void set_parent(Parents tree, uint32_t node, length_t merge) noexcept nogil:
    cdef size_t merged = <size_t>tree.of_merge - tree.n * sizeof(length_t)
    cdef size_t origin = pick(node >= tree.n, merged, <size_t>tree.of_leaf)
    (<length_t*>(origin + node * sizeof(length_t)))[0] = merge


cdef inline int to_depths(Job* job, Parents tree, Py_ssize_t first_known) except -1 nogil:
    """The merges from `first_known` on must already hold their depths."""
    cdef Py_ssize_t i
    for i in range(first_known - 1, -1, -1):
        invariant(i < tree.of_merge[i] <= <Py_ssize_t>tree.n)
        tree.of_merge[i] = tree.of_merge[tree.of_merge[i]] + 1
        tick(job, i)
    for i in range(tree.n):
        tree.of_leaf[i] = tree.of_merge[tree.of_leaf[i]] + 1
    return 0
