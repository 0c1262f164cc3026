"""What Python calls. The twins in alphafast/_reference/linear/ describe the arguments."""

from libc.stdint cimport uint64_t

from linear cimport horibe, midpoints, optimality, yeung
from support.arrays cimport import_numpy, lengths_in, size_of, weights_in, words_in
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job
from support.rows cimport solve_rows
from support.weight cimport weight_t

import_numpy()


def horibe_lengths(weights, lengths, /):
    solve_rows(horibe.solve_row, weights, lengths, False)


def midpoint_words(weights, weight_t total, lengths, values, /):
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(weights)
    cdef uint64_t* words = words_in(values)
    cdef Job job = new_job()
    with nogil:
        midpoints.assign(&job, source, n, total, target, words)


def yeung_lengths(weights, weight_t total, lengths, /):
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(weights)
    cdef Job job = new_job()
    cdef bint dyadic
    with nogil:
        dyadic = yeung.assign(&job, source, n, total, target)
    return dyadic


def widest_level(lengths, /):
    cdef const length_t* given = lengths_in(lengths)
    cdef Py_ssize_t widest, n = size_of(lengths)
    cdef Job job = new_job()
    try:
        with nogil:
            widest = optimality.widest_level(&job, given, n)
    finally:
        free_memory(&job)
    return widest


def tree_is_optimal(weights, lengths, /):
    cdef const weight_t* source = weights_in(weights)
    cdef const length_t* given = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(weights)
    cdef Job job = new_job()
    cdef bint is_optimal
    try:
        with nogil:
            is_optimal = optimality.tree_is_optimal(&job, source, given, n)
    finally:
        free_memory(&job)
    return is_optimal
