"""Packs a typed value into bytes that sort as it does, and back.

docs/formats.md specifies the packing. Unpacking refuses all bytes that no value packs to.
"""

from libc.stdint cimport INT64_MAX, UINT64_MAX, int64_t, uint64_t, uint8_t
from libc.string cimport memcpy

from structures.bits cimport store_bits
from support.base cimport bit_length, unlikely

cdef enum Kind:
    SIGNED
    UNSIGNED
    FLOAT
    TIME
    TEXT
    UUID

cdef enum:
    # A value takes at most this many bytes, and two for each byte of text.
    MOST_BYTES = 17
    MARK = 1
    LOW_ESCAPE = 2
    HIGH_ESCAPE = 0xFE
    UUID_BYTES = 16

cdef struct Field:
    Kind kind
    uint64_t flip  # all ones for a descending column
    uint8_t null
    # The range of a signed number or a time, and a time's unit.
    int64_t least
    int64_t most
    int64_t per_second

# A number's bits, or else the size of some bytes.
cdef struct Value:
    uint64_t number
    uint8_t* text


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
    const Field* field, uint8_t* target, uint64_t number
) noexcept nogil:
    cdef bint is_negative = reads_as_negative(field, number)
    cdef int size = integer_size(number, is_negative)
    target[0] = <uint8_t>((0x7F - size if is_negative else 0x80 + size) ^ field.flip)
    return put_bytes(field, target + 1, number, size)


cdef inline uint64_t ordered_bits(uint64_t bits) noexcept nogil:
    """Of a float. Both zeros give one number, and every NaN one above infinity's."""
    cdef uint64_t sign = <uint64_t>1 << 63, size = bits & ~sign
    if size > <uint64_t>0x7FF << 52:
        return <uint64_t>0x1FFF << 51
    return ~bits if bits > sign else size | sign


cdef inline int64_t whole_seconds(const Field* field, int64_t time) noexcept nogil:
    # Constant divisors become multiplications.
    cdef int64_t seconds = time // 1000000 if field.per_second == 1000000 else time // 1000000000
    return seconds - (seconds * field.per_second > time)


cdef inline uint8_t* put_time(const Field* field, uint8_t* target, int64_t time) noexcept nogil:
    cdef int64_t seconds = whole_seconds(field, time)
    cdef uint64_t rest = <uint64_t>time - <uint64_t>seconds * field.per_second
    cdef uint64_t group
    target = put_integer(field, target, seconds)
    rest *= 1000 if field.per_second == 1000000 else 1
    while True:
        group, rest = rest // 1000000, rest % 1000000 * 1000
        target = put_bytes(field, target, 2 * group + (rest != 0), 2)
        if rest == 0:
            return target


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
        return put_time(field, target, <int64_t>value.number)
    if field.kind <= UNSIGNED:
        return put_integer(field, target, value.number)
    target[0] = <uint8_t>(MARK ^ field.flip)
    if field.kind == FLOAT:
        return put_bytes(field, target + 1, ordered_bits(value.number), 8)
    for i in range(UUID_BYTES):
        target[1 + i] = <uint8_t>(value.text[i] ^ field.flip)
    return target + 1 + UUID_BYTES


cdef inline bint is_in_range(const Field* field, Value value) noexcept nogil:
    if field.kind != SIGNED and field.kind != TIME:
        return True
    return field.least <= <int64_t>value.number <= field.most


cdef struct Reader:
    const uint8_t* source
    const uint8_t* end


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


cdef inline bint get_integer(const Field* field, Reader* reader, uint64_t* number) noexcept nogil:
    cdef int head = <uint8_t>(reader.source[0] ^ field.flip)
    cdef bint is_negative = head < 0x80
    cdef int size = 0x7F - head if is_negative else head - 0x80
    number[0] = UINT64_MAX if is_negative else 0
    reader.source += 1
    if size > 8 or not get_bytes(field, reader, size, number):
        return False
    if is_negative != reads_as_negative(field, number[0]):
        return False
    return size == integer_size(number[0], is_negative)


cdef inline bint get_time(const Field* field, Reader* reader, uint64_t* time) noexcept nogil:
    cdef uint64_t seconds, group = 1, unit = field.per_second
    if not get_integer(field, reader, &seconds):
        return False
    time[0] = seconds * unit
    while group & 1:
        group, unit = 0, unit // 1000
        if unit == 0 or not get_bytes(field, reader, 2, &group) or group >= 2000:
            return False
        if group == 0 and unit * 1000 != <uint64_t>field.per_second:
            return False
        time[0] += (group >> 1) * unit
    return whole_seconds(field, <int64_t>time[0]) == <int64_t>seconds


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
    if field.kind == UNSIGNED:
        return get_integer(field, reader, &value.number)
    if field.kind == SIGNED or field.kind == TIME:
        if field.kind == TIME and not get_time(field, reader, &value.number):
            return False
        if field.kind == SIGNED and not get_integer(field, reader, &value.number):
            return False
        return is_in_range(field, value[0])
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
