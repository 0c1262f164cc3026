"""Encodes keys by the prefix method, in which each state has an alphabetic code.

A batch goes through `walks` and `sums.h`.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t, uint8_t

from keys.batches.batch cimport Batch
from keys.prefix.tables cimport ROW_BITS, Tables, codeword_of, length_of
from keys.batches.walks cimport STRETCH_BYTES, WALK_BYTES, Stretch, open_stretch, walk_next
from structures.bits cimport BitWriter, add_bits, flush_bits
from support.base cimport trailing_zeros, unlikely
from support.job cimport Job, progress

cdef extern from "keys/prefix/sums.h" nogil:
    ctypedef struct KeyWriter "af_key_writer":
        const int64_t* cuts
        int64_t* ends
        int64_t count
        int64_t key
        uint8_t* results
        uint8_t* target
        uint64_t bits
        uint64_t used
    ctypedef void (*CellWriter "af_cell_writer")(
        KeyWriter* writer, uint64_t* cells, int64_t rows, int64_t start
    ) noexcept
    CellWriter choose_cell_writer "af_choose_cell_writer"(bint vectors)


cdef inline uint64_t follow(const void* cells, uint32_t row, uint32_t byte) noexcept nogil:
    return (<const uint64_t*>cells)[row ^ byte]


cdef inline uint8_t* encode_key(
    Tables tables, const uint8_t* source, size_t size, uint8_t* target
) noexcept nogil:
    """Returns the end of the result."""
    cdef BitWriter writer = BitWriter(target, 0, 0)
    cdef uint64_t cell = 0
    cdef size_t i
    if size == 0:
        return target
    for i in range(size):
        cell = follow(tables.cells, cell & ROW_BITS, source[i])
        if unlikely(writer.count + length_of(cell) > 63):
            flush_bits(&writer)
        add_bits(&writer, codeword_of(cell), length_of(cell))
    # The result ends with the byte that holds the last one-bit.
    target = writer.target + (writer.count - trailing_zeros(writer.bits) + 7) // 8
    flush_bits(&writer)
    return target


cdef inline int encode_keys(Job* job, Tables tables, bint vectors, Batch batch) except -1 nogil:
    cdef CellWriter write_cells = choose_cell_writer(vectors)
    cdef KeyWriter writer = KeyWriter(
        batch.cuts, batch.ends, batch.count, 0, batch.results, batch.results, 0, 0
    )
    cdef Stretch stretch
    open_stretch(&stretch, &batch)
    while writer.key < batch.count:
        walk_next(&stretch, batch, follow, tables.cells, ROW_BITS)
        write_cells(&writer, stretch.cells[0], WALK_BYTES, stretch.start)
        progress(job, STRETCH_BYTES)
    return 0
