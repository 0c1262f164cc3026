"""The cheapest forest of k trees: Hu-Tucker's first phase, without its k - 1 heaviest merges."""

from libc.stdint cimport uint8_t
from libc.string cimport memcpy

from optimal.hu_tucker cimport Merge, combine
from structures.binary_fraction cimport BinaryFraction, add_unit, open_fraction, truncate
from structures.selection cimport Selection, is_picked, select
from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport plus, weight_t


cdef inline int solve(
    Job* job, const weight_t* weights, Py_ssize_t n, Py_ssize_t trees, length_t* lengths,
    uint8_t* is_last,
) except -1 nogil:
    cdef const Merge* merges = combine(job, weights, n)
    cdef weight_t* nodes = <weight_t*>allocate(job, n, sizeof(weight_t))
    cdef weight_t* sums = <weight_t*>allocate(job, n - 1, sizeof(weight_t))
    cdef Py_ssize_t i, left
    memcpy(nodes, weights, n * sizeof(weight_t))
    for i in range(n - 1):
        left = merges[i].left - 1
        sums[i] = nodes[left] = plus(nodes[left], nodes[merges[i].right - 1])
    progress(job, n)

    # Until the last pass, is_last[i] tells whether merge i is kept.
    cdef Selection kept
    select(&kept, job, sums, n - 1, n - trees)
    for i in range(n - 1):
        is_last[i] = is_picked(&kept, sums[i])
    lengths[0] = 0
    for i in range(n - 2, -1, -1):
        left = merges[i].left - 1
        lengths[left] = lengths[merges[i].right - 1] = lengths[left] + is_last[i]
    progress(job, n)

    cdef BinaryFraction filled
    open_fraction(&filled, job, n + 1)
    for i in range(n):
        is_last[i] = add_unit(&filled, lengths[i]) == 0
        if is_last[i]:
            truncate(&filled, -1)
    return 0
