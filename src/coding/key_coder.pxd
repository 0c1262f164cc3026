"""Encodes and decodes keys with a finite automaton that has one alphabetic code per state.

The tables' layout is described in alphafast/_keys/tables.py.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport UINT64_MAX, int32_t, int64_t, uint32_t, uint64_t, uint8_t

from structures.bits cimport WRITE_SLACK, BitWriter, add_bits, flush_bits, load_bits
from support.arrays cimport bytes_in, data_of, int32s_in, int64s_in, item_size_of, size_of
from support.base cimport trailing_zeros, unlikely

cdef enum:
    ROW = 257
    ROW_BYTES = 8 * 257
    MAX_BITS = 24
    # One key's result is built on the stack if it cannot outgrow this.
    SMALL = 2048
    # A key this short nearly always fits one word, so it is first tried without flushing.
    SHORT = 14

ctypedef fused offset_t:
    int32_t
    int64_t

cdef struct Tables:
    # One past the end mark of state 0, so that a byte indexes a row as it is.
    const uint64_t* words
    const uint32_t* peeks
    int peek_bits
    size_t start

# Returns the end of its output, or NULL for bad input. Bytes up to `readable` may be loaded.
ctypedef uint8_t* (*Transform)(
    Tables tables, const uint8_t* source, size_t size, const uint8_t* readable, uint8_t* target
) noexcept nogil


cdef inline unsigned int length_of(uint64_t word) noexcept nogil:
    return <uint8_t>word


cdef inline uint32_t codeword_of(uint64_t word) noexcept nogil:
    return <uint32_t>word >> 8


cdef inline BitWriter write_codewords(
    Tables tables, const uint8_t* source, size_t size, uint8_t* target, bint flushing
) noexcept nogil:
    cdef const uint8_t* end = source + size
    cdef BitWriter writer = BitWriter(target, 0, 0)
    cdef uint64_t word = <uint64_t>(tables.start * ROW_BYTES) << 32
    while source != end:
        word = (<const uint64_t*>(<const char*>(tables.words + source[0]) + (word >> 32)))[0]
        source += 1
        if flushing and unlikely(writer.count + length_of(word) > 63):
            flush_bits(&writer)
        add_bits(&writer, codeword_of(word), length_of(word))
    return writer


cdef inline uint8_t* encode_key(
    Tables tables, const uint8_t* source, size_t size, const uint8_t* readable, uint8_t* target
) noexcept nogil:
    cdef BitWriter writer = BitWriter(target, 0, 64)
    if size == 0:
        return target
    if size <= SHORT:
        writer = write_codewords(tables, source, size, target, False)
    if unlikely(writer.count > 63):
        writer = write_codewords(tables, source, size, target, True)
    # The result ends with the byte that holds the last one-bit.
    target = writer.target + (writer.count - trailing_zeros(writer.bits) + 7) // 8
    flush_bits(&writer)
    return target


cdef inline uint32_t search_row(const uint64_t* row, uint32_t peek, uint64_t window) noexcept nogil:
    """What the peek table would say if it looked at every bit. 0 for the end mark."""
    cdef size_t half, symbol = peek >> 8 & 0xFF, count = (peek >> 16) + 1
    while count > 1:
        half = count // 2
        if codeword_of(row[symbol + half]) <= window >> (64 - length_of(row[symbol + half])):
            symbol += half
        count -= half
    if symbol == 0:
        return 0
    return (row[symbol] >> 32) // ROW_BYTES << 16 | (symbol - 1) << 8 | length_of(row[symbol])


cdef inline uint32_t look_up(Tables tables, size_t state, uint64_t window) noexcept nogil:
    cdef uint32_t peek = tables.peeks[state << tables.peek_bits | window >> (64 - tables.peek_bits)]
    return peek if peek & 0xFF else search_row(tables.words - 1 + state * ROW, peek, window)


cdef inline uint8_t* decode_key(
    Tables tables, const uint8_t* source, size_t size, const uint8_t* readable, uint8_t* target
) noexcept nogil:
    cdef const uint8_t* end = source + size
    cdef uint32_t found = tables.start << 16
    cdef uint64_t window
    cdef size_t used = 0
    if size == 0:
        return target
    if end[-1] == 0:
        return NULL
    while end - source > 8:
        window = load_bits(source, readable) << used
        while used <= 64 - MAX_BITS:
            found = look_up(tables, found >> 16, window)
            if found == 0:
                return NULL
            target[0] = <uint8_t>(found >> 8)
            target += 1
            window <<= found & 63
            used += found & 63
        source += used // 8
        used %= 8
    window = (load_bits(source, readable) & UINT64_MAX << (64 - 8 * (end - source))) << used
    while window:
        found = look_up(tables, found >> 16, window)
        if found == 0:
            return NULL
        target[0] = <uint8_t>(found >> 8)
        target += 1
        window <<= found & 63
    return target


cdef inline object transform_one(Transform transform, Tables tables, bytes key, size_t growth):
    cdef const uint8_t* source = <uint8_t*>PyBytes_AS_STRING(key)
    cdef size_t size = len(key)
    cdef uint8_t[2048] small
    cdef uint8_t* target = small
    cdef uint8_t* end
    if size * growth + WRITE_SLACK <= SMALL:
        end = transform(tables, source, size, source + size, target)
    else:
        large = PyBytes_FromStringAndSize(NULL, size * growth + WRITE_SLACK)
        target = <uint8_t*>PyBytes_AS_STRING(large)
        with nogil:
            end = transform(tables, source, size, source + size, target)
    return None if end == NULL else PyBytes_FromStringAndSize(<char*>target, end - target)


cdef inline Py_ssize_t transform_cuts(
    Transform transform, Tables tables, data, const offset_t* cuts, results, ends
) except -1:
    cdef const uint8_t* source = bytes_in(data)
    cdef const uint8_t* readable = source + size_of(data)
    cdef uint8_t* first = bytes_in(results)
    cdef uint8_t* target = first
    cdef offset_t* result_ends = <offset_t*>data_of(ends, sizeof(offset_t))
    cdef Py_ssize_t i, n = size_of(ends)
    with nogil:
        for i in range(n):
            target = transform(tables, source + cuts[i], cuts[i + 1] - cuts[i], readable, target)
            if unlikely(target == NULL):
                return i
            result_ends[i] = <offset_t>(target - first)
    return n


cdef inline Py_ssize_t transform_many(
    Transform transform, Tables tables, data, offsets, results, ends
) except -1:
    if item_size_of(offsets) == 4:
        return transform_cuts(transform, tables, data, int32s_in(offsets), results, ends)
    return transform_cuts(transform, tables, data, int64s_in(offsets), results, ends)
