"""The one pass that checks integer weights."""

from support.weight cimport TOTAL_LIMIT, weight_t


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
