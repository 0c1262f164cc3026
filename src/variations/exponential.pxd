"""Exponential cost with a base over 1: Garsia-Wachs, with each sum scaled by the base.

The work list holds the doubles' bits, which sort as non-negative doubles do.
"""

from structures.entries cimport Entry
from structures.parents cimport Parents, open_parents, set_parent, to_depths
from structures.run_queue cimport RunQueue
from structures.work_list cimport Slot, WorkList, append, insert, open_list, take_pair
from support.base cimport length_t
from support.job cimport Job, tick
from support.weight cimport INFINITE, weight_t

cdef union Number:
    double value
    weight_t bits


cdef inline weight_t merged(weight_t left, weight_t right, double base) noexcept nogil:
    cdef Number a, b
    a.bits, b.bits = left, right
    a.value = base * (a.value + b.value)
    return a.bits


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, double base, length_t* lengths
) except -1 nogil:
    cdef RunQueue deferred
    cdef WorkList work
    cdef Parents tree
    open_list(&work, &deferred, job, n + 1, n)
    open_parents(&tree, job, n, lengths)
    cdef Slot[2] pair
    cdef weight_t upcoming
    cdef Py_ssize_t i, merges = 0
    for i in range(n + 1):
        upcoming = weights[i] if i < n else INFINITE
        while take_pair(&work, upcoming, pair):
            set_parent(tree, pair[0].node, merges)
            set_parent(tree, pair[1].node, merges)
            insert(&work, Entry(merged(pair[0].weight, pair[1].weight, base), n + merges))
            merges += 1
            tick(job, merges)
        append(&work, Entry(upcoming, i))
    tree.of_merge[n - 2] = 0
    return to_depths(job, tree, n - 2)
