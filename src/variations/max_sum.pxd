"""The tree with the least sum of its inner nodes' heaviest leaves: O(n).

A subtree that is lighter than both neighbours joins the lighter of them.
"""

from libc.stdint cimport int32_t
from libc.string cimport memset

from support.base cimport length_t
from support.job cimport Job, allocate, tick
from support.weight cimport INFINITE, weight_t

cdef struct Subtree:
    weight_t weight
    int32_t height
    int32_t first_leaf
    int32_t heaviest_leaf


cdef inline bint no_heavier(const Subtree* a, const Subtree* b) noexcept nogil:
    # Among equal weights the lower subtree counts as lighter, which keeps plateaus shallow.
    return a.weight < b.weight + (a.height <= b.height)


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths, int32_t* charges
) except -1 nogil:
    cdef Subtree* stack = <Subtree*>allocate(job, n + 1, sizeof(Subtree))
    cdef Subtree* left
    cdef Subtree* right
    cdef Py_ssize_t i, size = 0
    cdef weight_t upcoming
    # Until the last pass, lengths[i] is the depth of leaf i less that of leaf i - 1.
    memset(lengths, 0, n * sizeof(length_t))
    for i in range(n + 1):
        upcoming = weights[i] if i < n else INFINITE
        while size > 1:
            left, right = &stack[size - 2], &stack[size - 1]
            if not (no_heavier(left, right) or left.weight < upcoming):
                break
            if right.weight > left.weight:
                left.weight, left.heaviest_leaf = right.weight, right.heaviest_leaf
            left.height = max(left.height, right.height) + 1
            charges[left.heaviest_leaf] += 1
            lengths[left.first_leaf] += 1
            if i < n:
                lengths[i] -= 1
            size -= 1
        stack[size] = Subtree(upcoming, 0, i, i)
        size += 1
        tick(job, i)
    for i in range(1, n):
        lengths[i] += lengths[i - 1]
    return 0
