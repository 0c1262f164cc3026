"""Runs an automaton over a batch of keys, a stretch of bytes at a time, for either encoder.

A byte's cell tells where to look for the next, so one key waits on the cache at every byte. Here
several walks go at once, each over a part of the stretch and straight through the ends of keys. So
there are no branches, and the misses overlap. The encoder then finds every cell at hand.
"""

from libc.stdint cimport int64_t, uint32_t, uint64_t

from keys.batches.batch cimport Batch

cdef enum:
    # As many as there are registers for. prefix/sums.h has the same number.
    WALKS = 8
    # A stretch stays in the first-level cache.
    WALK_BYTES = 128
    STRETCH_BYTES = WALKS * WALK_BYTES

cdef struct Stretch:
    uint32_t[STRETCH_BYTES] bytes
    # Each keeps the state of the cell before, unless a key starts there.
    uint32_t[STRETCH_BYTES + 1] masks
    uint64_t[WALK_BYTES][WALKS] cells
    uint64_t last  # of those cells
    int64_t start  # in the batch's data
    int64_t size
    int64_t stop  # the first key that ends after it

ctypedef uint64_t (*Follow)(const void* tables, uint32_t before, uint32_t byte) noexcept nogil


cdef inline void open_stretch(Stretch* stretch, const Batch* batch) noexcept nogil:
    stretch.start, stretch.size, stretch.stop = batch.cuts[0], 0, 0
    stretch.last = 0


cdef inline void mark(Stretch* stretch, Batch batch, uint32_t mask) noexcept nogil:
    cdef int64_t i, stop = stretch.stop, start = stretch.start + stretch.size
    cdef int64_t size = min(batch.cuts[batch.count] - start, <int64_t>STRETCH_BYTES)
    for i in range(size):
        stretch.bytes[i] = batch.data[start + i]
    for i in range(size, STRETCH_BYTES):
        stretch.bytes[i] = 0
    for i in range(STRETCH_BYTES):
        stretch.masks[i] = mask
    if batch.cuts[stop] == start:
        stretch.masks[0] = 0
    while stop < batch.count and batch.cuts[stop + 1] <= start + size:
        stop += 1
        stretch.masks[batch.cuts[stop] - start] = 0
    stretch.start, stretch.size, stretch.stop = start, size, stop


cdef inline uint64_t step(
    const Stretch* stretch, Follow follow, const void* tables, uint64_t before, Py_ssize_t at
) noexcept nogil:
    return follow(tables, <uint32_t>before & stretch.masks[at], stretch.bytes[at])


cdef inline void walk_next(
    Stretch* stretch, Batch batch, Follow follow, const void* tables, uint32_t mask
) noexcept nogil:
    cdef uint64_t[WALKS] latest
    cdef uint64_t cell
    cdef Py_ssize_t i, k
    mark(stretch, batch, mask)
    for k in range(WALKS):
        latest[k] = stretch.last
    for i in range(WALK_BYTES):
        for k in range(WALKS):
            latest[k] = step(stretch, follow, tables, latest[k], k * WALK_BYTES + i)
            # Or compilers would pack these into vectors, at twice the cost.
            (<volatile uint64_t*>stretch.cells[i])[k] = latest[k]
    # The later walks began in the wrong state, and are right from where they meet the true one.
    for k in range(1, WALKS):
        cell = stretch.cells[WALK_BYTES - 1][k - 1]
        for i in range(WALK_BYTES):
            cell = step(stretch, follow, tables, cell, k * WALK_BYTES + i)
            if cell == stretch.cells[i][k]:
                break
            stretch.cells[i][k] = cell
    stretch.last = stretch.cells[WALK_BYTES - 1][WALKS - 1]
