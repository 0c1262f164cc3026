"""What Python calls. The twins in alphafast/_reference/weights/ describe the arguments."""

from libc.stdint cimport int32_t, int64_t, uint8_t

from support.arrays cimport (
    NPY_FLOAT64, NPY_INT64, bytes_in, data_of, import_numpy, int32s_in, int64s_in, is_row_of,
    new_array, row_size_of, scratch_like, size_of, weights_in,
)
from support.job cimport Job, free_memory, new_job
from support.weight cimport weight_t, wide_t
from weights cimport fixed_point, packing, text_order, totals

import_numpy()


def scale_floats(values, int bits, /):
    cdef const double* source = <double*>data_of(values, sizeof(double))
    integers = scratch_like(values, NPY_INT64)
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


def pack_numbers(list items not None, /):
    cdef Py_ssize_t n = len(items)
    if n and isinstance(items[0], float):
        packed = new_array(n, NPY_FLOAT64)
        return packed if packing.pack_floats(items, n, <double*>int64s_in(packed)) else None
    packed = new_array(n, NPY_INT64)
    return packed if packing.pack_integers(items, n, int64s_in(packed)) else None


def is_plain_row(values, /):
    return is_row_of(values, NPY_INT64) or is_row_of(values, NPY_FLOAT64)


def widen(values, wide, /):
    cdef wide_t* target = <wide_t*>data_of(wide, sizeof(wide_t))
    cdef Py_ssize_t row, size = size_of(wide), n = row_size_of(wide)
    cdef const int64_t* words = NULL
    cdef int widest = 0
    if not isinstance(values, list):
        words = int64s_in(values)
    elif not packing.widen_objects(values, size, target):
        return packing.TOO_WIDE
    with nogil:
        for row in range(size // n):
            if words != NULL:
                packing.widen_words(words + row * n, n, target + row * n)
            widest = max(widest, packing.width_of_total(target + row * n, n))
    return widest


def sort_texts(data, ends, order, /):
    cdef const uint8_t* source = bytes_in(data)
    cdef const int64_t* cuts = int64s_in(ends)
    cdef int32_t* target = int32s_in(order)
    cdef Py_ssize_t n = size_of(order)
    cdef bint distinct
    cdef Job job = new_job()
    try:
        with nogil:
            distinct = text_order.sort_texts(&job, source, cuts, n, target)
    finally:
        free_memory(&job)
    return distinct
