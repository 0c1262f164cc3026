"""Weights that fall and then rise, monotone ones included: Huffman's lengths, in O(n).

Those lengths rise and then fall, so they are alphabetic as they stand.
"""

from support.base cimport length_t
from support.job cimport Job, allocate, tick
from support.weight cimport INFINITE, at_most, least, less, plus, weight_t


cdef inline Py_ssize_t find_floor(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    """Where the falling side ends and the rising side starts."""
    cdef Py_ssize_t i = 1
    while i < n and at_most(weights[i], weights[i - 1]):
        i += 1
    return i


cdef inline bint rises_from(const weight_t* weights, Py_ssize_t n, Py_ssize_t floor) noexcept nogil:
    cdef Py_ssize_t i = floor
    while i < n and at_most(weights[i - 1], weights[i]):
        i += 1
    return i == n


cdef inline void sort_sides(
    const weight_t* weights, Py_ssize_t floor, Py_ssize_t n, weight_t* target
) noexcept nogil:
    cdef Py_ssize_t i, left = floor - 1, right = floor
    cdef bint from_right
    while left >= 0 and right < n:
        from_right = less(weights[right], weights[left])
        target[0] = least(weights[left], weights[right])
        target += 1
        right += from_right
        left -= 1 - from_right
    for i in range(left + 1):
        target[i] = weights[left - i]
    for i in range(n - right):
        target[i] = weights[right + i]


cdef inline int count_levels(
    Job* job, weight_t* slots, Py_ssize_t n, length_t* used_before, Py_ssize_t* leaves_at
) except -1 nogil:
    """Two-queue Huffman on the sorted leaves in slots[2:], which the sums overwrite.

    Fills in the number of leaves at each depth, and returns the greatest depth.
    """
    cdef Py_ssize_t from_leaves, k = 0, leaf = 2, used = 0
    slots[0] = slots[1] = slots[n + 2] = slots[n + 3] = INFINITE
    while leaf < n + 2:
        used_before[k] = used
        # The two lightest of the queues' four heads, without a branch.
        from_leaves = at_most(slots[leaf], slots[used + 1]) + at_most(slots[leaf + 1], slots[used])
        slots[k] = plus(least(slots[leaf], slots[used + 1]), least(slots[leaf + 1], slots[used]))
        slots[k + 2] = INFINITE
        leaf += from_leaves
        used += 2 - from_leaves
        k += 1
        tick(job, k)
    # With the leaves gone, the sums pair off in their order, whatever they weigh.
    for k in range(k, n):
        used_before[k] = 2 * k - n

    # The sums at one depth are a range, and their children among the sums are the next range.
    cdef Py_ssize_t low = n - 2, high = n - 1
    cdef int depth = 0
    while low < high:
        depth += 1
        leaves_at[depth] = 2 * (high - low) - (used_before[high] - used_before[low])
        low, high = used_before[low], used_before[high]
    return depth


cdef inline int solve_from_floor(
    Job* job, const weight_t* weights, Py_ssize_t n, Py_ssize_t floor, length_t* lengths
) except -1 nogil:
    cdef weight_t* slots = <weight_t*>allocate(job, n + 4, sizeof(weight_t))
    # A total under 2^126 allows at most 182 levels, and zeros add at most 32.
    cdef Py_ssize_t[216] leaves_at
    sort_sides(weights, floor, n, slots + 2)
    cdef int depth, height = count_levels(job, slots, n, lengths, leaves_at)

    # Each depth goes to the heaviest leaves left, which are at the two ends.
    cdef Py_ssize_t i, count, low, high, middle, left = 0, right = n
    for depth in range(1, height + 1):
        count = leaves_at[depth]
        low, high = max(0, count - (right - floor)), min(count, floor - left)
        while low < high:
            middle = (low + high) // 2
            if at_most(weights[right - count + middle], weights[left + middle]):
                low = middle + 1
            else:
                high = middle
        for i in range(left, left + low):
            lengths[i] = depth
        for i in range(right - count + low, right):
            lengths[i] = depth
        left += low
        right -= count - low
    return 0


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return solve_from_floor(job, weights, n, find_floor(weights, n), lengths)
