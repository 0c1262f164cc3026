"""`limited` for floats, which are scaled again to leave room for the packages."""

from libc.stdint cimport int64_t

from optimal cimport limited
from support.base cimport bit_length, length_t
from support.job cimport Job, allocate
from support.weight cimport weight_t
from weights.fixed_point cimport scale_row


cdef inline int lower_row(
    Job* job, const weight_t* floats, Py_ssize_t n, length_t height, int limit, int tie_bits,
    length_t* lengths,
) except -1 nogil:
    cdef weight_t* integers = <weight_t*>allocate(job, n, sizeof(weight_t))
    # More room than is needed, but it decides how the floats round, and so must stay as it is.
    scale_row(<const double*>floats, n, min(62, 64 - bit_length(height)), <int64_t*>integers)
    return limited.lower_row(job, integers, n, height, limit, tie_bits, lengths)
