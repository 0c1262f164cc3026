"""Weights within a factor of two of each other: O(n).

Some optimal tree then has its leaves on two levels, and the deeper level holds the lightest of
the pairs that Garsia-Wachs would form from the leaves. So a selection replaces the sorting.
"""

from libc.stdint cimport int32_t

from structures.selection cimport Selection, is_picked, select
from support.base cimport bit_length, length_t
from support.job cimport Job, allocate, tick
from support.weight cimport INFINITE, least, less, most, plus, weight_t

cdef struct Pair:
    int32_t left
    int32_t right


cdef inline bint applies(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    cdef weight_t low = weights[0], high = low
    cdef Py_ssize_t i
    for i in range(n):
        low = least(low, weights[i])
        high = most(high, weights[i])
        if less(plus(low, low), high):
            return False
    return True


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Pair* pairs = <Pair*>allocate(job, n // 2, sizeof(Pair))
    cdef weight_t* sums = <weight_t*>allocate(job, n // 2, sizeof(weight_t))
    cdef int32_t* stack = lengths
    cdef Py_ssize_t i, size = 0, count = 0
    cdef weight_t upcoming
    for i in range(n + 1):
        upcoming = weights[i] if i < n else INFINITE
        while size >= 2 and less(weights[stack[size - 2]], upcoming):
            size -= 2
            pairs[count] = Pair(stack[size], stack[size + 1])
            sums[count] = plus(weights[stack[size]], weights[stack[size + 1]])
            count += 1
        stack[size] = i
        size += 1
        tick(job, i)

    cdef int height = bit_length(n - 1)
    cdef Selection deep
    select(&deep, job, sums, count, n - (<Py_ssize_t>1 << (height - 1)))
    # An odd leaf out is in no pair.
    if n % 2:
        lengths[stack[0]] = height - 1
    for i in range(count):
        lengths[pairs[i].left] = lengths[pairs[i].right] = height - 1 + is_picked(&deep, sums[i])
    return 0
