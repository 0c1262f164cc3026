"""Runs a method on Python's bytes and arrays, with its tag, and finds room for the results."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

# By their full names: Cython takes two modules that are imported by one short name for one.
cimport keys.arithmetic.decoder as arithmetic_decoder
cimport keys.arithmetic.encoder as arithmetic_encoder
cimport keys.intervals.blocks as intervals
cimport keys.prefix.decoder as prefix_decoder
cimport keys.prefix.encoder as prefix_encoder
from keys.arithmetic.lanes cimport Lanes, add_lane, decoded_size, gather, open_lanes, share_keys
from keys.arithmetic.tables cimport Tables
from keys.batches.batch cimport SLACK, Batch
from keys.batches.tags cimport add_tags, without_tags
from keys.prefix.tables cimport Tables as PrefixTables
from support.arrays cimport (
    NPY_INT64, NPY_UINT8, bytes_in, data_of, int64s_in, item_size_of, new_array, size_of,
)
from support.job cimport Job, free_memory, new_job

cdef enum:
    # One key's result is built on the stack, with the GIL held, if it is no larger.
    SMALL = 2048
    # An encoding is at most this many times its key.
    GROWTH = 3

cdef enum Method:
    PLAIN
    PREFIX
    ARITHMETIC
    INTERVALS

cdef struct Coder:
    Method method
    bint vectors
    bint checks  # only the intervals method is faster without
    bint is_tagged
    uint8_t tag
    PrefixTables prefix
    Tables arithmetic
    const intervals.Tables* intervals


cdef inline Batch batch_of(data, offsets, ends) except *:
    cdef const uint8_t* first = bytes_in(data)
    return Batch(
        first, first + size_of(data), int64s_in(offsets), size_of(ends), NULL, int64s_in(ends)
    )


cdef inline size_t room_for(size_t size, bint decoding) noexcept nogil:
    return size * (prefix_decoder.GROWTH if decoding else GROWTH) + SLACK


cdef inline uint8_t* transform_key(
    const Coder* coder, bint decoding, const uint8_t* source, size_t size, uint8_t* target
) noexcept nogil:
    if coder.method == INTERVALS:
        return intervals.transform_key(
            coder.intervals, decoding, coder.checks, source, size, target, room_for(size, decoding)
        )
    if coder.is_tagged and not decoding:
        target[0] = coder.tag
        target += 1
    if coder.method == PLAIN:
        return <uint8_t*>memcpy(target, source, size) + size
    if decoding:
        return prefix_decoder.decode_key(coder.prefix, source, size, source + size, target)
    if coder.method == PREFIX:
        return prefix_encoder.encode_key(coder.prefix, source, size, target)
    return arithmetic_encoder.encode_key(coder.arithmetic, source, size, target)


cdef inline object transform_one(const Coder* coder, bint decoding, bytes key):
    return transform_span(coder, decoding, <uint8_t*>PyBytes_AS_STRING(key), len(key))


cdef inline object transform_span(
    const Coder* coder, bint decoding, const uint8_t* source, size_t size
):
    """None for bytes that no key encodes to."""
    if decoding and coder.is_tagged and coder.method != INTERVALS:
        if size == 0 or source[0] != coder.tag:
            return None
        source, size = source + 1, size - 1
    if decoding and coder.method == ARITHMETIC:
        return decode_in_one_lane(coder, source, size)
    # The other results have a small bound.
    cdef size_t room = room_for(size, decoding) + 1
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


cdef inline object transform_arrays(const Coder* coder, bint decoding, data, offsets, ends):
    """The intervals method takes Arrow's narrow offsets too, and then gives narrow ends."""
    if coder.method != INTERVALS:
        return transform_many(coder, decoding, batch_of(data, offsets, ends))
    cdef size_t width = 4 if item_size_of(offsets) == 4 else 8
    return transform_by_intervals(
        coder, decoding, bytes_in(data), data_of(offsets, width), data_of(ends, width),
        size_of(ends), width,
    )


cdef inline object transform_by_intervals(
    const Coder* coder, bint decoding, const uint8_t* data, const void* cuts, void* ends,
    int64_t count, size_t width,
):
    cdef intervals.Run run = intervals.Run(
        coder.intervals, decoding, coder.checks, coder.vectors, data, cuts, ends, count, width
    )
    return intervals.transform_all(&run)


