"""The prefix method's automaton. alphafast/_keys/prefix/tables.py gives the layout."""

from libc.stdint cimport uint32_t, uint64_t

from support.base cimport bit_length

cdef enum:
    MAX_BITS = 24
    ROW_BITS = 0xFFFFFF

cdef extern from "keys/prefix/tables.h" nogil:
    ctypedef struct Tables "af_prefix_tables":
        const uint64_t* cells
        const uint32_t* peeks
        int peek_bits
        uint32_t state_mask
    int length_bits "AF_LENGTH_BITS"(Tables tables)
    size_t row_of "AF_ROW_OF"(size_t state)


cdef inline Tables open_tables(
    const uint64_t* cells, const uint32_t* peeks, size_t states, size_t peeks_in_row
) noexcept nogil:
    return Tables(cells, peeks, bit_length(peeks_in_row - 1), (1 << bit_length(states - 1)) - 1)


cdef inline unsigned int length_of(uint64_t cell) noexcept nogil:
    return <uint32_t>cell >> 24


cdef inline uint64_t codeword_of(uint64_t cell) noexcept nogil:
    return cell >> 32
