"""Streams of codewords of at most 56 bits. The arguments are described in the twin."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int32_t, uint32_t, uint64_t, uint8_t

from structures.bits cimport WRITE_SLACK, BitWriter, add_bits, flush_bits, load_bits
from support.base cimport length_t
from support.job cimport STRIDE, Job, new_job, progress

ctypedef fused index_t:
    uint8_t
    int32_t

cdef struct Decoder:
    const uint64_t* values
    const length_t* lengths
    const uint32_t* firsts
    const uint8_t* peeked_lengths
    int peek_bits


cdef inline object encode_indices(
    const index_t* stream, Py_ssize_t n, const uint64_t* values, const length_t* lengths
):
    cdef Job job = new_job()
    cdef Py_ssize_t i, block, total = 0
    with nogil:
        for i in range(n):
            if lengths[stream[i]] == 0:
                break
            total += lengths[stream[i]]
        else:
            i = n
    if i < n:
        return None, i
    data = PyBytes_FromStringAndSize(NULL, total // 8 + WRITE_SLACK)
    cdef BitWriter writer = BitWriter(<uint8_t*>PyBytes_AS_STRING(data), 0, 0)
    with nogil:
        for block in range(n // STRIDE + 1):
            for i in range(block * STRIDE, min(n, (block + 1) * STRIDE)):
                add_bits(&writer, values[stream[i]], lengths[stream[i]])
                flush_bits(&writer)
            progress(&job, STRIDE)
    return data[:(total + 7) // 8], total


cdef inline Py_ssize_t search(Decoder code, uint64_t window) noexcept nogil:
    """The symbol whose codeword starts the window, or -1."""
    cdef const uint32_t* first = code.firsts + (window >> (64 - code.peek_bits))
    cdef size_t half, symbol = first[0], count = first[1] - first[0] + 1
    while count > 1:
        half = count // 2
        if code.values[symbol + half] <= window >> (64 - code.lengths[symbol + half]):
            symbol += half
        count -= half
    if code.values[symbol] != window >> (64 - code.lengths[symbol]):
        return -1
    return symbol


cdef inline Py_ssize_t decode_indices(
    Decoder code, const uint8_t* data, size_t* start, size_t stop, index_t* found, Py_ssize_t room
) noexcept nogil:
    cdef const uint8_t* end = data + (stop + 7) // 8
    cdef size_t peek, length, at = start[0]
    cdef Py_ssize_t symbol, count = 0
    cdef uint64_t window
    cdef int _
    while count < room and at < stop:
        window = load_bits(data + at // 8, end) << at % 8
        if code.peeked_lengths[window >> (64 - code.peek_bits)] and count + 4 <= room:
            if at + 64 <= stop:
                # Four peeks fit in one window.
                for _ in range(4):
                    peek = window >> (64 - code.peek_bits)
                    length = code.peeked_lengths[peek]
                    found[count] = <index_t>code.firsts[peek]
                    count += length != 0
                    at += length
                    window <<= length
                continue
        symbol = search(code, window)
        if symbol < 0 or at + code.lengths[symbol] > stop:
            break
        found[count] = <index_t>symbol
        count += 1
        at += code.lengths[symbol]
    start[0] = at
    return count
