"""Decodes keys by the arithmetic method. docs/formats.md specifies it.

A lane's `value` is the input less the interval's low end, and its `scale` is the width over 2^16.
The textbook decoder divides one by the other and searches for the quotient. This one takes the
quotient's top bits, never too high, from a table of reciprocals. Those give a column to start from,
which is nearly always the right one, and multiplication settles it.
"""

from libc.stdint cimport UINT64_MAX, int64_t, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memmove

from keys.arithmetic.lanes cimport (
    ENDED, GOING, INVALID, Lane, Lanes, Status, make_room, next_key, retire,
)
from keys.arithmetic.tables cimport MOST_PADDING, RECIPROCAL_BITS, Tables
from keys.arithmetic.trail cimport (
    KEPT, STEPS, WINDOWS, Trail, deepest, enters, open_window, scale_of, state_of, step_at,
)
from keys.batches.batch cimport Batch
from structures.bits cimport load_bits
from support.base cimport leading_zeros, prefetch, unlikely
from support.job cimport Job, allocate, progress

cdef extern from "keys/arithmetic/shifts.h" nogil:
    int decode_keys "af_decode_keys"(
        Job* job, const Tables* tables, bint vectors, Lanes* lanes
    ) except -1

cdef enum:
    # Shared bytes are copied in whole pieces, so that a few need no branch.
    PIECE = 16
    # Trails cost as much as this many steps for each key, and one step in so many.
    KEY_COST = 3
    STEPS_A_SKIP = 8
    # Neighbours that are looked at to tell whether a batch is in order.
    PAIRS_TRIED = 8


cdef inline uint64_t word_at(const Batch* source, int64_t position, int64_t end) noexcept nogil:
    """Eight bytes from this position, with zeros past the end."""
    cdef int64_t start = min(position, end)
    cdef int64_t left = min(end - start, 8)
    cdef uint64_t word = load_bits(source.data + start, source.readable)
    return word & ~(UINT64_MAX >> 4 * left >> 4 * left)


cdef inline void look_ahead(
    const Tables* tables, Lane* lane, uint64_t value, uint64_t scale, size_t state
) noexcept nogil:
    cdef int shift = (63 ^ leading_zeros(scale)) - RECIPROCAL_BITS
    cdef uint64_t reciprocal = tables.lookups.reciprocals[(scale >> shift) - (1 << RECIPROCAL_BITS)]
    lane.value, lane.scale = value, scale
    lane.row = tables.cells + state * tables.row_bytes
    lane.peek = <const uint8_t*>tables.peeks + state * tables.row_bytes
    lane.peek += (value >> shift) * reciprocal >> 32
    prefetch(lane.peek)


cdef inline bint open_key(
    const Tables* tables, Lanes* lanes, Lane* lane, Status status
) noexcept nogil:
    if not next_key(lanes, lane, status):
        return False
    look_ahead(tables, lane, word_at(&lanes.batch, lane.position, lane.end), <uint64_t>1 << 48, 0)
    lane.position += 8
    return True


cdef inline int resume_key(
    Job* job, const Tables* tables, Lanes* lanes, Lane* lane, Status status
) except -1 nogil:
    """`open_key` for a lane with a trail."""
    cdef int64_t start = lane.start, end = lane.end
    cdef int i = PIECE
    cdef size_t window = 0, last = (lane.position - 8 - start) >> 2
    open_window(lane.trail, last + 1, lane.step + 1)
    if not next_key(lanes, lane, status):
        return False
    last = min(last, <size_t>(lane.end - lane.position) >> 2, <size_t>WINDOWS - 1)
    cdef uint64_t old = word_at(&lanes.batch, start, end)
    cdef uint64_t new = word_at(&lanes.batch, lane.position, lane.end)
    while window < last and (old ^ new) >> 32 == 0:
        window += 1
        old = word_at(&lanes.batch, start + 4 * window, end)
        new = word_at(&lanes.batch, lane.position + 4 * window, lane.end)
    # The first step holds every key.
    while window and not enters(lane.trail, window, old, new):
        window -= 1
        old = word_at(&lanes.batch, start + 4 * window, end)
        new = word_at(&lanes.batch, lane.position + 4 * window, lane.end)
    cdef int shared = deepest(lane.trail, window, new)

    make_room(job, lane, KEPT + STEPS)
    memmove(lane.target, lane.buffer + lane.written, PIECE)
    while i < shared:
        memmove(lane.target + i, lane.buffer + lane.written + i, PIECE)
        i += PIECE
    lane.start, lane.written = lane.position, lane.target - lane.buffer
    lane.position += 8 + 4 * window
    lane.target += shared
    lanes.skipped += shared - KEY_COST
    lane.step, lane.word = lane.trail.steps + shared, new
    look_ahead(tables, lane, new - lane.step.low, scale_of(lane.step), state_of(lane.step))
    return True


cdef inline int start_trail(Job* job, Lane* lane) except -1 nogil:
    """For a lane that has just opened a key."""
    lane.trail = <Trail*>allocate(job, 1, sizeof(Trail))
    lane.step, lane.word, lane.start = lane.trail.steps, lane.value, lane.position - 8
    lane.step[0] = step_at(0, lane.scale, 0)
    open_window(lane.trail, 0, lane.step)
    return 0


