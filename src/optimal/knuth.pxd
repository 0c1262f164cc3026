"""Knuth's dynamic programme: O(n^2) time, 10 bytes a cell."""

from optimal.zero_runs cimport solve_folding_zeros
from structures.triangle cimport cell_count, cheaper, read_lengths, root_t, row_start
from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport weight_t


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef weight_t* costs = <weight_t*>allocate(job, cell_count(n), sizeof(weight_t))
    cdef root_t* roots = <root_t*>allocate(job, cell_count(n), sizeof(root_t))
    cdef Py_ssize_t i, j, k, root, row, row_below, right
    cdef weight_t total, cost, best
    for i in range(n - 1, -1, -1):
        row, row_below = row_start(n, i), row_start(n, i + 1)
        costs[row + i] = 0
        # Makes the range for (i - 1, i) the single split that it has.
        roots[row + i] = max(i - 1, 0)
        root = i
        total = weights[i]
        for j in range(i + 1, n):
            total += weights[j]
            right = row_start(n, root + 1) + j
            best = costs[row + root] + costs[right]
            for k in range(root + 1, <Py_ssize_t>roots[row_below + j] + 1):
                right += n - k - 1
                cost = costs[row + k] + costs[right]
                if cheaper(cost, best):
                    best, root = cost, k
            costs[row + j] = best + total
            roots[row + j] = root
        progress(job, n - i)
    return read_lengths(job, roots, n, lengths)


cdef inline int solve_any_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return solve_folding_zeros(solve_row, job, weights, n, lengths)
