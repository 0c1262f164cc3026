"""Hu-Tucker with mergeable queues: O(n log n).

The unmerged leaves cut the sequence into gaps. Two nodes are joinable when they lie in or
border on the same gap. A gap's lightest pair that beats those of both neighbouring gaps would
be merged by the textbook's global rule too (least sum, then leftmost), whatever happens
elsewhere first. So a cursor walks downhill to such a gap, and no global queue is needed.
"""

from optimal.zero_runs cimport solve_folding_zeros
from structures.pairing_heap cimport Node, Queue, index_t, lighter, meld, pop, push
from support.base cimport INFINITE, TOTAL_LIMIT, length_t, weight_t
from support.job cimport Job, allocate, progress, tick

cdef enum:
    # A merge in a large queue misses the cache many times.
    STEPS_PER_MERGE = 32

# Gap g lies to the right of leaf g. Leaves 0 and n + 1 are infinitely heavy.
cdef struct Gap:
    weight_t least_sum
    Queue merged
    index_t previous
    index_t next

cdef struct Merge:
    index_t left
    index_t right


cdef inline void update_least_sum(const Node* nodes, Gap* gaps, index_t g) noexcept nogil:
    cdef weight_t left = nodes[g].weight, right = nodes[gaps[g].next].weight
    gaps[g].least_sum = (
        min(min(left, right), nodes[gaps[g].merged.heap].weight)
        + min(max(left, right), nodes[gaps[g].merged.first].weight)
    )


cdef inline index_t remove_leaf(Node* nodes, Gap* gaps, index_t leaf) noexcept nogil:
    """Joins the gaps on both sides of the leaf, and returns the joint gap."""
    cdef index_t g = gaps[leaf].previous
    meld(nodes, &gaps[g].merged, gaps[leaf].merged)
    gaps[g].next = gaps[leaf].next
    gaps[gaps[g].next].previous = g
    return g


cdef inline index_t merge_in_gap(Node* nodes, Gap* gaps, index_t g, Merge* merge) noexcept nogil:
    """Merges the gap's lightest pair into its left node. Returns the gap which holds that."""
    cdef Queue* queue = &gaps[g].merged
    cdef index_t light = g, heavy = gaps[g].next, a, b
    if lighter(nodes, heavy, light):
        light, heavy = heavy, light
    if lighter(nodes, queue.heap, light):
        a, b = queue.first, queue.heap
        pop(nodes, queue)
        pop(nodes, queue)
    elif queue.first and lighter(nodes, queue.first, heavy):
        a, b = queue.first, light
        pop(nodes, queue)
        g = remove_leaf(nodes, gaps, light)
    else:
        a, b = g, gaps[g].next
        remove_leaf(nodes, gaps, b)
        g = remove_leaf(nodes, gaps, a)
    merge[0] = Merge(min(a, b), max(a, b))
    nodes[merge.left].weight += nodes[merge.right].weight
    push(nodes, &gaps[g].merged, merge.left)
    update_least_sum(nodes, gaps, g)
    return g


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef Node* nodes = <Node*>allocate(job, n + 2, sizeof(Node))
    cdef Gap* gaps = <Gap*>allocate(job, n + 2, sizeof(Gap))
    cdef Merge* merges = <Merge*>allocate(job, n - 1, sizeof(Merge))
    cdef Py_ssize_t i
    nodes[0] = nodes[n + 1] = Node(TOTAL_LIMIT, 0, 0)
    for i in range(n):
        nodes[i + 1] = Node(weights[i], 0, 0)
        tick(job, i)
    for i in range(n + 1):
        gaps[i] = Gap(nodes[i].weight + nodes[i + 1].weight, Queue(0, 0, 0), i - 1, i + 1)
        tick(job, i)
    # One more gap closes the ring, and is never the lightest.
    gaps[n + 1] = Gap(INFINITE, Queue(0, 0, 0), n, 0)
    gaps[0].previous = n + 1

    cdef index_t g = 0
    for i in range(n - 1):
        while gaps[gaps[g].previous].least_sum <= gaps[g].least_sum:
            g = gaps[g].previous
        while gaps[gaps[g].next].least_sum < gaps[g].least_sum:
            g = gaps[g].next
        g = merge_in_gap(nodes, gaps, g, &merges[i])
        progress(job, STEPS_PER_MERGE)

    lengths[0] = 0
    for i in range(n - 2, -1, -1):
        lengths[merges[i].left - 1] += 1
        lengths[merges[i].right - 1] = lengths[merges[i].left - 1]
        tick(job, i)
    return 0


cdef inline int solve_any_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return solve_folding_zeros(solve_row, job, weights, n, lengths)
