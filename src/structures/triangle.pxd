"""The tables of an interval DP: one cell for each i <= j < n, packed row by row.

Costs are kept modulo 2^64. The splits of one interval differ in cost by no more than its
weight, so the sign of the difference still orders them.
"""

from libc.stdint cimport int32_t, int64_t, uint16_t

from support.base cimport invariant, length_t
from support.job cimport Job, allocate
from support.weight cimport weight_t

# The last symbol of the left subtree.
ctypedef uint16_t root_t


cdef inline size_t cell_count(size_t n) noexcept nogil:
    return n * (n + 1) // 2


cdef inline size_t row_start(size_t n, size_t i) noexcept nogil:
    """Cell (i, j) is at row_start(n, i) + j."""
    return i * (2 * n - i - 1) // 2


cdef inline bint cheaper(weight_t cost, weight_t other) noexcept nogil:
    return <int64_t>(cost - other) < 0


cdef inline int read_lengths(
    Job* job, const root_t* roots, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    # Each subtree not yet split keeps its depth and its last symbol at its first symbol.
    cdef int32_t* last = <int32_t*>allocate(job, n, sizeof(int32_t))
    cdef Py_ssize_t i, root
    lengths[0] = 0
    last[0] = n - 1
    for i in range(n):
        while last[i] > i:
            root = roots[row_start(n, i) + last[i]]
            invariant(i <= root < last[i])
            lengths[i] += 1
            lengths[root + 1] = lengths[i]
            last[root + 1] = last[i]
            last[i] = root
    return 0
