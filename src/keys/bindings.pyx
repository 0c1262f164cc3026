"""What Python calls. The twins in alphafast/_reference/keys/ describe the arguments."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint16_t, uint32_t, uint8_t

from keys cimport (
    arithmetic_decoder, arithmetic_encoder, arithmetic_tables, prefix_decoder, prefix_encoder,
    prefix_tables,
)
from keys.arithmetic_tables cimport Lookups, Tables
from keys.batch cimport SLACK, Batch
from keys.lanes cimport Lanes, add_lane, decoded_size, gather, open_lanes, share_keys
from support.arrays cimport (
    NPY_UINT8, bytes_in, data_of, import_numpy, int64s_in, new_array, row_size_of, size_of,
    words_in,
)
from support.job cimport Job, free_memory, new_job

import_numpy()

cdef enum:
    # One key's result is built on the stack, with the GIL held, if it is no larger.
    SMALL = 2048
    # An encoding is at most this many times its key.
    GROWTH = 3

cdef struct Coder:
    bint is_prefix
    bint vectors
    prefix_tables.Tables prefix
    Tables arithmetic


cdef Batch batch_of(data, offsets, ends) except *:
    cdef const uint8_t* first = bytes_in(data)
    return Batch(
        first, first + size_of(data), int64s_in(offsets), size_of(ends), NULL, int64s_in(ends)
    )


cdef uint8_t* transform_key(
    const Coder* coder, bint decoding, const uint8_t* source, size_t size, uint8_t* target
) noexcept nogil:
    if decoding:
        return prefix_decoder.decode_key(coder.prefix, source, size, source + size, target)
    if coder.is_prefix:
        return prefix_encoder.encode_key(coder.prefix, source, size, target)
    return arithmetic_encoder.encode_key(coder.arithmetic, source, size, target)


cdef object transform_one(const Coder* coder, bint decoding, bytes key):
    """Where the size of the result has a small bound."""
    cdef const uint8_t* source = <uint8_t*>PyBytes_AS_STRING(key)
    cdef size_t size = len(key)
    cdef size_t room = size * (prefix_decoder.GROWTH if decoding else GROWTH) + SLACK
    cdef uint8_t[SMALL] small
    cdef uint8_t* target = small
    cdef uint8_t* end
    if room <= SMALL:
        end = transform_key(coder, decoding, source, size, target)
    else:
        large = new_array(room, NPY_UINT8)
        target = bytes_in(large)
        with nogil:
            end = transform_key(coder, decoding, source, size, target)
    return None if end == NULL else PyBytes_FromStringAndSize(<char*>target, end - target)


cdef object transform_many(const Coder* coder, bint decoding, Batch batch):
    """Likewise."""
    cdef int64_t done = batch.count, size = batch.cuts[batch.count] - batch.cuts[0]
    room = new_array(size * (prefix_decoder.GROWTH if decoding else GROWTH) + SLACK, NPY_UINT8)
    batch.results = bytes_in(room)
    cdef Job job = new_job()
    try:
        with nogil:
            if decoding:
                done = prefix_decoder.decode_keys(&job, coder.prefix, coder.vectors, batch)
            elif coder.is_prefix:
                prefix_encoder.encode_keys(&job, coder.prefix, coder.vectors, batch)
            else:
                arithmetic_encoder.encode_keys(&job, coder.arithmetic, batch)
    finally:
        free_memory(&job)
    if done < batch.count:
        return done
    # A copy, so that the next call reuses this room while it is in the cache.
    return room[:batch.ends[done - 1] if done else 0].copy()


cdef object decode_in_one_lane(const Tables* tables, bytes data):
    cdef const uint8_t* source = <uint8_t*>PyBytes_AS_STRING(data)
    cdef int64_t[2] cuts = [0, len(data)]
    cdef int64_t size
    cdef uint8_t[SMALL] small
    cdef Lanes lanes
    cdef Job job = new_job()
    open_lanes(&lanes, Batch(source, source + cuts[1], &cuts[0], 1, NULL, &size))
    add_lane(&lanes, 0, 1, small, SMALL)
    try:
        if cuts[1] <= SMALL:
            arithmetic_decoder.decode_keys(&job, tables[0], &lanes)
        else:
            with nogil:
                arithmetic_decoder.decode_keys(&job, tables[0], &lanes)
        if lanes.first_invalid == 0:
            return None
        return PyBytes_FromStringAndSize(<char*>lanes.each[0].buffer, size)
    finally:
        free_memory(&job)


cdef object decode_in_lanes(const Tables* tables, Batch batch):
    cdef Lanes lanes
    cdef Job job = new_job()
    open_lanes(&lanes, batch)
    try:
        with nogil:
            share_keys(&job, &lanes)
            arithmetic_decoder.decode_keys(&job, tables[0], &lanes)
        if lanes.first_invalid < batch.count:
            return lanes.first_invalid
        results = new_array(decoded_size(&lanes), NPY_UINT8)
        batch.results = bytes_in(results)
        with nogil:
            gather(&lanes, batch.results)
        return results
    finally:
        free_memory(&job)


cdef class KeyCoder:
    cdef Coder coder
    cdef Lookups lookups
    cdef object arrays

    def __cinit__(self, str method, cells, index, bint vectors, /):
        cdef size_t width = row_size_of(cells)
        self.arrays = cells, index
        self.coder.is_prefix, self.coder.vectors = method == "prefix", vectors
        if self.coder.is_prefix:
            self.coder.prefix = prefix_tables.open_tables(
                words_in(cells), <uint32_t*>data_of(index, 4), width // 256, row_size_of(index)
            )
        else:
            self.coder.arithmetic = arithmetic_tables.open_tables(
                <char*>data_of(cells, 4),
                size_of(cells) // width,
                4 * width,
                <uint16_t*>data_of(index, 2),
                size_of(index) - 1,
                &self.lookups,
            )

    def encode(self, bytes key not None, /):
        return transform_one(&self.coder, False, key)

    def decode(self, bytes data not None, /):
        if self.coder.is_prefix:
            return transform_one(&self.coder, True, data)
        return decode_in_one_lane(&self.coder.arithmetic, data)

    def encode_many(self, data, offsets, ends, /):
        return transform_many(&self.coder, False, batch_of(data, offsets, ends))

    def decode_many(self, data, offsets, ends, /):
        if self.coder.is_prefix:
            return transform_many(&self.coder, True, batch_of(data, offsets, ends))
        return decode_in_lanes(&self.coder.arithmetic, batch_of(data, offsets, ends))
