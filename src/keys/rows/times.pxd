"""Packs a time or a duration: whole seconds, then groups of three digits."""

from libc.stdint cimport int64_t, uint64_t, uint8_t

from keys.rows.integers cimport get_bytes, get_integer, put_bytes, put_integer
from keys.rows.types cimport Field, Reader, Value


cdef inline Value split_time(const Field* field, int64_t time) noexcept nogil:
    # Constant divisors become multiplications.
    cdef int64_t seconds = time // 1000000 if field.per_second == 1000000 else time // 1000000000
    seconds -= seconds * field.per_second > time
    return Value(seconds, <uint64_t>time - <uint64_t>seconds * field.per_second, NULL)


cdef inline bint join_time(const Field* field, Value value, uint64_t* time) noexcept nogil:
    """False for a duration whose units do not fit 64 bits."""
    time[0] = value.number * field.per_second + value.part
    return split_time(field, <int64_t>time[0]).number == value.number


cdef inline uint8_t* put_time(const Field* field, uint8_t* target, Value value) noexcept nogil:
    cdef uint64_t group, rest = value.part * (1000 if field.per_second == 1000000 else 1)
    target = put_integer(field, target, value.number, 0)
    while True:
        group, rest = rest // 1000000, rest % 1000000 * 1000
        target = put_bytes(field, target, 2 * group + (rest != 0), 2)
        if rest == 0:
            return target


cdef inline bint get_time(const Field* field, Reader* reader, Value* value) noexcept nogil:
    cdef uint64_t group = 1, unit = field.per_second
    if not get_integer(field, reader, &value.number, 0):
        return False
    while group & 1:
        group, unit = 0, unit // 1000
        if unit == 0 or not get_bytes(field, reader, 2, &group) or group >= 2000:
            return False
        if group == 0 and unit * 1000 != <uint64_t>field.per_second:
            return False
        value.part += (group >> 1) * unit
    return True
