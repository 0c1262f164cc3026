"""Types and one-line helpers shared by every kernel."""

from libc.stdint cimport int32_t, uint64_t

ctypedef int32_t length_t

cdef extern from "support/portable.h" nogil:
    # Guard any loop that only checks with CHECKED.
    const bint CHECKED "AF_CHECKED"
    void invariant "af_assert"(bint holds)
    int leading_zeros "af_leading_zeros"(uint64_t x)
    int trailing_zeros "af_trailing_zeros"(uint64_t x)
    int bit_length "af_bit_length"(uint64_t x)
    uint64_t pick "af_pick"(bint condition, uint64_t if_true, uint64_t if_false)
    void prefetch "af_prefetch"(const void* address)
    int call_apart "af_call_apart"(int (*routine)(void*) except -1 nogil, void* argument) except -1

cdef extern from * nogil:
    bint unlikely(bint condition)  # Cython's own macro
