"""Garsia-Wachs in one left-to-right scan: O(n log n) on every input."""

from libc.stdint cimport uint32_t
from libc.string cimport memcpy

from structures.entries cimport Entry
from structures.run_queue cimport RunQueue
from structures.work_list cimport WorkList, append, insert, open_list, take_pair
from support.base cimport INFINITE, length_t, pick, weight_t
from support.job cimport Job, allocate, tick

ctypedef fused number_t:
    weight_t
    double


cdef inline void set_parent(
    uint32_t node, uint32_t n, length_t* of_leaf, length_t* of_merge, length_t parent
) noexcept nogil:
    cdef size_t origin = pick(node >= n, <size_t>of_merge - n * sizeof(length_t), <size_t>of_leaf)
    (<length_t*>(origin + node * sizeof(length_t)))[0] = parent


cdef inline weight_t key_of(number_t number) noexcept nogil:
    # The bits of non-negative doubles sort as the doubles do.
    cdef weight_t key
    memcpy(&key, &number, sizeof(key))
    return key


cdef inline weight_t merged_key(const Entry* pair, number_t base) noexcept nogil:
    cdef weight_t left = pair[0].weight, right = pair[1].weight
    cdef number_t a, b
    memcpy(&a, &left, sizeof(a))
    memcpy(&b, &right, sizeof(b))
    return key_of(base * (a + b))


cdef inline int scan(
    Job* job, const number_t* weights, Py_ssize_t n, number_t base, length_t* lengths
) except -1 nogil:
    """A merged node weighs `base` times the sum of its children."""
    cdef RunQueue deferred
    cdef WorkList work
    open_list(&work, &deferred, job, n)
    # Node n + k is made by merge k. Both arrays hold each node's parent, and later its depth.
    cdef length_t* inner = <length_t*>allocate(job, n - 1, sizeof(length_t))
    cdef Entry[2] pair
    cdef weight_t upcoming
    cdef Py_ssize_t i, merges = 0

    for i in range(n + 1):
        upcoming = key_of(weights[i]) if i < n else INFINITE
        while take_pair(&work, upcoming, pair):
            set_parent(pair[0].node, n, lengths, inner, merges)
            set_parent(pair[1].node, n, lengths, inner, merges)
            insert(&work, Entry(merged_key(pair, base), n + merges))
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


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return scan(job, weights, n, <weight_t>1, lengths)
