"""A queue that gives the lightest item, the oldest of equals, and never compares two.

No item may be lighter than `floor`, the last that was given. An item's level is the highest byte in
which it differs from the floor, and its bucket there is its own value of that byte. So each bucket
of level 0 holds one weight. When those run out, the first bucket above is spread over lower levels.

A bucket is a list of chunks, and items are taken a chunk at a time, so that the taker can fetch
ahead what they will need.
"""

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memset

from support.base cimport bit_length, invariant, prefetch, trailing_zeros
from support.job cimport Job, allocate, progress

cdef enum:
    BUCKETS = 8 * 256
    # Longer chunks would hide more of the wait for memory, but each bucket has one part-filled.
    CHUNK_ITEMS = 31
    CHUNK_PAIRS = 2 * CHUNK_ITEMS

cdef struct Item:
    uint64_t weight
    uint32_t node
    uint32_t gap

cdef struct Pair:
    uint32_t first
    uint32_t second

# As the queue shrinks, its taker may keep pairs in its chunks.
cdef union Held:
    Item[CHUNK_ITEMS] items
    Pair[CHUNK_PAIRS] pairs

cdef struct Chunk:
    Chunk* following
    size_t count
    Held held

cdef struct Bucket:
    Chunk* first
    Chunk* last

cdef struct RadixQueue:
    uint64_t floor
    Chunk* spare  # a list of those given back
    Chunk* fresh
    Bucket* buckets  # those whose bit is clear hold anything
    uint64_t[8 * 4] filled  # a bit for each bucket


cdef inline int open_queue(RadixQueue* queue, Job* job, size_t most) except -1 nogil:
    """For `most` items and pairs at a time."""
    queue.floor, queue.spare = 0, NULL
    queue.fresh = <Chunk*>allocate(
        job, most // CHUNK_ITEMS + min(most, <size_t>BUCKETS) + 6, sizeof(Chunk)
    )
    queue.buckets = <Bucket*>allocate(job, BUCKETS, sizeof(Bucket))
    memset(queue.filled, 0, sizeof(queue.filled))
    return 0


cdef inline Chunk* new_chunk(RadixQueue* queue) noexcept nogil:
    cdef Chunk* chunk = queue.spare
    if chunk == NULL:
        chunk = queue.fresh
        queue.fresh += 1
    else:
        queue.spare = chunk.following
    chunk.following, chunk.count = NULL, 0
    return chunk


cdef inline void give_back(RadixQueue* queue, Chunk* chunk) noexcept nogil:
    chunk.following = queue.spare
    queue.spare = chunk


cdef inline void push(RadixQueue* queue, Item item) noexcept nogil:
    cdef size_t level = (bit_length(item.weight ^ queue.floor | 1) - 1) >> 3
    cdef size_t index = level << 8 | item.weight >> 8 * level & 255
    cdef uint64_t bit = <uint64_t>1 << (index & 63)
    cdef Bucket* bucket = queue.buckets + index
    invariant(item.weight >= queue.floor)
    if not queue.filled[index >> 6] & bit:
        queue.filled[index >> 6] |= bit
        bucket.first = new_chunk(queue)
        bucket.last = bucket.first
    elif bucket.last.count == CHUNK_ITEMS:
        bucket.last.following = new_chunk(queue)
        bucket.last = bucket.last.following
    bucket.last.held.items[bucket.last.count] = item
    bucket.last.count += 1


cdef inline Chunk* take(RadixQueue* queue, Job* job) except NULL nogil:
    """The next items, which weigh alike. The queue must have some. Give the chunk back after."""
    cdef size_t word, index, level, i
    cdef Chunk* chunk
    cdef Chunk* spent
    while True:
        word = 0
        while not queue.filled[word]:
            word += 1
        index = word << 6 | trailing_zeros(queue.filled[word])
        level, chunk = index >> 8, queue.buckets[index].first
        queue.floor = (queue.floor >> 8 * level >> 8 << 8 | index & 255) << 8 * level
        if level or chunk.following == NULL:
            queue.filled[word] &= queue.filled[word] - 1
        if not level:
            queue.buckets[index].first = chunk.following
            return chunk
        while chunk != NULL:
            fetch_chunk(chunk.following)
            for i in range(chunk.count):
                push(queue, chunk.held.items[i])
            spent, chunk = chunk, chunk.following
            give_back(queue, spent)
            progress(job, CHUNK_ITEMS)


cdef inline void fetch_chunk(const Chunk* chunk) noexcept nogil:
    cdef size_t line
    for line in range(sizeof(Chunk) // 64 if chunk != NULL else 0):
        prefetch(<const char*>chunk + 64 * line)
