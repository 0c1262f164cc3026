"""A sequence of weighted entries as a B+-tree, searched by weight.

Entries lie in leaves, which are linked leftwards. Each node has a bound that no weight under it
exceeds. Removal leaves the bounds as they are; a search that one has misled tightens it.

Full nodes are split, and only empty ones are removed. All leaves stay at one depth, which is
logarithmic in the number of insertions (Sen and Tarjan, "Deletion without rebalancing in multiway
search trees"). So every operation takes amortised O(log n) time.

The sequence starts with two infinite entries, which are never removed.
"""

from libc.string cimport memcpy, memmove

from structures.entries cimport Entry
from support.base cimport CHECKED, invariant
from support.job cimport Job, allocate
from support.weight cimport INFINITE, at_most, less, most, weight_of, weight_t

cdef enum:
    # Larger nodes make a lower tree, but longer scans and moves inside each.
    LEAF_SIZE = 32
    FAN_OUT = 16

# What leaves and branches both start with.
cdef struct Head:
    weight_t bound
    Head* parent
    int count

cdef struct Leaf:
    Head head
    Leaf* previous
    Leaf* next
    Entry[32] entries

cdef struct Branch:
    Head head
    Head* children[16]

cdef struct BlockTree:
    Leaf* last
    Leaf* finger  # where the latest search ended, or else the last leaf
    Leaf* unused_leaves
    Leaf* freed_leaves  # linked by `next`
    Branch* unused_branches

# An entry, by its distance from the end of its leaf: the last one is 1. It stays valid while
# entries to its left come and go, though it may then need `resolve`.
cdef struct Place:
    Leaf* leaf
    int back


cdef inline int open_tree(BlockTree* tree, Job* job, size_t insertions) except -1 nogil:
    cdef size_t leaves = insertions // (LEAF_SIZE // 2) + 2
    cdef Leaf* leaf = <Leaf*>allocate(job, leaves, sizeof(Leaf))
    cdef size_t branches = leaves // (FAN_OUT // 2 - 1) + 16
    leaf.head = Head(INFINITE, NULL, 2)
    leaf.previous = leaf.next = NULL
    leaf.entries[0] = leaf.entries[1] = Entry(INFINITE, 0)
    tree[0] = BlockTree(leaf, leaf, leaf + 1, NULL, NULL)
    tree.unused_branches = <Branch*>allocate(job, branches, sizeof(Branch))
    return 0


cdef inline Place resolve(Place place) noexcept nogil:
    while place.back > place.leaf.head.count:
        place = Place(place.leaf.previous, place.back - place.leaf.head.count)
    return place


cdef inline Place left_of(Place place) noexcept nogil:
    return resolve(Place(place.leaf, place.back + 1))


cdef inline Entry* entry_at(Place place) noexcept nogil:
    return place.leaf.entries + place.leaf.head.count - place.back


cdef inline int index_in_parent(const Head* node) noexcept nogil:
    cdef int i = node.parent.count - 1
    while (<Branch*>node.parent).children[i] != node:
        i -= 1
    return i


