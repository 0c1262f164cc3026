"""The fastest exact route. Each test of shape stops at the first weight that rules it out."""

from optimal cimport almost_uniform, garsia_wachs, valley
from support.base cimport length_t, weight_t
from support.job cimport Job


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    if valley.applies(weights, n):
        return valley.solve_row(job, weights, n, lengths)
    if almost_uniform.applies(weights, n):
        return almost_uniform.solve_row(job, weights, n, lengths)
    return garsia_wachs.solve_row(job, weights, n, lengths)