cdef inline bint looks_sorted(const Batch* batch) noexcept nogil:
    """Whether most of a few keys start as the next one does."""
    cdef int64_t k, alike = 0
    cdef const int64_t* cuts
    if batch.count < 4 * PAIRS_TRIED:
        return False
    for k in range(PAIRS_TRIED):
        cuts = batch.cuts + k * (batch.count // PAIRS_TRIED)
        alike += cuts[0] < cuts[1] < cuts[2] and batch.data[cuts[0]] == batch.data[cuts[1]]
    return 2 * alike >= PAIRS_TRIED


cdef inline Status check_end(const Batch* source, const Lane* lane, uint64_t width) noexcept nogil:
    """Whether `finish` would have chosen these very bytes."""
    cdef int64_t i, padding = lane.position - lane.end
    cdef uint64_t unit, last = source.data[lane.end - 1]
    if padding >= 8:
        return ENDED
    if padding >= 0:
        unit = <uint64_t>1 << 8 * padding
        return ENDED if lane.value < unit and lane.value + (256 - last) * unit >= width else INVALID
    if padding < -1 or last != 1 or lane.position - source.cuts[lane.key] <= MOST_PADDING + 1:
        return INVALID
    for i in range(lane.position - MOST_PADDING - 1, lane.position):
        if source.data[i]:
            return INVALID
    return ENDED


cdef inline Status step(
    const Tables* tables, const Batch* source, Lane* lane, bint with_trail
) noexcept nogil:
    cdef const uint32_t* cells = <const uint32_t*>lane.row
    cdef size_t column = lane.peek[0]
    cdef uint64_t value = lane.value, scale = lane.scale
    cdef uint64_t low, width, more, top = scale * <uint16_t>cells[column + 1] + scale - 1
    while unlikely(top < value):
        column += 1
        if <uint16_t>cells[column] == 0xFFFF:
            return INVALID
        top = scale * <uint16_t>cells[column + 1] + scale - 1
    cdef int byte = tables.lookups.only_byte[column]
    if unlikely(byte < 0):
        if column == 0:
            return check_end(source, lane, top + 1)
        low = scale * <uint16_t>cells[column] + scale
        byte = tables.firsts[column] - 1 + <int>((value - low) // scale)
        value, width = (value - low) % scale, scale
    else:
        low = scale * <uint16_t>cells[column] + scale
        value, width = value - low, top + 1 - low
    if unlikely(width >> 32 == 0):
        more = word_at(source, lane.position, lane.end) >> 32
        value = value << 32 | more
        width <<= 32
        lane.position += 4
        if lane.position - lane.end > MOST_PADDING:
            return INVALID
        if with_trail:
            lane.word = lane.word << 32 | more
            open_window(lane.trail, (lane.position - 8 - lane.start) >> 2, lane.step + 1)
    if with_trail:
        lane.step += 1
        lane.step[0] = step_at(lane.word - value, width >> 16, cells[column] >> 16)
    look_ahead(tables, lane, value, width >> 16, cells[column] >> 16)
    lane.target += 1
    lane.target[-1] = <uint8_t>byte
    return GOING


cdef inline int run_round(
    Job* job, const Tables* tables, Lanes* lanes, bint with_trail
) except -1 nogil:
    cdef Lane* lane
    cdef Status status
    cdef const Lane* other
    cdef bint is_open
    cdef Py_ssize_t k, half = lanes.count // 2
    for k in range(lanes.active):
        lane = &lanes.each[k]
        make_room(job, lane, STEPS)
        if with_trail and lane.step > lane.trail.steps + <int>KEPT:
            lane.step = lane.trail.steps + <int>KEPT
    progress(job, STEPS * lanes.active)
    for _ in range(STEPS):
        lane = lanes.each + lanes.active
        while lane != lanes.each:
            lane -= 1
            if tables.is_large:
                # Its peek has had half a turn to arrive, and its cell has as long.
                other = lane - half if lane >= lanes.each + half else lane + half
                prefetch(other.row + 4 * other.peek[0] + 4)
            status = step(tables, &lanes.batch, lane, with_trail)
            if unlikely(status != GOING):
                if with_trail:
                    is_open = resume_key(job, tables, lanes, lane, status)
                else:
                    is_open = open_key(tables, lanes, lane, status)
                if not is_open:
                    retire(lanes, lane)
                    if not lanes.active:
                        return 0
    return 0


cdef inline int decode_lanes "af_decode_lanes"(
    void* given_job, const void* given_tables, void* given_lanes
) except -1 nogil:
    """`decode_keys` calls this, through shifts.h."""
    cdef Job* job = <Job*>given_job
    cdef Tables tables = (<const Tables*>given_tables)[0]
    cdef Lanes* lanes = <Lanes*>given_lanes
    cdef int64_t steps = 0
    cdef int k
    for k in reversed(range(lanes.active)):
        # A lane with no key is still fetched ahead for.
        lanes.each[k].row, lanes.each[k].peek = tables.cells, <const uint8_t*>tables.peeks
        if not open_key(&tables, lanes, &lanes.each[k], GOING):
            retire(lanes, &lanes.each[k])
    if looks_sorted(&lanes.batch):
        for k in range(lanes.active):
            start_trail(job, &lanes.each[k])
        # The first round is not counted, since a lane's first key can skip nothing.
        steps = -STEPS * lanes.active
        while lanes.active and steps <= STEPS_A_SKIP * lanes.skipped:
            steps += STEPS * lanes.active
            run_round(job, &tables, lanes, True)
    while lanes.active:
        run_round(job, &tables, lanes, False)
    return 0