cdef inline void link_left_of(BlockTree* tree, Head* new, Head* node) noexcept nogil:
    """Makes `new` the left sibling of `node`, splitting full ancestors."""
    cdef Branch* parent = <Branch*>node.parent
    cdef Branch* half
    cdef int i
    if parent == NULL:
        parent = tree.unused_branches
        tree.unused_branches += 1
        parent.head = Head(INFINITE, NULL, 1)
        parent.children[0], node.parent = node, &parent.head
    i = index_in_parent(node)
    memmove(parent.children + i + 1, parent.children + i, (parent.head.count - i) * sizeof(Head*))
    parent.children[i], new.parent = new, &parent.head
    parent.head.count += 1
    if parent.head.count < FAN_OUT:
        return
    half = tree.unused_branches
    tree.unused_branches += 1
    half.head = Head(parent.head.bound, NULL, FAN_OUT // 2)
    parent.head.count = FAN_OUT // 2
    for i in range(FAN_OUT // 2):
        half.children[i], parent.children[i] = parent.children[i], parent.children[i + FAN_OUT // 2]
        half.children[i].parent = &half.head
    tighten_branch(parent)
    link_left_of(tree, &half.head, &parent.head)


cdef inline void tighten_branch(Branch* branch) noexcept nogil:
    cdef int i
    branch.head.bound = weight_of(0)
    for i in range(branch.head.count):
        branch.head.bound = most(branch.head.bound, branch.children[i].bound)


cdef inline void tighten_leaf(Leaf* leaf) noexcept nogil:
    cdef int i
    leaf.head.bound = weight_of(0)
    for i in range(leaf.head.count):
        leaf.head.bound = most(leaf.head.bound, leaf.entries[i].weight)


cdef inline void split(BlockTree* tree, Leaf* leaf) noexcept nogil:
    """The left half moves, so that places keep their meaning."""
    cdef Leaf* half = tree.freed_leaves
    if half == NULL:
        half = tree.unused_leaves
        tree.unused_leaves += 1
    else:
        tree.freed_leaves = half.next
    half.head = Head(leaf.head.bound, NULL, LEAF_SIZE // 2)
    leaf.head.count = LEAF_SIZE // 2
    memcpy(half.entries, leaf.entries, LEAF_SIZE // 2 * sizeof(Entry))
    memcpy(leaf.entries, leaf.entries + LEAF_SIZE // 2, LEAF_SIZE // 2 * sizeof(Entry))
    tighten_leaf(leaf)
    half.previous, half.next = leaf.previous, leaf
    leaf.previous = half
    if half.previous != NULL:
        half.previous.next = half
    link_left_of(tree, &half.head, &leaf.head)


cdef inline Place insert_after(BlockTree* tree, Place place, Entry entry) noexcept nogil:
    cdef Entry* slot = entry_at(place) + 1
    cdef Head* node = &place.leaf.head
    if place.back > 1:
        memmove(slot + 1, slot, (place.back - 1) * sizeof(Entry))
    slot[0] = entry
    node.count += 1
    while less(node.bound, entry.weight):
        node.bound = entry.weight
        node = node.parent
    if place.leaf.head.count == LEAF_SIZE:
        split(tree, place.leaf)
    return resolve(place)


cdef inline void drop_leaf(BlockTree* tree, Leaf* leaf) noexcept nogil:
    """It is never the first or the last."""
    cdef Head* node = &leaf.head
    cdef Head** children
    cdef int i
    leaf.previous.next, leaf.next.previous = leaf.next, leaf.previous
    if tree.finger == leaf:
        tree.finger = tree.last
    leaf.next, tree.freed_leaves = tree.freed_leaves, leaf
    while node.count == 0:
        i, children = index_in_parent(node), (<Branch*>node.parent).children
        node = node.parent
        node.count -= 1
        memmove(children + i, children + i + 1, (node.count - i) * sizeof(Head*))


cdef inline Entry remove_left_of(BlockTree* tree, Place place) noexcept nogil:
    cdef Place left = left_of(place)
    cdef Entry* slot = entry_at(left)
    cdef Entry entry = slot[0]
    cdef int i
    for i in range(left.back - 1):
        slot[i] = slot[i + 1]
    left.leaf.head.count -= 1
    if left.leaf.head.count == 0:
        drop_leaf(tree, left.leaf)
    return entry


cdef inline void check_leaf(const Leaf* leaf) noexcept nogil:
    cdef const Head* node = &leaf.head
    cdef int i
    invariant(0 < node.count < LEAF_SIZE)
    for i in range(node.count):
        invariant(at_most(leaf.entries[i].weight, node.bound))
    while node.parent != NULL:
        invariant(at_most(node.bound, node.parent.bound) and node.parent.count < FAN_OUT)
        node = node.parent


cdef inline Place search_leaf(Place start, weight_t weight) noexcept nogil:
    """The leaf is NULL if there is no such entry in it."""
    cdef Leaf* leaf = start.leaf
    cdef int i = leaf.head.count - start.back
    if CHECKED:
        check_leaf(leaf)
    if at_most(weight, leaf.head.bound):
        while i >= 0 and less(leaf.entries[i].weight, weight):
            i -= 1
        if i >= 0:
            return Place(leaf, leaf.head.count - i)
        tighten_leaf(leaf)
    return Place(NULL, 0)


cdef inline Place search_left(Place start, weight_t weight) noexcept nogil:
    """The nearest entry of at least this weight, at `start` or left of it."""
    cdef Place found = search_leaf(start, weight)
    cdef Head* node = &start.leaf.head
    cdef Branch* branch
    cdef int i, height = 0
    while found.leaf == NULL:
        # Nothing is left to search under `node`. Climb until there is a sibling to descend into.
        branch, i = <Branch*>node.parent, index_in_parent(node)
        while True:
            i -= 1
            while i >= 0 and less(branch.children[i].bound, weight):
                i -= 1
            if i < 0:
                if at_most(weight, branch.head.bound):
                    tighten_branch(branch)
                node = &branch.head
                height += 1
                break
            node = branch.children[i]
            if height == 0:
                found = search_leaf(Place(<Leaf*>node, 1), weight)
                break
            branch, i = <Branch*>node, node.count
            height -= 1
    return found