cdef inline object transform_many(const Coder* coder, bint decoding, Batch batch):
    """The results, or else the position of the first bytes that no key encodes to."""
    cdef int64_t count = batch.count
    if coder.method == INTERVALS:
        return transform_by_intervals(coder, decoding, batch.data, batch.cuts, batch.ends, count, 8)
    if decoding and coder.is_tagged:
        data = new_array(batch.cuts[count] - batch.cuts[0], NPY_UINT8)
        cuts = new_array(count + 1, NPY_INT64)
        batch = without_tags(batch, coder.tag, bytes_in(data), int64s_in(cuts))
    if decoding and coder.method == ARITHMETIC:
        results = decode_in_lanes(coder, batch)
    else:
        results = transform_bounded(coder, decoding, batch)
    return results if batch.count == count or type(results) is int else batch.count


cdef inline void copy_keys(Batch batch) noexcept nogil:
    cdef int64_t key
    memcpy(batch.results, batch.data + batch.cuts[0], batch.cuts[batch.count] - batch.cuts[0])
    for key in range(batch.count):
        batch.ends[key] = batch.cuts[key + 1] - batch.cuts[0]


cdef inline object transform_bounded(const Coder* coder, bint decoding, Batch batch):
    cdef int64_t done = batch.count, size = batch.cuts[batch.count] - batch.cuts[0]
    room = new_array(room_for(size, decoding), NPY_UINT8)
    batch.results = bytes_in(room)
    cdef Job job = new_job()
    try:
        with nogil:
            if coder.method == PLAIN:
                copy_keys(batch)
            elif decoding:
                done = prefix_decoder.decode_keys(&job, coder.prefix, coder.vectors, batch)
            elif coder.method == PREFIX:
                prefix_encoder.encode_keys(&job, coder.prefix, coder.vectors, batch)
            else:
                arithmetic_encoder.encode_keys(&job, coder.arithmetic, batch)
    finally:
        free_memory(&job)
    if done < batch.count:
        return done
    # A copy, so that the next call reuses this room while it is in the cache.
    cdef bint tagging = coder.is_tagged and not decoding
    size = batch.ends[done - 1] if done else 0
    results = new_array(size + tagging * done, NPY_UINT8)
    cdef uint8_t* target = bytes_in(results)
    with nogil:
        if tagging:
            add_tags(batch, coder.tag, target)
        else:
            memcpy(target, batch.results, size)
    return results


cdef inline object decode_in_one_lane(const Coder* coder, const uint8_t* source, int64_t given):
    cdef int64_t[2] cuts = [0, given]
    cdef int64_t size
    cdef uint8_t[SMALL] small
    cdef Lanes lanes
    cdef Job job = new_job()
    open_lanes(&lanes, Batch(source, source + cuts[1], &cuts[0], 1, NULL, &size))
    add_lane(&lanes, 0, 1, small, SMALL)
    try:
        if cuts[1] <= SMALL:
            arithmetic_decoder.decode_keys(&job, &coder.arithmetic, coder.vectors, &lanes)
        else:
            with nogil:
                arithmetic_decoder.decode_keys(&job, &coder.arithmetic, coder.vectors, &lanes)
        if lanes.first_invalid == 0:
            return None
        return PyBytes_FromStringAndSize(<char*>lanes.each[0].buffer, size)
    finally:
        free_memory(&job)


cdef inline object decode_in_lanes(const Coder* coder, Batch batch):
    cdef Lanes lanes
    cdef Job job = new_job()
    open_lanes(&lanes, batch)
    try:
        with nogil:
            share_keys(&job, &lanes)
            arithmetic_decoder.decode_keys(&job, &coder.arithmetic, coder.vectors, &lanes)
        if lanes.first_invalid < batch.count:
            return lanes.first_invalid
        results = new_array(decoded_size(&lanes), NPY_UINT8)
        batch.results = bytes_in(results)
        with nogil:
            gather(&lanes, batch.results)
        return results
    finally:
        free_memory(&job)
