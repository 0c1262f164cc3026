"""What Python calls. The twins in alphafast/_reference/variations/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t

from support.arrays cimport import_numpy, int32s_in, int64s_in, lengths_in, size_of, weights_in
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job
from support.weight cimport weight_t
from variations cimport exponential, max_sum, minimax

import_numpy()


def solve_exponential(weights, double base, lengths, /):
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(weights)
    cdef Job job = new_job()
    try:
        with nogil:
            exponential.solve_row(&job, source, n, base, target)
    finally:
        free_memory(&job)


def solve_max_sum(weights, lengths, charges, /):
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(weights)
    cdef int32_t* counts = int32s_in(charges)
    cdef Job job = new_job()
    try:
        with nogil:
            max_sum.solve_row(&job, source, n, target, counts)
    finally:
        free_memory(&job)


def solve_minimax(levels, int arity, lengths, /):
    cdef const int64_t* source = int64s_in(levels)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(levels)
    cdef Job job = new_job()
    try:
        with nogil:
            minimax.solve_row(&job, source, n, arity, target)
    finally:
        free_memory(&job)
