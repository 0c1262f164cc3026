"""Decodes keys by the arithmetic method. docs/formats.md specifies it.

A lane's `value` is the input less the interval's low end, and its `scale` is the width over 2^16.
The textbook decoder divides one by the other and searches for the quotient. This one takes the
quotient's top bits, never too high, from a table of reciprocals. Those give a column to start from,
which is nearly always the right one, and multiplication settles it.
"""

from libc.stdint cimport UINT64_MAX, int64_t, uint16_t, uint32_t, uint64_t, uint8_t

from keys.arithmetic.tables cimport MOST_PADDING, RECIPROCAL_BITS, Tables
from keys.batches.batch cimport Batch
from keys.arithmetic.lanes cimport (
    ENDED, GOING, INVALID, STEPS, Lane, Lanes, Status, make_room, next_key, retire,
)
from structures.bits cimport load_bits
from support.base cimport leading_zeros, prefetch, unlikely
from support.job cimport Job


cdef inline uint64_t padded_word(const Batch* source, const Lane* lane) noexcept nogil:
    """Eight bytes from the lane's position, with zeros past its key."""
    cdef int64_t start = min(lane.position, lane.end)
    cdef int64_t left = min(lane.end - start, 8)
    cdef uint64_t word = load_bits(source.data + start, source.readable)
    return word & ~(UINT64_MAX >> 4 * left >> 4 * left)


cdef inline void look_ahead(
    const Tables* tables, Lane* lane, uint64_t value, uint64_t scale, size_t state
) noexcept nogil:
    cdef int shift = (63 ^ leading_zeros(scale)) - RECIPROCAL_BITS
    cdef uint64_t reciprocal = tables.lookups.reciprocals[(scale >> shift) - (1 << RECIPROCAL_BITS)]
    lane.value, lane.scale = value, scale
    lane.row = tables.cells + state * tables.row_bytes
    lane.peek = <const uint8_t*>tables.peeks + state * tables.row_bytes
    lane.peek += (value >> shift) * reciprocal >> 32
    prefetch(lane.peek)


cdef inline bint open_key(
    const Tables* tables, Lanes* lanes, Lane* lane, Status status
) noexcept nogil:
    if not next_key(lanes, lane, status):
        return False
    look_ahead(tables, lane, padded_word(&lanes.batch, lane), <uint64_t>1 << 48, 0)
    lane.position += 8
    return True


cdef inline Status check_end(const Batch* source, const Lane* lane, uint64_t width) noexcept nogil:
    """Whether `finish` would have chosen these very bytes."""
    cdef int64_t i, padding = lane.position - lane.end
    cdef uint64_t unit, last = source.data[lane.end - 1]
    if padding >= 8:
        return ENDED
    if padding >= 0:
        unit = <uint64_t>1 << 8 * padding
        return ENDED if lane.value < unit and lane.value + (256 - last) * unit >= width else INVALID
    if padding < -1 or last != 1 or lane.position - source.cuts[lane.key] <= MOST_PADDING + 1:
        return INVALID
    for i in range(lane.position - MOST_PADDING - 1, lane.position):
        if source.data[i]:
            return INVALID
    return ENDED


cdef inline Status step(const Tables* tables, const Batch* source, Lane* lane) noexcept nogil:
    cdef const uint32_t* cells = <const uint32_t*>lane.row
    cdef size_t column = lane.peek[0]
    cdef uint64_t value = lane.value, scale = lane.scale
    cdef uint64_t low, width, top = scale * <uint16_t>cells[column + 1] + scale - 1
    while unlikely(top < value):
        column += 1
        if <uint16_t>cells[column] == 0xFFFF:
            return INVALID
        top = scale * <uint16_t>cells[column + 1] + scale - 1
    cdef int byte = tables.lookups.only_byte[column]
    if unlikely(byte < 0):
        if column == 0:
            return check_end(source, lane, top + 1)
        low = scale * <uint16_t>cells[column] + scale
        byte = tables.firsts[column] - 1 + <int>((value - low) // scale)
        value, width = (value - low) % scale, scale
    else:
        low = scale * <uint16_t>cells[column] + scale
        value, width = value - low, top + 1 - low
    if unlikely(width >> 32 == 0):
        value = value << 32 | padded_word(source, lane) >> 32
        width <<= 32
        lane.position += 4
        if lane.position - lane.end > MOST_PADDING:
            return INVALID
    look_ahead(tables, lane, value, width >> 16, cells[column] >> 16)
    lane.target += 1
    lane.target[-1] = <uint8_t>byte
    return GOING


cdef inline int decode_keys(Job* job, Tables tables, Lanes* lanes) except -1 nogil:
    cdef Lane* lane
    cdef Status status
    cdef int k
    for k in reversed(range(lanes.active)):
        if not open_key(&tables, lanes, &lanes.each[k], GOING):
            retire(lanes, &lanes.each[k])
    while lanes.active:
        make_room(job, lanes)
        for _ in range(STEPS):
            lane = lanes.each + lanes.active
            if tables.is_large:
                for k in range(lanes.active):
                    prefetch(lanes.each[k].row + 4 * lanes.each[k].peek[0] + 4)
            while lane != lanes.each:
                lane -= 1
                status = step(&tables, &lanes.batch, lane)
                if unlikely(status != GOING) and not open_key(&tables, lanes, lane, status):
                    retire(lanes, lane)
                    if not lanes.active:
                        return 0
    return 0
