"""Encodes keys by the arithmetic method. docs/formats.md specifies it.

The textbook coder narrows an interval by each symbol's share, and moves out bits as they settle.
This one keeps a window of 64 bits and moves out 32 at a time, so most symbols cost two
multiplications and no more; a carry is added to the bytes before the window. A writer's `value` is
the interval's low end, and its `scale` is the width over 2^16.
"""

from libc.stdint cimport int64_t, uint16_t, uint32_t, uint64_t, uint8_t

from keys.arithmetic.tables cimport MOST_PADDING, Tables
from keys.batches.batch cimport Batch
from keys.batches.walks cimport STRETCH_BYTES, WALKS, WALK_BYTES, Stretch, open_stretch, walk_next
from structures.bits cimport store_bits
from support.base cimport leading_zeros, pick, prefetch, trailing_zeros, unlikely
from support.job cimport Job, progress

cdef extern from "support/portable.h" nogil:
    uint64_t load_pair "af_load_pair"(const void* address)
    uint64_t quarter "af_quarter"(const uint64_t* word, int k)

cdef struct Writer:
    # The word before the window goes at `target`. It is held back, since most carries stop there.
    uint8_t* target
    uint64_t held
    size_t held_bytes  # 0 until there is one
    uint64_t value
    uint64_t scale


cdef inline const char* next_row(const Tables* tables, uint64_t entry) noexcept nogil:
    return tables.cells + (<uint32_t>entry >> 16) * tables.row_bytes


cdef inline uint64_t follow(const void* given, uint32_t entry, uint32_t byte) noexcept nogil:
    """An entry's quarters are the byte's first value, the next state and its last value."""
    cdef const Tables* tables = <const Tables*>given
    cdef const char* cell = tables.lookups.cell_of[byte] + (entry >> 16) * tables.row_bytes
    return load_pair(cell) + tables.lookups.narrowing[byte]


cdef inline Writer new_writer(uint8_t* target) noexcept nogil:
    return Writer(target, 0, 0, 0, <uint64_t>1 << 48)


cdef inline void add(Writer* writer, uint64_t amount) noexcept nogil:
    writer.value += amount
    writer.held += writer.value < amount


cdef inline void release(Writer* writer) noexcept nogil:
    cdef uint8_t* byte = writer.target
    if unlikely(writer.held >> 32):
        while byte[-1] == 0xFF:
            byte -= 1
            byte[0] = 0
        byte[-1] += 1
    store_bits(writer.target, writer.held << 32)
    writer.target += writer.held_bytes


cdef inline void write(Writer* writer, const uint64_t* entry) noexcept nogil:
    cdef uint64_t below = writer.scale * quarter(entry, 0)
    cdef uint64_t width = writer.scale * (quarter(entry, 2) + 1) - below
    add(writer, below)
    writer.scale = width >> 16
    if unlikely(writer.scale < 1 << 16):
        release(writer)
        writer.held, writer.held_bytes = writer.value >> 32, 4
        writer.value <<= 32
        writer.scale = width << 16


cdef inline uint8_t* finish(const Tables* tables, Writer* writer, uint64_t last) noexcept nogil:
    """Moves to the shortest number in the end mark's interval."""
    cdef uint64_t width = writer.scale * (<uint16_t>(load_pair(next_row(tables, last)) >> 32) + 1)
    # The interval surely holds a multiple of fine + 1, and at most one of coarse + 1.
    cdef uint64_t fine = (<uint64_t>1 << ((63 ^ leading_zeros(width)) & 56)) - 1
    cdef uint64_t coarse = fine << 8 | 0xFF
    add(writer, -writer.value & pick(-writer.value & coarse < width, coarse, fine))
    release(writer)
    store_bits(writer.target, writer.value)
    cdef uint8_t* end = writer.target
    cdef uint64_t word = pick(writer.value != 0, writer.value, <uint32_t>writer.held)
    if word:
        return end + 8 * (writer.value != 0) - (trailing_zeros(word) >> 3)
    while end[-1] == 0:
        end -= 1
    if writer.target + 8 - end > MOST_PADDING:
        writer.target[8] = 1
        return writer.target + 9
    return end


cdef inline uint8_t* encode_key(
    Tables tables, const uint8_t* source, size_t size, uint8_t* target
) noexcept nogil:
    """Returns the end of the result."""
    cdef Writer writer = new_writer(target)
    cdef uint64_t entry = 0
    cdef size_t i
    for i in range(size):
        entry = follow(&tables, <uint32_t>entry, source[i])
        write(&writer, &entry)
    return finish(&tables, &writer, entry) if size else target


cdef inline int encode_keys(Job* job, Tables tables, Batch batch) except -1 nogil:
    cdef Stretch stretch
    cdef Writer writer = new_writer(batch.results)
    cdef int64_t key = 0, walk, base, i, start, end
    open_stretch(&stretch, &batch)
    while key < batch.count:
        walk_next(&stretch, batch, follow, &tables, 0xFFFF0000U)
        for walk in range(WALKS):
            start, base = 0, stretch.start + walk * WALK_BYTES
            while key < batch.count:
                end = batch.cuts[key + 1] - base
                if start < end <= WALK_BYTES:
                    prefetch(next_row(&tables, stretch.cells[end - 1][walk]))
                for i in range(start, min(end, <int64_t>WALK_BYTES)):
                    write(&writer, &stretch.cells[i][walk])
                if end > WALK_BYTES:
                    break
                if start != end:
                    writer = new_writer(finish(&tables, &writer, stretch.cells[end - 1][walk]))
                batch.ends[key] = writer.target - batch.results
                key, start = key + 1, end
        progress(job, STRETCH_BYTES)
    return 0
