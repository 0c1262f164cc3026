"""Types and one-line helpers shared by every kernel."""

from libc.stdint cimport int32_t, uint64_t

# The weights of one problem sum to less than 2^62, so sums and sentinels never wrap.
ctypedef uint64_t weight_t
ctypedef int32_t length_t

cdef extern from "support/portable.h" nogil:
    const uint64_t INFINITE "UINT64_MAX"
    const uint64_t TOTAL_LIMIT "((uint64_t)1 << 62)"
    int leading_zeros "af_leading_zeros"(uint64_t x)
    int trailing_zeros "af_trailing_zeros"(uint64_t x)
    void prefetch "af_prefetch"(const void* address)

cdef extern from * nogil:
    bint unlikely(bint condition)  # Cython's own macro


cdef inline int bit_length(uint64_t x) noexcept nogil:
    return 64 - leading_zeros(x | 1) - (x == 0)


cdef inline size_t pick(bint condition, size_t if_true, size_t if_false) noexcept nogil:
    """A choice that compilers do not turn into a branch, for conditions no CPU can predict."""
    return if_false ^ ((if_true ^ if_false) & (0 - <size_t>condition))
