"""The one pass that checks integer weights."""

from base cimport TOTAL_LIMIT, data_of, row_size_of, size_of, weight_t


cdef inline weight_t capped_total(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    cdef weight_t total = 0, bits = 0
    cdef Py_ssize_t i
    for i in range(n):
        total += weights[i]
        bits |= weights[i]
    if bits < TOTAL_LIMIT // n:
        return total
    # A negative weight, read as unsigned, is over the limit too.
    if bits >= TOTAL_LIMIT:
        return TOTAL_LIMIT
    total = 0
    for i in range(n):
        total += weights[i]
        if total >= TOTAL_LIMIT:
            return TOTAL_LIMIT
    return total


def largest(weights):
    cdef const weight_t* source = <weight_t*>data_of(weights, sizeof(weight_t))
    cdef Py_ssize_t row, size = size_of(weights), n = row_size_of(weights)
    cdef weight_t result = 0
    with nogil:
        for row in range(size // n):
            result = max(result, capped_total(source + row * n, n))
    return result
