"""Solves with each run of zero weights as one symbol, then opens it into a balanced subtree.

The cost is unchanged, and solvers whose tie rule would chain the zeros never see a run.
"""

from support.base cimport bit_length, length_t
from support.job cimport Job, allocate
from support.rows cimport Solver
from support.weight cimport is_zero, plus, weight_t


cdef inline bint continues_run(const weight_t* weight) noexcept nogil:
    return is_zero(plus(weight[-1], weight[0]))


cdef inline void fill_balanced(length_t* lengths, Py_ssize_t n, length_t root) noexcept nogil:
    cdef int height = bit_length(n - 1)
    cdef Py_ssize_t i, deep = 2 * n - (<Py_ssize_t>1 << height)
    for i in range(n):
        lengths[i] = root + height - (i >= deep)


cdef inline int solve_folding_zeros(
    Solver solver, Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Py_ssize_t i, start, kept = 1
    while kept < n and not is_zero(weights[kept]):
        kept += 1
    for i in range(kept, n):
        kept += not continues_run(weights + i)
    if kept == n:
        return solver(job, weights, n, lengths)

    cdef weight_t* folded = <weight_t*>allocate(job, kept, sizeof(weight_t))
    folded[0] = weights[0]
    kept = 1
    for i in range(1, n):
        if not continues_run(weights + i):
            folded[kept] = weights[i]
            kept += 1
    if kept == 1:
        lengths[0] = 0
    else:
        solver(job, folded, kept, lengths)

    # From the right, so that no length is overwritten before it is read.
    while n:
        start = n - 1
        while start and continues_run(weights + start):
            start -= 1
        kept -= 1
        fill_balanced(lengths + start, n - start, lengths[kept])
        n = start
    return 0
