"""Bit streams, most significant bit first."""

from libc.stdint cimport uint64_t, uint8_t
from libc.string cimport memcpy

from support.base cimport invariant

cdef extern from "support/portable.h" nogil:
    uint64_t big_endian "af_big_endian"(uint64_t x)

cdef enum:
    # A writer may touch this many bytes past the last that it fills.
    WRITE_SLACK = 8

cdef struct BitWriter:
    uint8_t* target  # the first byte that is not full
    uint64_t bits  # ends with the bits of that byte
    unsigned int count  # of those bits


cdef inline void store_bits(uint8_t* target, uint64_t word) noexcept nogil:
    word = big_endian(word)
    memcpy(target, &word, 8)


cdef inline void add_bits(BitWriter* writer, uint64_t value, unsigned int length) noexcept nogil:
    """The count must stay under 64, so up to 56 bits fit after a flush."""
    writer.bits = writer.bits << (length & 63) | value
    writer.count += length
    invariant(writer.count < 64)


cdef inline void flush_bits(BitWriter* writer) noexcept nogil:
    """Stores all bits so far, padded with zeros."""
    store_bits(writer.target, writer.bits << ((0 - writer.count) & 63))
    writer.target += writer.count >> 3
    writer.count &= 7


cdef inline uint64_t load_bits(const uint8_t* source, const uint8_t* end) noexcept nogil:
    """The next 64 bits, with zeros from `end` on."""
    cdef uint64_t word = 0
    cdef Py_ssize_t i
    if end - source >= 8:
        memcpy(&word, source, 8)
        return big_endian(word)
    for i in range(end - source):
        word |= <uint64_t>source[i] << 56 - 8 * i
    return word
