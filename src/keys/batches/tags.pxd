"""Puts a tag before each result of a batch, and takes it off each key."""

from libc.stdint cimport int64_t, uint8_t
from libc.string cimport memcpy

from keys.batches.batch cimport Batch


cdef inline void add_tags(Batch batch, uint8_t tag, uint8_t* target) noexcept nogil:
    """Copies the results to the target, and moves their ends to suit."""
    cdef int64_t key, start = 0, end
    for key in range(batch.count):
        end = batch.ends[key]
        target[start + key] = tag
        memcpy(target + start + key + 1, batch.results + start, end - start)
        batch.ends[key], start = end + key + 1, end


cdef inline Batch without_tags(
    Batch batch, uint8_t tag, uint8_t* data, int64_t* cuts
) noexcept nogil:
    """A copy, in this data and these cuts, of the keys before the first that lacks the tag."""
    cdef int64_t key = 0, size
    cuts[0] = 0
    while key < batch.count:
        size = batch.cuts[key + 1] - batch.cuts[key] - 1
        if size < 0 or batch.data[batch.cuts[key]] != tag:
            break
        memcpy(data + cuts[key], batch.data + batch.cuts[key] + 1, size)
        cuts[key + 1] = cuts[key] + size
        key += 1
    return Batch(data, data + cuts[key], cuts, key, NULL, batch.ends)
