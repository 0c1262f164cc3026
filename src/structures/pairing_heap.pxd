"""Mergeable priority queues: pairing heaps whose nodes share one arena.

A node's index is its position in the sequence, and breaks ties: left is lighter. Node 0 is
infinitely heavy and stands for "none". A queue keeps its lightest node outside the heap, so its
two lightest are both at hand.
"""

from libc.stdint cimport uint32_t

from structures.entries cimport Entry
from support.base cimport invariant, prefetch
from support.job cimport Job, tick
from support.weight cimport precedes, weight_t

ctypedef uint32_t index_t

cdef struct Node:
    weight_t weight
    index_t child
    index_t sibling

cdef struct Queue:
    index_t first
    index_t heap
    index_t newest  # the last node pushed, while it is in the heap


cdef inline bint lighter(const Node* nodes, index_t a, index_t b) noexcept nogil:
    return precedes(nodes[a].weight, nodes[b].weight, a < b)


cdef inline void adopt(Node* nodes, index_t parent, index_t child) noexcept nogil:
    invariant(lighter(nodes, parent, child))
    nodes[child].sibling = nodes[parent].child
    nodes[parent].child = child


cdef inline index_t link(Node* nodes, index_t a, index_t b) noexcept nogil:
    if a == 0 or b == 0:
        return a | b
    cdef index_t root = a if lighter(nodes, a, b) else b
    adopt(nodes, root, a ^ b ^ root)
    return root


cdef inline index_t link_siblings(Node* nodes, index_t node) noexcept nogil:
    """Links them in twos from the left, then links the results from the right."""
    cdef index_t partner, following, linked = 0, root = 0
    while node:
        partner = nodes[node].sibling
        following = nodes[partner].sibling
        node = link(nodes, node, partner)
        nodes[node].sibling = linked
        linked, node = node, following
    while linked:
        following = nodes[linked].sibling
        root = link(nodes, root, linked)
        linked = following
    return root


cdef inline void pop(Node* nodes, Queue* queue) noexcept nogil:
    invariant(not queue.first or not lighter(nodes, queue.heap, queue.first))
    queue.first = queue.heap
    queue.heap = link_siblings(nodes, nodes[queue.first].child)
    nodes[queue.first].child = 0
    if queue.newest == queue.first:
        queue.newest = 0


cdef inline void push(Node* nodes, Queue* queue, index_t node) noexcept nogil:
    if lighter(nodes, node, queue.first):
        node, queue.first = queue.first, node
    # Sums mostly come in ascending order. Chaining them makes their pops O(1).
    if queue.newest and node and lighter(nodes, queue.newest, node):
        adopt(nodes, queue.newest, node)
    else:
        queue.heap = link(nodes, queue.heap, node)
    queue.newest = node


cdef inline void meld(Node* nodes, Queue* queue, Queue other) noexcept nogil:
    if other.first == 0:
        return
    if lighter(nodes, other.first, queue.first):
        queue.first, other.first = other.first, queue.first
    queue.heap = link(nodes, queue.heap, link(nodes, other.heap, other.first))
    if queue.newest == 0:
        queue.newest = other.newest


cdef inline Py_ssize_t pop_lighter(
    Job* job, Node* nodes, Queue* queue, index_t bound, Entry* found
) except -1 nogil:
    """Removes every node that is lighter than `bound`, in no order. There must be two or more.

    Popping them one by one would miss the cache at each step, and wait each time. Here the nodes
    to visit are queued, so the misses overlap. The subtrees that stay are linked once, at the end,
    which is Fredman, Sedgewick, Sleator and Tarjan's lazy deletion.
    """
    cdef index_t node, sibling, staying = 0
    cdef Py_ssize_t visited = 0, queued = 2, count = 0
    found[0].node, found[1].node = queue.first, queue.heap
    nodes[queue.first].sibling = nodes[queue.heap].sibling = 0
    while visited < queued:
        node = found[visited].node
        visited += 1
        sibling = nodes[node].sibling
        prefetch(nodes + sibling)
        found[queued].node = sibling
        queued += sibling != 0
        if lighter(nodes, node, bound):
            prefetch(nodes + nodes[node].child)
            found[queued].node = nodes[node].child
            queued += nodes[node].child != 0
            nodes[node].child = 0
            found[count] = Entry(nodes[node].weight, node)
            count += 1
        else:
            nodes[node].sibling = staying
            staying = node
        tick(job, visited)
    queue[0] = Queue(0, link_siblings(nodes, staying), 0)
    if queue.heap:
        pop(nodes, queue)
    return count
