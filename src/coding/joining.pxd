"""Joins streams of bits."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t

from coding.shortcuts cimport natural, new_bits
from structures.bits cimport WRITE_SLACK, BitWriter, add_bits, flush_bits, load_bits


cdef inline object join(tuple parts, kind):
    """None unless each part is of this kind, and holds bytes and a sound number of bits."""
    cdef int64_t nbits, total = 0, at
    for part in parts:
        if type(part) is not kind or len(<tuple>part) != 2:
            return None
        if type((<tuple>part)[0]) is not bytes:
            return None
        nbits = natural((<tuple>part)[1])
        if not 0 <= nbits <= 8 * len(<bytes>(<tuple>part)[0]):
            return None
        total += nbits
    room = PyBytes_FromStringAndSize(NULL, total // 8 + WRITE_SLACK)
    cdef BitWriter writer = BitWriter(<uint8_t*>PyBytes_AS_STRING(room), 0, 0)
    cdef const uint8_t* source
    cdef const uint8_t* end
    cdef unsigned int length
    for part in parts:
        source, nbits = <uint8_t*>PyBytes_AS_STRING((<tuple>part)[0]), natural((<tuple>part)[1])
        end = source + (nbits + 7) // 8
        for at in range(0, nbits, 56):
            length = <unsigned int>min(nbits - at, 56)
            add_bits(&writer, load_bits(source + at // 8, end) >> (64 - length), length)
            flush_bits(&writer)
    return new_bits(kind, <uint8_t*>PyBytes_AS_STRING(room), &writer)
