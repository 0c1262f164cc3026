"""The level sweep, in O(n log U + n alpha(n)) for weights up to U. The twin gives the rules.

Nodes of one weight lie all over the input, so each step would wait for memory. But the queue gives
them a chunk at a time, so their gaps are fetched a chunk ahead. All that a step needs is in those,
and it writes its merge in sequence, to the chunks that the queue no longer needs.
"""

from libc.stdint cimport INT32_MAX, INT32_MIN, int32_t, uint32_t, uint64_t

from structures.radix_queue cimport (
    CHUNK_PAIRS, Chunk, Item, Pair, RadixQueue, fetch_chunk, give_back, new_chunk, open_queue, push,
    take,
)
from support.base cimport length_t, pick, prefetch
from support.job cimport Job, allocate, progress, tick
from support.weight cimport weight_t

cdef enum:
    # Steps between asking for a pool's root and using it.
    ROOTS_AHEAD = 4
    # The link of a root in whose pool no node waits. It is above that of any other.
    EMPTY = -1

# The gaps between the leaves form a union-find forest. A root stands for its pool.
cdef struct Gap:
    int32_t link  # the parent; or for a root, INT32_MIN plus the rank of the weight that waits
    uint32_t node  # that waits

cdef struct Sweep:
    Gap* gaps
    uint64_t* ranked  # the distinct weights that have waited, ascending
    Chunk* merges  # the latest, followed by the earlier
    uint32_t rank
    uint32_t n
    uint32_t made
    uint32_t leaves_left


cdef inline uint32_t pool_of(Gap* gaps, uint32_t gap) noexcept nogil:
    while gaps[gap].link >= 0:
        if gaps[gaps[gap].link].link >= 0:
            gaps[gap].link = gaps[gaps[gap].link].link
        gap = gaps[gap].link
    return gap


cdef inline uint32_t join(Gap* gaps, uint32_t a, uint32_t b) noexcept nogil:
    """The root is the gap with the most trailing zeros. For runs of gaps, that is union by rank."""
    cdef uint32_t root = pick(a ^ (a - 1) > b ^ (b - 1), a, b)
    gaps[a ^ b ^ root].link = root
    return root


cdef inline void record(Sweep* sweep, RadixQueue* queue, Pair merge) noexcept nogil:
    cdef Chunk* earlier = sweep.merges
    if earlier.count == CHUNK_PAIRS:
        sweep.merges = new_chunk(queue)
        sweep.merges.following = earlier
    sweep.merges.held.pairs[sweep.merges.count] = merge
    sweep.merges.count += 1
    sweep.made += 1


cdef inline void step(Sweep* sweep, RadixQueue* queue, Item item) noexcept nogil:
    cdef Gap* gaps = sweep.gaps
    cdef bint is_leaf = item.node < sweep.n
    cdef uint32_t pool = pool_of(gaps, item.gap)
    cdef uint32_t beyond = pool_of(gaps, item.gap + 1) if is_leaf else pool
    cdef Gap partner = gaps[pool], rival = gaps[beyond]
    if partner.link == rival.link == EMPTY:
        sweep.rank += sweep.ranked[sweep.rank] != item.weight
        sweep.ranked[sweep.rank] = item.weight
        gaps[pool].link = gaps[beyond].link = INT32_MIN + <int32_t>sweep.rank
        gaps[pool].node = gaps[beyond].node = item.node
        return
    if is_leaf:
        if rival.link < partner.link + (rival.link == partner.link and rival.node < partner.node):
            partner, rival = rival, partner
        pool = join(gaps, pool, beyond)
        sweep.leaves_left -= 1
    else:
        rival.link = EMPTY
    if partner.node < sweep.n:
        pool = join(gaps, pool_of(gaps, partner.node), pool_of(gaps, partner.node + 1))
        sweep.leaves_left -= 1
    gaps[pool] = rival
    item.weight += sweep.ranked[partner.link & INT32_MAX]
    push(queue, Item(item.weight, sweep.n + sweep.made, pool))
    record(sweep, queue, Pair(partner.node, item.node))


cdef inline void fetch_root(const Gap* gaps, size_t gap) noexcept nogil:
    prefetch(gaps + pick(gaps[gap].link < 0, gap, gaps[gap].link))


cdef inline void sweep_chunk(Sweep* sweep, RadixQueue* queue, const Chunk* chunk) noexcept nogil:
    """Fetches a little at each step. All at once, the fetches would wait for each other."""
    cdef const Chunk* coming = chunk if chunk.following == NULL else chunk.following
    cdef const Chunk* later = coming if coming.following == NULL else coming.following
    cdef size_t i
    for i in range(chunk.count):
        prefetch(later.held.items + i)
        if i < coming.count:
            prefetch(sweep.gaps + coming.held.items[i].gap)
            prefetch(sweep.gaps + coming.held.items[i].gap + 2)
        if i + ROOTS_AHEAD < chunk.count:
            fetch_root(sweep.gaps, chunk.held.items[i + ROOTS_AHEAD].gap)
            fetch_root(sweep.gaps, chunk.held.items[i + ROOTS_AHEAD].gap + 1)
        step(sweep, queue, chunk.held.items[i])


cdef inline int find_depths(
    Job* job, const Chunk* chunk, size_t root, length_t* depths
) except -1 nogil:
    cdef const Pair* merges
    cdef const Pair* coming
    cdef Py_ssize_t i
    depths[root] = 0
    while chunk != NULL:
        merges = &chunk.held.pairs[0]
        coming = merges if chunk.following == NULL else &chunk.following.held.pairs[0]
        if chunk.following != NULL:
            fetch_chunk(chunk.following.following)
        for i in range(<Py_ssize_t>chunk.count - 1, -1, -1):
            prefetch(depths + coming[i].first)
            prefetch(depths + coming[i].second)
            depths[merges[i].first] = depths[merges[i].second] = depths[root] + 1
            root -= 1
        chunk = chunk.following
        progress(job, CHUNK_PAIRS)
    return 0


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Gap* gaps = <Gap*>allocate(job, n + 3, sizeof(Gap))
    cdef uint64_t* ranked = <uint64_t*>allocate(job, n + 1, sizeof(uint64_t))
    cdef RadixQueue queue
    cdef Chunk* chunk
    cdef Py_ssize_t i
    open_queue(&queue, job, n)
    for i in range(n):
        gaps[i] = Gap(EMPTY, 0)
        push(&queue, Item(weights[n - 1 - i], i, i))
        tick(job, i)
    gaps[n] = gaps[n + 1] = gaps[0]
    ranked[0] = 0

    cdef Sweep sweep = Sweep(gaps, ranked, new_chunk(&queue), 0, n, 0, n)
    while sweep.made < n - 1:
        chunk = take(&queue, job)
        for i in range(0 if sweep.leaves_left else <Py_ssize_t>chunk.count):
            chunk.held.items[i].gap = 0  # the root of the one pool that is left
        sweep_chunk(&sweep, &queue, chunk)
        progress(job, chunk.count)
        give_back(&queue, chunk)

    # The gaps are spent, and have room for every node's depth.
    cdef length_t* depths = <length_t*>gaps
    find_depths(job, sweep.merges, 2 * n - 2, depths)
    for i in range(n):
        lengths[i] = depths[n - 1 - i]
    return 0
