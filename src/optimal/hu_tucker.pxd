"""Hu-Tucker with mergeable queues: O(n log n).

The unmerged leaves cut the sequence into gaps, and two nodes are joinable when they lie in or
border on the same gap. The textbook merges the lightest joinable pair of all (least sum, then
leftmost). Two kinds of pair are merged by that rule whatever happens elsewhere first, so no global
queue is needed:

- A gap's lightest pair, if it beats those of both neighbouring gaps. A cursor walks downhill to
  such a gap.
- Two nodes that are the lightest of their gap, its two leaves included. Where many of those follow
  each other, they leave the heap together, and are sorted and merged as by Huffman.
"""

from optimal.zero_runs cimport solve_folding_zeros
from structures.entries cimport Entry, sort_entries
from structures.pairing_heap cimport Node, Queue, index_t, lighter, meld, pop, pop_lighter, push
from support.base cimport length_t
from support.job cimport Job, allocate, progress, tick
from support.weight cimport (
    INFINITE, TOTAL_LIMIT, at_most, equal, least, less, most, plus, precedes, weight_of, weight_t,
)

cdef enum:
    # A merge in a large queue misses the cache many times.
    STEPS_PER_MERGE = 32
    # Merges in a row, inside one gap, before the rest are done in bulk. Sorting only pays for
    # more nodes than the cache holds.
    STREAK = 1024

# Leaf i is node i + 1. Nodes 0 and n + 1 are infinitely heavy leaves.
cdef struct Gap:
    weight_t least_sum
    Queue merged
    index_t left

cdef struct Merge:
    index_t left
    index_t right

# Two stacks of gaps, with the cursor's gap on top of the first. Those further right than the
# second stack are empty, and are made when the cursor reaches them.
cdef struct Gaps:
    Gap* current
    Gap* following
    Gap* end
    index_t last_leaf

cdef struct Forest:
    Node* nodes
    Merge* next_merge
    Entry* bulk
    Entry* spare


cdef inline Gap empty_gap(const Node* nodes, index_t left, index_t last_leaf) noexcept nogil:
    if left > last_leaf:
        return Gap(INFINITE, Queue(0, 0, 0), left)
    return Gap(plus(nodes[left].weight, nodes[left + 1].weight), Queue(0, 0, 0), left)


cdef inline Gap take_following(const Node* nodes, Gaps* gaps) noexcept nogil:
    cdef Gap gap = gaps.following[0]
    if gaps.following + 1 == gaps.end:
        gaps.following[0] = empty_gap(nodes, gap.left + 1, gaps.last_leaf)
    else:
        gaps.following += 1
    return gap


cdef inline void walk_downhill(const Node* nodes, Gaps* gaps) noexcept nogil:
    while at_most(gaps.current[-1].least_sum, gaps.current.least_sum):
        gaps.following -= 1
        gaps.following[0] = gaps.current[0]
        gaps.current -= 1
    while less(gaps.following.least_sum, gaps.current.least_sum):
        gaps.current += 1
        gaps.current[0] = take_following(nodes, gaps)


cdef inline void remove_leaf(Node* nodes, Gaps* gaps, index_t leaf) noexcept nogil:
    """Joins the cursor's gap to its neighbour beyond that leaf."""
    if leaf == gaps.current.left:
        gaps.current -= 1
        meld(nodes, &gaps.current.merged, gaps.current[1].merged)
    else:
        meld(nodes, &gaps.current.merged, take_following(nodes, gaps).merged)


cdef inline index_t record(Forest* forest, index_t a, index_t b, weight_t total) noexcept nogil:
    """The sum takes the place of the left one."""
    cdef index_t left = min(a, b)
    forest.next_merge[0] = Merge(left, max(a, b))
    forest.next_merge += 1
    forest.nodes[left].weight = total
    return left


cdef inline void merge(Forest* forest, Queue* queue, index_t a, index_t b) noexcept nogil:
    cdef weight_t total = plus(forest.nodes[a].weight, forest.nodes[b].weight)
    push(forest.nodes, queue, record(forest, a, b, total))


cdef inline bint before(Entry a, Entry b) noexcept nogil:
    return precedes(a.weight, b.weight, a.node < b.node)


cdef inline int sort_by_weight_and_place(
    Job* job, Entry* entries, Entry* spare, Py_ssize_t n
) except -1 nogil:
    cdef Py_ssize_t i, end, start = 0
    cdef weight_t weight
    sort_entries(job, entries, spare, n)
    while start < n:
        weight, end = entries[start].weight, start + 1
        while end < n and equal(entries[end].weight, weight):
            end += 1
        if end - start > 1:
            for i in range(start, end):
                entries[i].weight = weight_of(entries[i].node)
            sort_entries(job, entries + start, spare, end - start)
            for i in range(start, end):
                entries[i].weight = weight
        start = end
    return 0


