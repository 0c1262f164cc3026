"""The textbook's Garsia-Wachs, ties included, on a balanced tree: O(n log n) on every input.

The textbook merges the lightest neighbours, the rightmost on ties, and moves their sum right past
all lighter nodes. Merging the rightmost locally minimal pair instead gives the same tree (Knuth,
volume 3, section 6.2.2). The list is held mirrored, so leaves join at its end and sums move left.
"""

from optimal.zero_runs cimport solve_folding_zeros
from structures.block_tree cimport (
    BlockTree, Leaf, Place, entry_at, insert_after, left_of, open_tree, remove_left_of, resolve,
    search_left,
)
from structures.entries cimport Entry
from structures.parents cimport Parents, open_parents, set_parent, to_depths
from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport TOTAL_LIMIT, less, most, plus, weight_t

cdef enum:
    STEPS_PER_MERGE = 8


cdef inline Place find_stop(
    BlockTree* work, Place place, weight_t total, bint at_the_end
) noexcept nogil:
    """The entry that a sum from just left of `place` stops at.

    Successive sums often stop close together. In a 2-descending list, two neighbours that are
    lighter than the sum show that all after them are too, so the search can start before those.
    """
    cdef Leaf* beyond = work.finger.next
    cdef Place start = left_of(place)
    if at_the_end and less(start.leaf.head.bound, total) and beyond != NULL:
        if beyond != work.last and beyond.head.count >= 2:
            if less(most(beyond.entries[0].weight, beyond.entries[1].weight), total):
                start = Place(work.finger, 1)
    start = search_left(start, total)
    work.finger = start.leaf
    return start


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef BlockTree work
    cdef Parents tree
    open_tree(&work, job, 2 * n + 2)
    open_parents(&tree, job, n, lengths)
    # Entries that may end a locally minimal pair, from right to left. All else is 2-descending.
    cdef Place* pending = <Place*>allocate(job, n + 1, sizeof(Place))
    cdef Place place
    cdef Entry left, right, entry
    cdef Py_ssize_t i, size, merges = 0
    for i in range(n - 1, -2, -1):
        entry = Entry(weights[i] if i >= 0 else TOTAL_LIMIT, i)
        pending[0], size = insert_after(&work, Place(work.last, 1), entry), 1
        while size:
            place = resolve(pending[size - 1])
            if less(entry_at(place).weight, entry_at(left_of(left_of(place))).weight):
                size -= 1
                continue
            right = remove_left_of(&work, place)
            left = remove_left_of(&work, place)
            set_parent(tree, left.node, merges)
            set_parent(tree, right.node, merges)
            entry = Entry(plus(left.weight, right.weight), n + merges)
            place = find_stop(&work, place, entry.weight, size == 1)
            pending[size] = insert_after(&work, place, entry)
            size += 1
            merges += 1
            progress(job, STEPS_PER_MERGE)
    tree.of_merge[n - 2] = 0
    return to_depths(job, tree, n - 2)


cdef inline int solve_any_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    return solve_folding_zeros(solve_row, job, weights, n, lengths)
