"""Runs a one-problem solver over each row of an array, without the GIL."""

cimport numpy as cnp

from base cimport data_of, length_t, row_size_of, size_of, weight_t
from job cimport Job, free_memory, new_job, progress

# A solver may assume n >= 2.
ctypedef int (*Solver)(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil


cdef inline int solve_rows(Solver solver, cnp.ndarray weights, cnp.ndarray lengths) except -1:
    cdef const weight_t* source = <weight_t*>data_of(weights, sizeof(weight_t))
    cdef length_t* target = <length_t*>data_of(lengths, sizeof(length_t))
    cdef Py_ssize_t row, size = size_of(weights), n = row_size_of(weights)
    cdef Job job = new_job()
    if size_of(lengths) != size or n == 0:
        raise ValueError("weights and lengths must have the same, non-empty shape")
    try:
        with nogil:
            for row in range(size // n):
                if n == 1:
                    target[row] = 1
                else:
                    solver(&job, source + row * n, n, target + row * n)
                free_memory(&job)
                progress(&job, n)
    finally:
        free_memory(&job)
    return 0
