"""Cuts a batch of encoded keys into runs, each decoded by a lane into a buffer of its own.

A decoder's step needs a cell that the step before it chose, so one key waits on the cache at every
byte. Lanes that take a step in turn do their waiting together.
"""

from libc.stdint cimport int64_t, uint64_t, uint8_t
from libc.string cimport memcpy, memset

from keys.arithmetic.trail cimport STEPS, Step, Trail
from keys.batches.batch cimport Batch, keys_within
from support.base cimport prefetch, unlikely
from support.job cimport Job, allocate

cdef enum Status:
    GOING
    ENDED
    INVALID

cdef enum:
    # Enough to hide a miss in the second-level cache.
    LANES = 16
    # A small batch has fewer, down to this many, so that each has several keys.
    FEWEST_LANES = 6
    KEYS_A_LANE = 16

cdef struct Lane:
    # The decoder's own. Compilers would load the two pointers as one vector if they were adjacent.
    uint64_t value
    const char* row
    uint64_t scale
    const uint8_t* peek
    uint8_t* target
    # For a lane with a trail: its latest step, the input in the window, and where the present key
    # starts in the data and in the buffer.
    Trail* trail
    Step* step
    uint64_t word
    int64_t start
    size_t written
    # The present key's bytes are data[position:end]. The first may pass the second.
    int64_t position
    int64_t end
    int64_t key
    int64_t stop
    int64_t first_key
    uint8_t* buffer
    size_t room

cdef struct Lanes:
    # Until `gather`, its ends count from the start of their lane's buffer.
    Batch batch
    Lane[LANES] each  # the first `active` have keys left
    int count
    int active
    int64_t first_invalid
    int64_t skipped  # bytes that were taken over from the key before, less the cost of that


cdef inline void open_lanes(Lanes* lanes, Batch batch) noexcept nogil:
    lanes.batch, lanes.first_invalid = batch, batch.count
    lanes.count, lanes.active, lanes.skipped = 0, 0, 0


cdef inline void add_lane(
    Lanes* lanes, int64_t key, int64_t stop, uint8_t* buffer, size_t room
) noexcept nogil:
    """The room must be at least STEPS."""
    cdef Lane* lane = <Lane*>memset(&lanes.each[lanes.count], 0, sizeof(Lane))
    lane.first_key, lane.key, lane.stop = key, key, stop
    lane.buffer, lane.target, lane.room = buffer, buffer, room
    lanes.count += 1
    lanes.active += 1


cdef inline int share_keys(Job* job, Lanes* lanes) except -1 nogil:
    """Gives each lane about as many bytes, and room for what they usually decode to."""
    cdef const int64_t* cuts = lanes.batch.cuts
    cdef int64_t key = 0, stop, room, count = lanes.batch.count
    cdef int64_t k, shares = min(max(count // KEYS_A_LANE, <int64_t>FEWEST_LANES), <int64_t>LANES)
    for k in range(1, shares + 1):
        stop = keys_within(cuts, count, (cuts[count] - cuts[0]) * k // shares)
        if stop > key:
            room = 4 * (cuts[stop] - cuts[key]) + 2 * STEPS
            add_lane(lanes, key, stop, <uint8_t*>allocate(job, room, 1), room)
        key = stop
    return 0


cdef inline bint next_key(Lanes* lanes, Lane* lane, Status status) noexcept nogil:
    """Closes the key that has this status, if any, and finds the next with any bytes."""
    while status != INVALID:
        if status == ENDED:
            lanes.batch.ends[lane.key] = lane.target - lane.buffer
            lane.key += 1
        if unlikely(lane.key == lane.stop):
            return False
        lane.position, lane.end = lanes.batch.cuts[lane.key], lanes.batch.cuts[lane.key + 1]
        # The processor does not follow so many streams by itself.
        prefetch(lanes.batch.cuts + lane.key + 16)
        prefetch(lanes.batch.ends + lane.key + 16)
        prefetch(lanes.batch.data + lane.end + 64)
        if unlikely(lane.position == lane.end):
            status = ENDED
        elif unlikely(lanes.batch.data[lane.end - 1] == 0):
            status = INVALID
        else:
            return True
    lanes.first_invalid = min(lanes.first_invalid, lane.key)
    return False


cdef inline void retire(Lanes* lanes, Lane* lane) noexcept nogil:
    cdef Lane done = lane[0]
    lanes.active -= 1
    lane[0] = lanes.each[lanes.active]
    lanes.each[lanes.active] = done


cdef inline int make_room(Job* job, Lane* lane, size_t more) except -1 nogil:
    cdef size_t size = lane.target - lane.buffer
    if unlikely(size + more > lane.room):
        lane.room = 2 * lane.room + more
        lane.buffer = <uint8_t*>memcpy(allocate(job, lane.room, 1), lane.buffer, size)
        lane.target = lane.buffer + size
    return 0


cdef inline int64_t decoded_size(const Lanes* lanes) noexcept nogil:
    cdef int64_t size = 0
    cdef int k
    for k in range(lanes.count):
        size += lanes.each[k].target - lanes.each[k].buffer
    return size


cdef inline void gather(Lanes* lanes, uint8_t* results) noexcept nogil:
    """Joins the lanes' buffers in the order of their keys."""
    cdef int64_t key = 0, size = 0, i
    cdef int64_t* ends = lanes.batch.ends
    cdef Lane* lane
    for _ in range(lanes.count):
        lane = lanes.each
        while lane.first_key != key:
            lane += 1
        memcpy(results + size, lane.buffer, lane.target - lane.buffer)
        for i in range(key, lane.stop):
            ends[i] += size
        key, size = lane.stop, size + (lane.target - lane.buffer)
