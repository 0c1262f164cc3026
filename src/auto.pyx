"""The fastest exact route. Each test of shape stops at the first weight that rules it out."""

from alphafast._kernels cimport almost_uniform, garsia_wachs, valley
from base cimport length_t, weight_t
from job cimport Job
from rows cimport solve_rows


cdef int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    if valley.applies(weights, n):
        return valley.solve_row(job, weights, n, lengths)
    if almost_uniform.applies(weights, n):
        return almost_uniform.solve_row(job, weights, n, lengths)
    return garsia_wachs.solve_row(job, weights, n, lengths)


def solve(weights, lengths):
    solve_rows(solve_row, weights, lengths)
