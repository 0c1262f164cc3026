"""What Python calls. The twins in alphafast/_reference/weights/ describe the arguments."""

from libc.stdint cimport int64_t

from support.arrays cimport (
    data_of, import_numpy, int64s_in, row_size_of, scratch_array, size_of, weights_in
)
from support.base cimport weight_t
from weights cimport fixed_point, totals

import_numpy()


def scale_floats(values, int bits, /):
    cdef const double* source = <double*>data_of(values, sizeof(double))
    integers = scratch_array(values.shape, "int64", values.nbytes)
    cdef int64_t* target = int64s_in(integers)
    cdef Py_ssize_t row, size = size_of(values), n = row_size_of(values)
    cdef bint valid = True
    with nogil:
        for row in range(size // n):
            valid = valid and fixed_point.scale_row(source + row * n, n, bits, target + row * n)
    return integers if valid else None


def largest_total(weights, /):
    cdef const weight_t* source = weights_in(weights)
    cdef Py_ssize_t row, size = size_of(weights), n = row_size_of(weights)
    cdef weight_t result = 0
    with nogil:
        for row in range(size // n):
            result = max(result, totals.capped_total(source + row * n, n))
    return result
