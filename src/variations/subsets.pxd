"""The cheapest tree over a set of leaves, by dynamic programming over its subsets as bit masks."""

from libc.stdint cimport INT64_MAX, int32_t, int64_t

from support.base cimport trailing_zeros
from support.job cimport Job, allocate, progress


cdef inline int solve(
    Job* job, const int64_t* weights, int n, const int32_t* masks, Py_ssize_t mask_count,
    bint ordered, int32_t* lefts,
) except -1 nogil:
    cdef size_t count = <size_t>1 << n, subset, left, right, rest
    cdef int64_t* costs = <int64_t*>allocate(job, count, sizeof(int64_t))
    cdef int64_t* totals = <int64_t*>allocate(job, count, sizeof(int64_t))
    cdef int32_t* earlier = <int32_t*>allocate(job, count, sizeof(int32_t))
    cdef int64_t best
    cdef Py_ssize_t i, steps
    totals[0] = earlier[0] = 0
    for subset in range(1, count):
        rest, i = subset & (subset - 1), trailing_zeros(subset)
        totals[subset] = totals[rest] + weights[i]
        earlier[subset] = earlier[rest] | masks[i] if ordered else 0
        best, left, steps = INT64_MAX, rest, 0
        while ordered and left:
            right = subset ^ left
            if not earlier[left] & right and costs[left] + costs[right] < best:
                best, lefts[subset] = costs[left] + costs[right], left
            left = (left - 1) & subset
            steps += 1
        for i in range(0 if ordered else mask_count):
            left, right = subset & masks[i], subset & ~<size_t>masks[i]
            if left and right and costs[left] + costs[right] < best:
                best, lefts[subset] = costs[left] + costs[right], left
        costs[subset] = best + totals[subset] if rest else 0
        progress(job, steps + mask_count)
    return 0
