from base cimport length_t, weight_t
from job cimport Job


cdef bint applies(const weight_t* weights, Py_ssize_t n) noexcept nogil
cdef int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil
