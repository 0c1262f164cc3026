"""What Python calls. The twins in alphafast/_reference/variations/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t

from support.arrays cimport (
    import_numpy, int32s_in, int64s_in, lengths_in, row_size_of, size_of, weights_in,
)
from support.base cimport length_t
from support.job cimport Job, free_memory, new_job
from support.weight cimport weight_t
from variations cimport exponential, intervals, max_sum, minimax, monotonic, subsets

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


def solve_monotonic(after, lengths, /):
    cdef const int64_t* source = int64s_in(after)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t n = size_of(lengths)
    cdef Job job = new_job()
    try:
        with nogil:
            monotonic.solve(&job, source, n, target)
    finally:
        free_memory(&job)


def solve_subsets(weights, masks, bint ordered, lefts, /):
    cdef const int64_t* source = int64s_in(weights)
    cdef const int32_t* given = int32s_in(masks)
    cdef int32_t* target = int32s_in(lefts)
    cdef Py_ssize_t n = size_of(weights), count = size_of(masks)
    cdef Job job = new_job()
    try:
        with nogil:
            subsets.solve(&job, source, n, given, count, ordered, target)
    finally:
        free_memory(&job)


def fill_by_rules(tables, weights, rules, double factor, Py_ssize_t most_size, /):
    cdef int64_t* cells = int64s_in(tables)
    cdef const int64_t* leaves = int64s_in(weights)
    cdef const intervals.Rule* steps = <intervals.Rule*>int32s_in(rules)
    cdef Py_ssize_t n = size_of(weights), count = len(tables), many = len(rules)
    cdef bint is_float = tables.dtype.kind == "f"
    cdef Job job = new_job()
    try:
        with nogil:
            if is_float:
                intervals.fill_by_rules(
                    &job, <double*>cells, count, <double*>leaves, n, steps, many, factor, most_size
                )
            else:
                intervals.fill_by_rules(
                    &job, cells, count, leaves, n, steps, many, <int64_t>1, most_size
                )
    finally:
        free_memory(&job)


def fill_by_monotone_cuts(table, right, begins, ends, /):
    cdef int64_t* cells = int64s_in(table)
    cdef const int64_t* others = int64s_in(right)
    cdef const int64_t* lows = int64s_in(begins)
    cdef const int64_t* highs = int64s_in(ends)
    cdef Py_ssize_t n = row_size_of(table) - 1
    cdef Job job = new_job()
    try:
        with nogil:
            intervals.fill_by_monotone_cuts(&job, cells, others, lows, highs, n)
    finally:
        free_memory(&job)


def best_split(left, right, Py_ssize_t size, Py_ssize_t start, double share, /):
    cdef const int64_t* a = int64s_in(left)
    cdef const int64_t* b = int64s_in(right)
    cdef Py_ssize_t n = row_size_of(left) - 1
    if left.dtype.kind == "f":
        return intervals.best_split(<double*>a, <double*>b, n, size, start, share)
    return intervals.best_split(a, b, n, size, start, share)