cdef inline int merge_in_bulk(Job* job, Forest* forest, Queue* queue, index_t leaf) except -1 nogil:
    """Merges nodes that are lighter than the leaf until fewer than two are left."""
    cdef Entry bound = Entry(forest.nodes[leaf].weight, leaf)
    cdef Entry* old = forest.bulk
    cdef Entry* new = forest.spare
    cdef Entry* new_end = new
    cdef Entry[2] pair
    cdef Py_ssize_t i, count = pop_lighter(job, forest.nodes, queue, leaf, old)
    cdef bint is_new
    sort_by_weight_and_place(job, old, new, count)
    old[count] = new_end[0] = bound
    while count >= 2:
        for i in range(2):
            is_new = before(new[0], old[0])
            pair[i] = (new if is_new else old)[0]
            new += is_new
            old += 1 - is_new
        pair[0].weight = plus(pair[0].weight, pair[1].weight)
        pair[0].node = record(forest, pair[0].node, pair[1].node, pair[0].weight)
        count -= 2
        if before(pair[0], bound):
            new_end[0], new_end[1] = pair[0], bound
            new_end += 1
            count += 1
        else:
            push(forest.nodes, queue, pair[0].node)
        progress(job, 1)
    if count:
        push(forest.nodes, queue, (new if before(new[0], old[0]) else old).node)
    return 0


cdef inline int merge_in_gap(Job* job, Forest* forest, Gaps* gaps) except -1 nogil:
    """Merges the lightest pair of the cursor's gap, and more if no leaf is in them."""
    cdef Node* nodes = forest.nodes
    cdef Queue* queue = &gaps.current.merged
    cdef index_t light = gaps.current.left, heavy = gaps.following.left, a, b
    cdef int streak = 0
    if less(nodes[heavy].weight, nodes[light].weight):
        light, heavy = heavy, light
    while lighter(nodes, queue.heap, light):
        if streak == STREAK:
            return merge_in_bulk(job, forest, queue, light)
        a, b = queue.first, queue.heap
        pop(nodes, queue)
        pop(nodes, queue)
        merge(forest, queue, a, b)
        streak += 1
    if streak:
        return 0
    if queue.first and lighter(nodes, queue.first, heavy):
        heavy = queue.first
        pop(nodes, queue)
    else:
        remove_leaf(nodes, gaps, heavy)
    remove_leaf(nodes, gaps, light)
    merge(forest, &gaps.current.merged, light, heavy)
    return 0


cdef inline void update_least_sum(const Node* nodes, Gaps* gaps) noexcept nogil:
    cdef Gap* gap = gaps.current
    cdef weight_t left = nodes[gap.left].weight, right = nodes[gaps.following.left].weight
    gap.least_sum = plus(
        least(least(left, right), nodes[gap.merged.heap].weight),
        least(most(left, right), nodes[gap.merged.first].weight),
    )


cdef inline Merge* combine(Job* job, const weight_t* weights, Py_ssize_t n) except NULL nogil:
    """The first phase: the n - 1 merges, each after those that it depends on."""
    cdef Node* nodes = <Node*>allocate(job, n + 2, sizeof(Node))
    cdef Merge* merges = <Merge*>allocate(job, n - 1, sizeof(Merge))
    cdef Entry* bulk = <Entry*>allocate(job, n + 4, sizeof(Entry))
    cdef Forest forest = Forest(nodes, merges, bulk, bulk + n // 2 + 2)
    cdef Py_ssize_t i
    nodes[0] = nodes[n + 1] = Node(TOTAL_LIMIT, 0, 0)
    for i in range(n):
        nodes[i + 1] = Node(weights[i], 0, 0)
    progress(job, n)

    cdef Gap* room = <Gap*>allocate(job, n + 4, sizeof(Gap))
    cdef Gaps gaps = Gaps(room + 1, room + n + 3, room + n + 4, n)
    room[0].least_sum = INFINITE
    gaps.current[0] = empty_gap(nodes, 0, n)
    gaps.following[0] = empty_gap(nodes, 1, n)
    while forest.next_merge != merges + n - 1:
        walk_downhill(nodes, &gaps)
        merge_in_gap(job, &forest, &gaps)
        update_least_sum(nodes, &gaps)
        progress(job, STEPS_PER_MERGE)
    return merges


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef const Merge* merges = combine(job, weights, n)
    cdef Merge made
    cdef Py_ssize_t i
    lengths[0] = 0
    for i in range(n - 2, -1, -1):
        made = merges[i]
        lengths[made.left - 1] = lengths[made.right - 1] = lengths[made.left - 1] + 1
        tick(job, i)
    return 0


cdef inline int solve_any_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return solve_folding_zeros(solve_row, job, weights, n, lengths)
