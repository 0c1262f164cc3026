"""Garsia-Wachs in one left-to-right scan: O(n log n) on every input."""

from libc.stdint cimport uint32_t

from base cimport INFINITE, length_t, weight_t
from entries cimport Entry
from job cimport Job, allocate, tick
from rows cimport solve_rows
from run_queue cimport RunQueue
from work_list cimport WorkList, append, insert, open_list, take_pair


cdef inline void set_parent(
    uint32_t node, uint32_t n, length_t* of_leaf, length_t* of_merge, length_t parent
) noexcept nogil:
    cdef bint merged = node >= n
    (of_merge if merged else of_leaf)[node - (n if merged else 0)] = parent


cdef int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef RunQueue deferred
    cdef WorkList work
    open_list(&work, &deferred, job, n)
    # Node n + k is made by merge k. Both arrays hold each node's parent, and later its depth.
    cdef length_t* inner = <length_t*>allocate(job, n - 1, sizeof(length_t))
    cdef Entry[2] pair
    cdef weight_t upcoming
    cdef Py_ssize_t i, merges = 0

    for i in range(n + 1):
        upcoming = weights[i] if i < n else INFINITE
        while take_pair(&work, upcoming, pair):
            set_parent(pair[0].node, n, lengths, inner, merges)
            set_parent(pair[1].node, n, lengths, inner, merges)
            insert(&work, Entry(pair[0].weight + pair[1].weight, n + merges))
            merges += 1
            tick(job, merges)
        append(&work, Entry(upcoming, i))

    inner[n - 2] = 0
    for i in range(n - 3, -1, -1):
        inner[i] = inner[inner[i]] + 1
        tick(job, i)
    for i in range(n):
        lengths[i] = inner[lengths[i]] + 1
    return 0


def solve(weights, lengths):
    solve_rows(solve_row, weights, lengths)
