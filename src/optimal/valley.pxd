"""Weights that fall and then rise, monotone ones included: Huffman's lengths, in O(n).

Those lengths rise and then fall, so they are alphabetic as they stand.
"""

from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport INFINITE, at_most, equal, least, less, most, plus, weight_t

cdef enum:
    # Merges between tests for a run. Fewer would find shorter runs, at more tests.
    RUN = 8

# Van Leeuwen's two queues: the sorted leaves, and the sums from `used` up to `merges`.
cdef struct Huffman:
    weight_t* sums
    length_t* used_before  # each merge
    Py_ssize_t merges
    Py_ssize_t used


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


cdef inline int merge_leaves(
    Job* job, Huffman* state, const weight_t* leaves, Py_ssize_t step, Py_ssize_t count
) except -1 nogil:
    """Merges while two of these leaves are left. Returns how many are left."""
    cdef weight_t* sums = state.sums
    cdef length_t* used_before = state.used_before
    cdef Py_ssize_t _, from_leaves, k = state.merges, used = state.used
    while count > 1:
        # Counts have long runs of equal weights, which pair off with each other.
        if count >= 2 * RUN and used < k and at_most(leaves[(2 * RUN - 1) * step], sums[used]):
            for _ in range(RUN):
                used_before[k], sums[k] = used, plus(leaves[0], leaves[step])
                leaves += 2 * step
                k += 1
            count -= 2 * RUN
            sums[k] = sums[k + 1] = INFINITE
        else:
            for _ in range(min(count // 2, <Py_ssize_t>RUN)):
                used_before[k] = used
                # The two lightest of the queues' four heads, without a branch.
                from_leaves = at_most(leaves[0], sums[used + 1]) + at_most(leaves[step], sums[used])
                sums[k] = plus(least(leaves[0], sums[used + 1]), least(leaves[step], sums[used]))
                sums[k + 2] = INFINITE
                leaves += from_leaves * step
                count -= from_leaves
                used += 2 - from_leaves
                k += 1
        progress(job, RUN)
    state.merges, state.used = k, used
    return count


cdef inline int count_levels(
    Job* job, const weight_t* weights, Py_ssize_t n, Py_ssize_t floor, length_t* used_before,
    Py_ssize_t* leaves_at,
) except -1 nogil:
    """Fills in the number of leaves at each depth, and returns the greatest depth."""
    cdef weight_t* sums = <weight_t*>allocate(job, n + 2, sizeof(weight_t))
    cdef Huffman state = Huffman(sums, used_before, 0, 0)
    cdef weight_t[2] last
    cdef Py_ssize_t k, left_over
    sums[0] = sums[1] = last[1] = INFINITE
    last[0] = most(weights[0], weights[n - 1])
    if floor == n:
        left_over = merge_leaves(job, &state, weights + n - 1, -1, n)
    elif equal(weights[0], weights[floor - 1]):
        left_over = merge_leaves(job, &state, weights, 1, n)
    else:
        # The sums overwrite the leaves that are spent.
        sort_sides(weights, floor, n, sums + 2)
        left_over = merge_leaves(job, &state, sums + 2, 1, n)
    if left_over:
        merge_leaves(job, &state, last, 1, 2)
    # With the leaves gone, the sums pair off in their order, whatever they weigh.
    for k in range(state.merges, n):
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
    # A total under 2^126 allows at most 182 levels, and zeros add at most 32.
    cdef Py_ssize_t[216] leaves_at
    cdef int depth, height = count_levels(job, weights, n, floor, lengths, leaves_at)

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
