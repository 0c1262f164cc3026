"""Gilbert and Moore's dynamic programme: every split of every interval, in O(n^3)."""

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
    # The column being filled, so that both halves of a split are read in sequence.
    cdef weight_t* column = <weight_t*>allocate(job, n, sizeof(weight_t))
    cdef Py_ssize_t i, j, k, root, row
    cdef weight_t total, cost, best
    for j in range(n):
        costs[row_start(n, j) + j] = column[j] = 0
        total = weights[j]
        for i in range(j - 1, -1, -1):
            total += weights[i]
            row = row_start(n, i)
            best, root = column[i + 1], i
            for k in range(i + 1, j):
                cost = costs[row + k] + column[k + 1]
                if cheaper(cost, best):
                    best, root = cost, k
            costs[row + j] = column[i] = best + total
            roots[row + j] = root
        progress(job, j * j // 8)
    return read_lengths(job, roots, n, lengths)


cdef inline int solve_any_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return solve_folding_zeros(solve_row, job, weights, n, lengths)
