"""Weights within a factor of two of each other: O(n).

Some optimal tree then has its leaves on two levels, and the deeper level holds the lightest of
the pairs that Garsia-Wachs would form from the leaves. So a selection replaces the sorting.
"""

from libc.stdint cimport int32_t
from libc.string cimport memset

from support.base cimport INFINITE, TOTAL_LIMIT, bit_length, length_t, trailing_zeros, weight_t
from support.job cimport Job, allocate, progress, tick

cdef struct Pair:
    weight_t weight
    int32_t left
    int32_t right


cdef inline bint applies(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    cdef weight_t low = weights[0], high = low
    cdef Py_ssize_t i
    for i in range(n):
        low = min(low, weights[i])
        high = max(high, weights[i])
        if high > 2 * low:
            return False
    return True


cdef inline weight_t select(const Pair* pairs, Py_ssize_t n, Py_ssize_t* rank) noexcept nogil:
    """The weight of the pair of this rank. `rank` becomes its rank among its equals."""
    cdef weight_t low = pairs[0].weight, high = low, offset, ones = 0
    cdef Py_ssize_t i
    for i in range(n):
        low = min(low, pairs[i].weight)
        high = max(high, pairs[i].weight)
        ones |= pairs[i].weight
    cdef int32_t[2048] counts
    cdef int shift, bits = bit_length(high - low), step = min(bit_length(n) + 1, 11)
    # Scaled floats often end in many zero bits, which need no pass.
    while bits > trailing_zeros(ones | TOTAL_LIMIT):
        shift = max(0, bits - step)
        memset(counts, 0, sizeof(int32_t) << step)
        for i in range(n):
            offset = pairs[i].weight - low
            if offset >> bits == 0:
                counts[offset >> shift] += 1
        i = 0
        while counts[i] <= rank[0]:
            rank[0] -= counts[i]
            i += 1
        low += <weight_t>i << shift
        bits = shift
    return low


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Pair* pairs = <Pair*>allocate(job, n // 2, sizeof(Pair))
    cdef int32_t* stack = lengths
    cdef Py_ssize_t i, size = 0, count = 0
    cdef weight_t upcoming
    for i in range(n + 1):
        upcoming = weights[i] if i < n else INFINITE
        while size >= 2 and weights[stack[size - 2]] < upcoming:
            size -= 2
            pairs[count] = Pair(
                weights[stack[size]] + weights[stack[size + 1]], stack[size], stack[size + 1]
            )
            count += 1
        stack[size] = i
        size += 1
        tick(job, i)

    cdef int height = bit_length(n - 1)
    cdef Py_ssize_t ties = n - (<Py_ssize_t>1 << (height - 1)) - 1
    cdef weight_t threshold = select(pairs, count, &ties)
    progress(job, n)
    cdef bint deep
    # An odd leaf out is in no pair.
    if n % 2:
        lengths[stack[0]] = height - 1
    for i in range(count):
        deep = pairs[i].weight < threshold + (ties >= 0)
        ties -= pairs[i].weight == threshold
        lengths[pairs[i].left] = lengths[pairs[i].right] = height - 1 + deep
    return 0
