"""Packs a typed value into bytes that sort as it does, and back.

docs/formats.md specifies the packing. Unpacking refuses all bytes that no value packs to.
"""

from libc.stdint cimport INT64_MAX, UINT64_MAX, int64_t, uint64_t, uint8_t
from libc.string cimport memcpy

from keys.rows.decimals cimport get_decimal, put_decimal
from keys.rows.integers cimport get_bytes, get_integer, put_bytes, put_integer
from keys.rows.times cimport get_time, put_time
from keys.rows.types cimport DECIMAL, FLOAT, SIGNED, TEXT, TIME, UNSIGNED, Field, Reader, Value
from support.base cimport unlikely

cdef enum:
    # A value takes at most this many bytes, and two for each byte of its text.
    MOST_BYTES = 17
    MARK = 1
    LOW_ESCAPE = 2
    HIGH_ESCAPE = 0xFE
    UUID_BYTES = 16


cdef inline uint64_t ordered_bits(uint64_t bits) noexcept nogil:
    """Of a float. Both zeros give one number, and every NaN one above infinity's."""
    cdef uint64_t sign = <uint64_t>1 << 63, size = bits & ~sign
    if size > <uint64_t>0x7FF << 52:
        return <uint64_t>0x1FFF << 51
    return ~bits if bits > sign else size | sign


cdef inline bint needs_escape(uint64_t word) noexcept nogil:
    """Whether any of these eight bytes is at most LOW_ESCAPE or at least HIGH_ESCAPE."""
    cdef uint64_t ones = UINT64_MAX // 255
    return ((word - 3 * ones) & ~word | (~word - 2 * ones) & word) & 0x80 * ones != 0


cdef inline uint8_t* put_text(const Field* field, uint8_t* target, Value value) noexcept nogil:
    cdef uint64_t word, i = 0, flip = field.flip
    cdef uint8_t byte
    while i + 8 <= value.number:
        memcpy(&word, value.text + i, 8)
        if unlikely(needs_escape(word)):
            break
        word ^= flip
        memcpy(target, &word, 8)
        i, target = i + 8, target + 8
    for i in range(i, value.number):
        byte = value.text[i]
        if unlikely(byte <= LOW_ESCAPE or byte >= HIGH_ESCAPE):
            target[0] = <uint8_t>((LOW_ESCAPE if byte <= LOW_ESCAPE else HIGH_ESCAPE) ^ flip)
            target += 1
        target[0] = <uint8_t>(byte ^ flip)
        target += 1
    target[0] = <uint8_t>(MARK ^ flip)
    return target + 1


cdef inline uint8_t* put(const Field* field, uint8_t* target, Value value) noexcept nogil:
    """Returns the end of the value. It may touch 8 bytes more."""
    cdef int i
    if field.kind == TEXT:
        return put_text(field, target, value)
    if field.kind == TIME:
        return put_time(field, target, value)
    if field.kind == DECIMAL:
        return put_decimal(field, target, value)
    if field.kind <= UNSIGNED:
        return put_integer(field, target, value.number, 0)
    target[0] = <uint8_t>(MARK ^ field.flip)
    if field.kind == FLOAT:
        return put_bytes(field, target + 1, ordered_bits(value.number), 8)
    for i in range(UUID_BYTES):
        target[1 + i] = <uint8_t>(value.text[i] ^ field.flip)
    return target + 1 + UUID_BYTES


cdef inline bint is_in_range(const Field* field, Value value) noexcept nogil:
    if field.kind != SIGNED and field.kind != TIME:
        return True
    cdef int64_t number = <int64_t>value.number
    if number == field.least and value.part < field.least_part:
        return False
    if number == field.most and value.part > field.most_part:
        return False
    return field.least <= number <= field.most


cdef inline bint get_text(const Field* field, Reader* reader, Value* value) noexcept nogil:
    cdef const uint8_t* source = reader.source
    cdef const uint8_t* end = reader.end
    cdef uint8_t* target = value.text
    cdef uint8_t byte, escape, flip = <uint8_t>field.flip
    while source != end:
        byte, source = source[0] ^ flip, source + 1
        if unlikely(byte <= LOW_ESCAPE or byte >= HIGH_ESCAPE):
            if byte == MARK:
                reader.source, value.number = source, target - value.text
                return True
            if source == end:
                break
            escape, byte, source = byte, source[0] ^ flip, source + 1
            if not (
                (escape == LOW_ESCAPE and byte <= LOW_ESCAPE)
                or (escape == HIGH_ESCAPE and byte >= HIGH_ESCAPE)
            ):
                break
        target[0] = byte
        target += 1
    return False


cdef inline bint get(const Field* field, Reader* reader, Value* value) noexcept nogil:
    """A value that is not null, of which one byte at least is there. Text goes to `value.text`."""
    cdef uint64_t mark = 0, bits = 0
    cdef int i
    if field.kind == TEXT:
        return get_text(field, reader, value)
    value.part = 0
    if field.kind <= UNSIGNED:
        return get_integer(field, reader, &value.number, 0) and is_in_range(field, value[0])
    if field.kind == TIME:
        return get_time(field, reader, value) and is_in_range(field, value[0])
    if field.kind == DECIMAL:
        return get_decimal(field, reader, value)
    if not get_bytes(field, reader, 1, &mark) or mark != MARK:
        return False
    if field.kind == FLOAT:
        if not get_bytes(field, reader, 8, &bits):
            return False
        value.number = bits & INT64_MAX if bits >> 63 else ~bits
        return ordered_bits(value.number) == bits
    if reader.end - reader.source < UUID_BYTES:
        return False
    for i in range(UUID_BYTES):
        value.text[i] = <uint8_t>(reader.source[i] ^ field.flip)
    value.number = UUID_BYTES
    reader.source += UUID_BYTES
    return True
