"""Runs a one-problem solver over each row of an array, without the GIL."""

from support.arrays cimport lengths_in, row_size_of, size_of, weights_in
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job, progress
from support.used cimport Used, gather_used, has_zero, mark_used, spread_used
from support.weight cimport weight_t

# A solver may assume n >= 2.
ctypedef int (*Solver)(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil


cdef inline int solve_used(
    Solver solver, Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Used used
    mark_used(weights, n, lengths)
    gather_used(&used, job, weights, n, lengths)
    if used.count > 1:
        solver(job, used.weights, used.count, used.lengths)
        spread_used(used, n, lengths)
    return 0


cdef inline int solve_rows(Solver solver, weights, lengths, bint skip_zeros) except -1:
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t row, size = size_of(weights), n = row_size_of(weights)
    cdef Job job = new_job()
    if size_of(lengths) != size or n == 0:
        raise ValueError("weights and lengths must have the same, non-empty shape")
    try:
        with nogil:
            for row in range(size // n):
                if skip_zeros and has_zero(source + row * n, n):
                    solve_used(solver, &job, source + row * n, n, target + row * n)
                elif n == 1:
                    target[row] = 1
                else:
                    solver(&job, source + row * n, n, target + row * n)
                free_memory(&job)
                progress(&job, n)
    finally:
        free_memory(&job)
    return 0
