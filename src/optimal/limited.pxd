"""Replaces optimal lengths that are deeper than a limit.

A limit of 0 asks for the lowest code that costs no more than they do. With `tie_bits`, it may cost
total / 2^tie_bits more. Symbols of length 0 take no part.
"""

from optimal cimport package_merge
from support.arrays cimport lengths_in, row_size_of, size_of, weights_in
from support.base cimport bit_length, length_t
from support.job cimport Job, free_memory, new_job, progress
from support.used cimport Used, gather_used, spread_used
from support.weight cimport INFINITE, less, over, plus, times, weight_of, weight_t

ctypedef int (*Lowerer)(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t height, int limit, int tie_bits,
    length_t* lengths,
) except -1 nogil


cdef inline weight_t most_total(Py_ssize_t n) noexcept nogil:
    """Past this, n weights are too heavy for this width.

    No package outweighs the total times the least possible height.
    """
    return over(INFINITE, bit_length(bit_length(n - 1)))


cdef inline int lower_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t height, int limit, int tie_bits,
    length_t* lengths,
) except -1 nogil:
    """Answers False, and does nothing, if the weights are too heavy."""
    cdef weight_t most = most_total(n), total = weight_of(0), enough = total
    cdef Py_ssize_t i
    for i in range(n):
        total = plus(total, weights[i])
        if less(most, total):
            return False
    if not limit:
        limit = height - 1
        enough = plus(over(total, tie_bits) if tie_bits else enough, weight_of(1))
        for i in range(n):
            enough = plus(enough, times(weights[i], lengths[i]))
    package_merge.solve(job, weights, n, total, limit, enough, lengths)
    return True


cdef inline int lower_if_deep(
    Lowerer lower, Job* job, const weight_t* weights, Py_ssize_t n, int limit, int tie_bits,
    length_t* lengths,
) except -1 nogil:
    cdef length_t height = 0, count = 0
    cdef Py_ssize_t i
    cdef Used used
    for i in range(n):
        height = max(height, lengths[i])
        count += lengths[i] != 0
    if count < 2 or height <= (limit or bit_length(count - 1)):
        return True
    if count == n:
        return lower(job, weights, n, height, limit, tie_bits, lengths)
    gather_used(&used, job, weights, n, lengths)
    cdef bint done = lower(job, used.weights, count, height, limit, tie_bits, used.lengths)
    spread_used(used, n, lengths)
    return done


cdef inline int lower_rows(Lowerer lower, weights, int limit, int tie_bits, lengths) except -1:
    """Answers whether no row was too heavy."""
    cdef const weight_t* source = weights_in(weights)
    cdef length_t* target = lengths_in(lengths)
    cdef Py_ssize_t row, at, size = size_of(weights), n = row_size_of(weights)
    cdef bint done = True
    cdef Job job = new_job()
    try:
        with nogil:
            for row in range(size // n):
                at = row * n
                done &= lower_if_deep(lower, &job, source + at, n, limit, tie_bits, target + at)
                free_memory(&job)
                progress(&job, n)
    finally:
        free_memory(&job)
    return done
