"""The existence conditions. Each returns how many leading lengths fit in an alphabetic code."""

from base cimport data_of, length_t, size_of
from binary_fraction cimport BinaryFraction, add_unit, open_fraction, reaches_one, truncate
from job cimport Job, free_memory, new_job, tick

ctypedef Py_ssize_t (*Condition)(
    Job* job, BinaryFraction* x, const length_t* lengths, Py_ssize_t n
) except -1 nogil


cdef Py_ssize_t by_right_ends(
    Job* job, BinaryFraction* end, const length_t* lengths, Py_ssize_t n
) except -1 nogil:
    cdef Py_ssize_t i
    for i in range(n):
        if truncate(end, lengths[i]):
            add_unit(end, lengths[i])
        if reaches_one(end):
            return i
        add_unit(end, lengths[i])
        tick(job, i)
    return n


cdef Py_ssize_t by_left_ends(
    Job* job, BinaryFraction* start, const length_t* lengths, Py_ssize_t n
) except -1 nogil:
    cdef Py_ssize_t i
    cdef length_t place
    for i in range(1, n):
        place = min(lengths[i - 1], lengths[i])
        truncate(start, place)
        if add_unit(start, place) == 0:
            return i
        tick(job, i)
    return n


cdef Py_ssize_t run(Condition condition, lengths) except -1:
    cdef const length_t* source = <length_t*>data_of(lengths, sizeof(length_t))
    cdef Py_ssize_t n = size_of(lengths)
    cdef Job job = new_job()
    cdef BinaryFraction x
    try:
        with nogil:
            open_fraction(&x, &job, n + 1)
            return condition(&job, &x, source, n)
    finally:
        free_memory(&job)


def yeung(lengths):
    return run(by_right_ends, lengths)


def nakatsu(lengths):
    return run(by_left_ends, lengths)
