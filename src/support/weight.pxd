"""Integer weights, of 64 bits or, in the `wide` module, of 128.

The weights of one problem sum to less than TOTAL_LIMIT, a quarter of the type's range, so sums and
sentinels never wrap. A file that the wide module uses must keep to the functions below; the others
may use operators.
"""

from libc.stdint cimport uint32_t, uint64_t

cdef extern from "support/weight.h" nogil:
    ctypedef uint64_t weight_t "af_weight"
    const weight_t INFINITE "AF_INFINITE"
    const weight_t TOTAL_LIMIT "AF_TOTAL_LIMIT"

    weight_t weight_of "af_weight_of"(uint64_t x)
    bint less "af_less"(weight_t a, weight_t b)
    bint equal "af_equal"(weight_t a, weight_t b)
    weight_t plus "af_plus"(weight_t a, weight_t b)
    weight_t minus "af_minus"(weight_t a, weight_t b)
    weight_t times "af_times"(weight_t a, uint32_t k)
    # a >> bits
    weight_t over "af_over"(weight_t a, int bits)
    weight_t least "af_least"(weight_t a, weight_t b)
    weight_t most "af_most"(weight_t a, weight_t b)
    # The number of bits.
    int width "af_width"(weight_t a)
    # The low word of a >> shift.
    uint64_t shifted "af_shifted"(weight_t a, int shift)

    ctypedef struct wide_t "af_wide":
        uint64_t low
        uint64_t high


cdef inline bint at_most(weight_t a, weight_t b) noexcept nogil:
    return not less(b, a)


cdef inline bint precedes(weight_t a, weight_t b, bint wins_ties) noexcept nogil:
    return less(a, plus(b, weight_of(wins_ties)))


cdef inline bint is_zero(weight_t a) noexcept nogil:
    return equal(a, weight_of(0))
