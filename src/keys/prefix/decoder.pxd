"""Decodes keys by the prefix method.

A batch goes a group of keys at a time through `lanes.h`, where the processor allows. The
plain loop here takes the keys that it leaves.
"""

from libc.stdint cimport UINT64_MAX, int32_t, int64_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset

from keys.batches.batch cimport SLACK, Batch, keys_within
from keys.prefix.tables cimport (
    MAX_BITS, ROW_BITS, Tables, codeword_of, length_bits, length_of, row_of,
)
from structures.bits cimport load_bits
from support.base cimport pick, unlikely
from support.job cimport Job, allocate, progress

cdef extern from "keys/prefix/lanes.h" nogil:
    enum:
        GROUP_BYTES "AF_GROUP_BYTES"
        GROUP_KEYS "AF_GROUP_KEYS"
    ctypedef struct Group "af_group":
        int32_t count
        int32_t* cuts
        int32_t* ends
        uint8_t* data
        uint8_t* slots
    ctypedef void (*GroupDecoder "af_group_decoder")(Tables tables, Group* group) noexcept
    int32_t slot_of "AF_SLOT"(int32_t cut, int32_t key)
    GroupDecoder choose_group_decoder "af_choose_group_decoder"()

cdef enum:
    # A key is at most this many times its encoding.
    GROWTH = 8
    # Fewer keys would leave most lanes idle.
    LEAST_GROUP = 16


cdef inline bint starts_by(uint64_t cell, uint64_t window) noexcept nogil:
    return codeword_of(cell) <= window >> (64 - length_of(cell))


cdef struct Reader:
    uint64_t window
    size_t used
    size_t state
    uint8_t* target


cdef inline bint search_row(Tables tables, Reader* reader, uint32_t peek) noexcept nogil:
    """False for the end mark."""
    cdef size_t half, row = row_of(reader.state), byte = peek >> 24, count = (peek >> 8 & 0xFF) + 1
    while count > 1:
        half = count // 2
        byte += pick(starts_by(tables.cells[row ^ (byte + half)], reader.window), half, 0)
        count -= half
    cdef uint64_t cell = tables.cells[row ^ byte]
    if not starts_by(cell, reader.window):
        return False
    reader.target[0] = <uint8_t>byte
    reader.target += 1
    reader.state = (cell & ROW_BITS) >> 8
    reader.window <<= length_of(cell)
    reader.used += length_of(cell)
    return True


cdef inline bint step(Tables tables, Reader* reader) noexcept nogil:
    """Reads one or two bytes. False for the end mark."""
    cdef size_t index = reader.state << tables.peek_bits | reader.window >> (64 - tables.peek_bits)
    cdef uint32_t peek = tables.peeks[index], length = peek & ((1U << length_bits(tables)) - 1)
    if unlikely(length == 0):
        return search_row(tables, reader, peek)
    reader.target[0], reader.target[1] = peek >> 24, <uint8_t>(peek >> 16)
    peek >>= length_bits(tables)
    reader.target += 1 + (peek & 1)
    reader.state = peek >> 1 & tables.state_mask
    reader.window <<= length
    reader.used += length
    return True


cdef inline uint8_t* decode_key(
    Tables tables, const uint8_t* source, size_t size, const uint8_t* readable, uint8_t* target
) noexcept nogil:
    """Returns the end of the key, or NULL. Bytes up to `readable` may be loaded."""
    cdef const uint8_t* end = source + size
    cdef Reader reader = Reader(0, 0, 0, target)
    if size == 0:
        return target
    if end[-1] == 0:
        return NULL
    while end - source > 8:
        reader.window = load_bits(source, readable) << reader.used
        while reader.used <= 64 - MAX_BITS:
            if not step(tables, &reader):
                return NULL
        source += reader.used // 8
        reader.used %= 8
    reader.window = load_bits(source, readable) & UINT64_MAX << (64 - 8 * (end - source))
    reader.window <<= reader.used
    while reader.window:
        if not step(tables, &reader):
            return NULL
    return reader.target


cdef inline void fill_group(
    Group* group, const uint8_t* data, const int64_t* cuts, int32_t count
) noexcept nogil:
    cdef int32_t i
    group.count = count
    for i in range(count + 1):
        group.cuts[i] = <int32_t>(cuts[i] - cuts[0])
    memcpy(group.data, data + cuts[0], group.cuts[count])
    memset(group.ends, 0, count * sizeof(int32_t))


cdef inline uint8_t* move_result(const uint8_t* slot, size_t size, uint8_t* target) noexcept nogil:
    """In whole pieces, so that a short one needs no branch."""
    cdef size_t i = SLACK
    memcpy(target, slot, SLACK)
    while unlikely(i < size):
        memcpy(target + i, slot + i, SLACK)
        i += SLACK
    return target + size


cdef inline int64_t decode_keys(Job* job, Tables tables, bint vectors, Batch batch) except -1 nogil:
    """Returns how many keys were done, which is fewer than all if the next is invalid."""
    cdef GroupDecoder coder = choose_group_decoder()
    cdef Group* group = NULL
    cdef uint8_t* target = batch.results
    cdef const int64_t* cuts
    cdef int64_t i, key = 0, count, slot
    cdef bint grouped
    if coder != NULL and vectors and batch.count >= LEAST_GROUP:
        group = <Group*>allocate(job, 1, sizeof(Group))
    while key < batch.count:
        cuts = batch.cuts + key
        count = max(keys_within(cuts, min(batch.count - key, <int64_t>GROUP_KEYS), GROUP_BYTES), 1)
        grouped = group != NULL and count >= LEAST_GROUP
        if grouped:
            fill_group(group, batch.data, cuts, <int32_t>count)
            coder(tables, group)
        i = 0
        while i < count:
            while grouped and i < count and group.ends[i]:
                slot = slot_of(group.cuts[i], <int32_t>i)
                target = move_result(group.slots + slot, group.ends[i] - slot, target)
                batch.ends[key + i] = target - batch.results
                i += 1
            if i < count:
                target = decode_key(
                    tables, batch.data + cuts[i], cuts[i + 1] - cuts[i], batch.readable, target
                )
                if unlikely(target == NULL):
                    return key + i
                batch.ends[key + i] = target - batch.results
                i += 1
        key += count
        progress(job, cuts[count] - cuts[0])
    return key
