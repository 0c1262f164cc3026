"""The existence conditions. Each returns how many leading lengths fit in an alphabetic code."""

from structures.binary_fraction cimport BinaryFraction, add_unit, reaches_one, truncate
from support.base cimport length_t
from support.job cimport Job, tick

ctypedef Py_ssize_t (*Condition)(
    Job* job, BinaryFraction* x, const length_t* lengths, Py_ssize_t n
) except -1 nogil


cdef inline Py_ssize_t by_right_ends(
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


cdef inline Py_ssize_t by_left_ends(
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
