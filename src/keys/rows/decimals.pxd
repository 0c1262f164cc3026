"""Packs a decimal: its exponent in base 100, then its digits in pairs.

A value is its text, as Python and Arrow print it, so no wide arithmetic is needed. It comes back as
its sign and digits, with no zero at either end, then E and an exponent.
"""

from libc.stdint cimport UINT64_MAX, int64_t, uint64_t, uint8_t

from keys.rows.integers cimport get_bytes, get_integer, put_bytes, put_integer
from keys.rows.types cimport Field, Reader, Value

cdef enum:
    MOST_DIGITS = 76
    ZERO = 0x80
    # Puts the heads of positive numbers above zero. Negative ones are inverted, and so below it.
    SHIFT = 0x20


cdef inline int64_t exponent_in(const uint8_t* text, const uint8_t* end) noexcept nogil:
    """Of what follows the digits: nothing, or E and an integer."""
    cdef int64_t size = 0, sign = 1
    while text != end:
        if text[0] == c"-":
            sign = -1
        elif c"0" <= text[0] <= c"9":
            size = 10 * size + text[0] - c"0"
        text += 1
    return sign * size


cdef inline uint8_t* put_decimal(const Field* field, uint8_t* target, Value value) noexcept nogil:
    cdef const uint8_t* text = value.text
    cdef int64_t i = 0, first = -1, last = -1, point = -1, size = value.number
    while i < size and text[i] | 0x20 != c"e":
        if text[i] == c".":
            point = i
        elif text[i] > c"0":
            first, last = i if first < 0 else first, i
        i += 1
    if first < 0:
        return put_bytes(field, target, ZERO, 1)
    point = i if point < 0 else point
    cdef int64_t power = exponent_in(text + i, text + size) + point - first - (first < point)
    cdef Field with_sign = field[0]
    with_sign.flip ^= UINT64_MAX if text[0] == c"-" else 0
    target = put_integer(&with_sign, target, power >> 1, SHIFT)
    cdef uint64_t pair = 0
    for i in range(first, last + 1):
        if i != point:
            pair += (text[i] - c"0") * (10 if power & 1 else 1)
            if i == last or not power & 1:
                target = put_bytes(&with_sign, target, 2 * pair + (i != last), 1)
                pair = 0
            power -= 1
    return target


cdef inline uint8_t* spell(uint8_t* text, int64_t number) noexcept nogil:
    cdef int64_t unit = 1
    if number < 0:
        text[0], number = c"-", -number
        text += 1
    while 10 * unit <= number:
        unit *= 10
    while unit:
        text[0] = <uint8_t>(c"0" + number // unit % 10)
        text, unit = text + 1, unit // 10
    return text


cdef inline bint get_decimal(const Field* field, Reader* reader, Value* value) noexcept nogil:
    """The text takes at most two bytes for each that is read, and 16 more."""
    cdef uint8_t head = <uint8_t>(reader.source[0] ^ field.flip)
    cdef uint8_t* digits = value.text + (head < ZERO)
    cdef uint64_t exponent, pair = 1
    cdef int64_t count = 0, power = 0
    cdef Field with_sign = field[0]
    with_sign.flip ^= UINT64_MAX if head < ZERO else 0
    value.text[0] = c"-" if head < ZERO else c"0"
    if head == ZERO:
        reader.source += 1
        count = 1
    else:
        if not get_integer(&with_sign, reader, &exponent, SHIFT):
            return False
        if not field.least <= <int64_t>exponent <= field.most:
            return False
        power = 2 * <int64_t>exponent + 2
        while pair & 1:
            pair = 0
            if not get_bytes(&with_sign, reader, 1, &pair) or not (count == 0) < pair < 200:
                return False
            digits[count] = <uint8_t>(c"0" + pair // 20)
            count += count > 0 or pair >= 20
            digits[count] = <uint8_t>(c"0" + pair // 2 % 10)
            count, power = count + 1, power - 2
        if digits[count - 1] == c"0":
            count, power = count - 1, power + 1
    digits[count] = c"E"
    value.number = spell(digits + count + 1, power) - value.text
    return count <= MOST_DIGITS
