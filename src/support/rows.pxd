"""Runs a one-problem solver over each row of an array, without the GIL."""

from libc.stdint cimport int64_t

from support.arrays cimport lengths_in, row_size_of, size_of, weights_in
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job, progress
from support.used cimport Used, gather_positive, has_zero, spread_used
from support.weight cimport weight_t

# A solver may assume n >= 2.
ctypedef int (*Solver)(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil
# Solves some of up to GROUP rows at once, and returns a bit for each of those.
ctypedef int64_t (*GroupSolver)(
    Job* job, const weight_t* weights, int count, Py_ssize_t n, bint skip_zeros, length_t* lengths
) except -1 nogil

cdef enum:
    GROUP = 32


cdef inline int solve_one(
    Solver solver, Job* job, const weight_t* weights, Py_ssize_t n, bint skip_zeros,
    length_t* lengths,
) except -1 nogil:
    cdef Used used
    if skip_zeros and has_zero(weights, n):
        gather_positive(&used, job, weights, n, lengths)
        if used.count > 1:
            solver(job, used.weights, used.count, used.lengths)
            spread_used(used, n, lengths)
    elif n == 1:
        lengths[0] = 1
    else:
        solver(job, weights, n, lengths)
    free_memory(job)
    return 0


cdef inline int solve_in_groups(
    Solver solver, GroupSolver together, int workers, weights, lengths, bint skip_zeros
) except -1:
    """`solver` takes the rows that `together` leaves."""
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t size = size_of(weights), n = row_size_of(weights)
    cdef Py_ssize_t row, group = 0, next_try = 0, last_success = 0
    cdef int count
    cdef int64_t solved
    cdef Job job = new_job()
    job.workers = workers
    if size_of(lengths) != size or n == 0:
        raise ValueError("weights and lengths must have the same, non-empty shape")
    try:
        with nogil:
            while size:
                count, solved = min(size // n, <Py_ssize_t>GROUP), 0
                if together != NULL and count > 1 and group >= next_try:
                    solved = together(&job, source, count, n, skip_zeros, target)
                    free_memory(&job)
                    # Rows tend to be alike, so each failure doubles the wait for the next try.
                    last_success = group if solved else last_success
                    next_try = 2 * group - last_success
                for row in range(count):
                    if not solved >> row & 1:
                        solve_one(solver, &job, source, n, skip_zeros, target)
                    source, target, size = source + n, target + n, size - n
                    progress(&job, n)
                group += 1
    finally:
        free_memory(&job)
    return 0


cdef inline int solve_rows(Solver solver, weights, lengths, bint skip_zeros) except -1:
    return solve_in_groups(solver, NULL, 1, weights, lengths, skip_zeros)
