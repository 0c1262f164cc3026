"""Packs an integer: a head that has its sign and size, and then its bytes.

A `shift` is added to the head, to set it apart from other heads.
"""

from libc.stdint cimport UINT64_MAX, int64_t, uint64_t, uint8_t

from keys.rows.types cimport UNSIGNED, Field, Reader
from structures.bits cimport store_bits
from support.base cimport bit_length


cdef inline uint8_t* put_bytes(
    const Field* field, uint8_t* target, uint64_t number, int size
) noexcept nogil:
    """The number's low bytes, from 1 to 8. It may touch 8."""
    store_bits(target, (number ^ field.flip) << ((64 - 8 * size) & 63))
    return target + size


cdef inline bint reads_as_negative(const Field* field, uint64_t number) noexcept nogil:
    return field.kind != UNSIGNED and <int64_t>number < 0


cdef inline int integer_size(uint64_t number, bint is_negative) noexcept nogil:
    return (bit_length(~number if is_negative else number) + 7) >> 3


cdef inline uint8_t* put_integer(
    const Field* field, uint8_t* target, uint64_t number, int shift
) noexcept nogil:
    cdef bint is_negative = reads_as_negative(field, number)
    cdef int size = integer_size(number, is_negative)
    target[0] = <uint8_t>(((0x7F - size if is_negative else 0x80 + size) + shift) ^ field.flip)
    return put_bytes(field, target + 1, number, size)


cdef inline bint get_bytes(
    const Field* field, Reader* reader, int size, uint64_t* number
) noexcept nogil:
    """Shifts up to 8 bytes into the number."""
    if reader.end - reader.source < size:
        return False
    for _ in range(size):
        number[0] = number[0] << 8 | <uint8_t>(reader.source[0] ^ field.flip)
        reader.source += 1
    return True


cdef inline bint get_integer(
    const Field* field, Reader* reader, uint64_t* number, int shift
) noexcept nogil:
    cdef int head = <uint8_t>(reader.source[0] ^ field.flip) - shift
    cdef bint is_negative = head < 0x80
    cdef int size = 0x7F - head if is_negative else head - 0x80
    number[0] = UINT64_MAX if is_negative else 0
    reader.source += 1
    if size > 8 or not get_bytes(field, reader, size, number):
        return False
    if is_negative != reads_as_negative(field, number[0]):
        return False
    return size == integer_size(number[0], is_negative)
