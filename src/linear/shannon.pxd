"""Shannon's code length, without a logarithm."""

from support.base cimport leading_zeros
from support.weight cimport weight_t


cdef inline int shannon_length(weight_t weight, weight_t total) noexcept nogil:
    """The least k with weight * 2^k >= total, for a positive weight."""
    cdef int k = leading_zeros(weight) - leading_zeros(total)
    return k + ((weight << k) < total)
