"""The cheapest code whose lengths never fall: O(n^2). The twin explains the states."""

from libc.stdint cimport INT64_MAX, int64_t, uint8_t

from support.base cimport length_t
from support.job cimport Job, allocate, progress


cdef inline int solve(
    Job* job, const int64_t* after, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef int64_t* costs = <int64_t*>allocate(job, n + 1, sizeof(int64_t))
    cdef uint8_t* deepens = <uint8_t*>allocate(job, n * (n + 1) // 2 + 1, 1)
    cdef uint8_t* row
    cdef Py_ssize_t left, spare
    cdef int64_t placed, deeper
    costs[0] = INT64_MAX
    for left in range(1, n + 1):
        row = deepens + left * (left - 1) // 2
        costs[left] = row[left] = 0
        for spare in range(left - 1, 0, -1):
            placed, deeper = costs[spare - 1], after[n - left] + costs[min(2 * spare, left)]
            costs[spare], row[spare] = min(placed, deeper), deeper < placed
        progress(job, left)

    cdef length_t depth = 0
    spare = 1
    for left in range(n, 0, -1):
        while deepens[left * (left - 1) // 2 + spare]:
            depth, spare = depth + 1, min(2 * spare, left)
        lengths[n - left] = depth
        spare -= 1
    return 0
