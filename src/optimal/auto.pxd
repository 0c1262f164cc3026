"""The fastest exact route. Each test of shape stops at the first weight that rules it out."""

from libc.stdint cimport int64_t

from optimal cimport almost_uniform, garsia_wachs, row_groups, valley
from support.base cimport length_t
from support.job cimport Job
from support.weight cimport weight_t


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Py_ssize_t floor = valley.find_floor(weights, n)
    if valley.rises_from(weights, n, floor):
        return valley.solve_from_floor(job, weights, n, floor, lengths)
    if almost_uniform.applies(weights, n):
        return almost_uniform.solve_row(job, weights, n, lengths)
    return garsia_wachs.solve_row(job, weights, n, lengths)


cdef inline bint has_shape(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    cdef bint is_valley = valley.rises_from(weights, n, valley.find_floor(weights, n))
    return is_valley or almost_uniform.applies(weights, n)


cdef inline int64_t solve_group(
    Job* job, const weight_t* weights, int count, Py_ssize_t n, bint skip_zeros, length_t* lengths
) except -1 nogil:
    return row_groups.solve(job, weights, count, n, skip_zeros, has_shape, lengths)
