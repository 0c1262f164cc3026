"""Exponential cost with a base over 1: Garsia-Wachs, with each sum scaled by the base."""

from optimal.garsia_wachs cimport scan
from support.base cimport length_t
from support.job cimport Job


cdef inline int solve_row(
    Job* job, const double* weights, Py_ssize_t n, double base, length_t* lengths
) except -1 nogil:
    return scan(job, weights, n, base, lengths)
