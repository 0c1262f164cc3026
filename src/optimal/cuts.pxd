"""Cuts a problem into chunks that start at heavy leaves, and deals them into a part a thread.

Any cuts give the same lengths. But a chunk hands on each sum that reaches its wall, so a cut needs
a leaf that stands out from its neighbours. Flat and smooth weights have none, which shows after a
few thousand are read, and the scalar scan is fast on those.
"""

from libc.math cimport sqrt

from optimal.declarations cimport TURN_CHUNKS, Chunk, Leaves, forced_bits
from support.base cimport bit_length
from support.job cimport Job, allocate
from support.weight cimport (
    INFINITE, at_most, equal, less, most, over, plus, weight_of, weight_t,
)

cdef enum:
    # Threads start one after another, and k of them pay from k * k times this many leaves.
    LEAVES_PER_START = 1 << 13
    USUAL_REGION = 256
    LEAST_HIGH_WALLS = 4

# A wall is LOW from 4 times the mean, and HIGH from 16 times.
cdef enum:
    FLAT
    LOW
    HIGH

cdef struct Cuts:
    Chunk* chunks
    int count
    int* first_of_part  # and then `count`
    int parts


cdef inline int count_parts(Py_ssize_t n, int workers) noexcept nogil:
    cdef int parts = min(workers, n if forced_bits else <Py_ssize_t>sqrt(n // LEAVES_PER_START))
    return max(parts, 1)


cdef inline int wall_height(const weight_t* weights, Py_ssize_t n, Py_ssize_t* at) noexcept nogil:
    """How the heaviest leaf stands out from the mean. Its place is set unless that is FLAT."""
    cdef weight_t wall = weights[0], total = weight_of(0)
    cdef Py_ssize_t i
    for i in range(n):
        wall, total = most(wall, weights[i]), plus(total, weights[i])
    if not forced_bits and at_most(wall, over(total, bit_length(n >> 3))):
        return FLAT
    i = 0
    while less(weights[i], wall):
        i += 1
    at[0] = i
    return LOW if not forced_bits and at_most(wall, over(total, bit_length(n >> 5))) else HIGH


cdef inline bint has_few_ties(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i, ties = 0
    for i in range(1, n):
        ties += equal(weights[i - 1], weights[i])
    return 2 * ties < n


cdef inline Py_ssize_t region_for(Py_ssize_t room) noexcept nogil:
    """How many leaves a cut is looked for among. More give higher walls, and take longer."""
    cdef Py_ssize_t power = <Py_ssize_t>1 << (bit_length(room) - 1)
    return room if forced_bits else max(min(power // 2, <Py_ssize_t>USUAL_REGION), power // 32)


cdef inline void add_chunk(Cuts* cuts, const weight_t* first) noexcept nogil:
    """Splits the last chunk."""
    cdef Chunk* chunk = cuts.chunks + cuts.count
    cdef Py_ssize_t at = first - chunk[-1].leaves.weights
    chunk[0] = chunk[-1]
    chunk.leaves.weights += at
    chunk.leaves.lengths += at
    chunk.leaves.size -= at
    chunk.wall = weight_of(0)
    chunk[-1].leaves.size, chunk[-1].following = at, first[0]
    cuts.chunks[0].wall = most(cuts.chunks[0].wall, first[0])
    cuts.count += 1


cdef inline int cut(
    Cuts* cuts, Job* job, Leaves leaves, int parts, bint is_for_turns
) except -1 nogil:
    """A part has one chunk, or up to TURN_CHUNKS for turns. Answers whether the cuts will pay."""
    cdef int k, part, height, last_part = 0, high = 0, slow = 0
    cdef int places = min(<Py_ssize_t>parts * TURN_CHUNKS, leaves.size)
    cdef Py_ssize_t start, at = 0, region = region_for(leaves.size // places)
    cuts.chunks = <Chunk*>allocate(job, places, sizeof(Chunk))
    cuts.first_of_part = <int*>allocate(job, parts + 1, sizeof(int))
    cuts.chunks[0] = Chunk(leaves, weight_of(0), INFINITE, NULL, NULL, NULL)
    cuts.count, cuts.parts, cuts.first_of_part[0] = 1, 1, 0
    for k in range(1, places):
        part, start = <Py_ssize_t>k * parts // places, k * leaves.size // places
        height = wall_height(leaves.weights + start, region, &at)
        high += height == HIGH
        if height == FLAT:
            slow += has_few_ties(leaves.weights + start, region)
            # A turn hands on every other sum of such weights, and the scan is fast on them.
            if is_for_turns and 8 * slow > places:
                return False
        elif part != last_part or is_for_turns:
            if part != last_part:
                cuts.first_of_part[cuts.parts], last_part = cuts.count, part
                cuts.parts += 1
            add_chunk(cuts, leaves.weights + start + at)
    cuts.first_of_part[cuts.parts] = cuts.count
    # Under low walls alone, too many sums are handed on.
    return forced_bits != 0 or cuts.count > 1 and high >= LEAST_HIGH_WALLS
