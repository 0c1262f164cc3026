"""Garsia-Wachs in one left-to-right scan: O(n log n) on every input.

The textbook moves each sum left through its work list. This departs from that in three ways.

- Long moves wait in the work list's queue, and are sorted in bulk.
- Counts have long stretches of light, tied weights. Each sum would pass the rest of its stretch and
  the sums before it, and end on a mispredicted branch. So a stretch is paired off first, and its
  sums then move together.
- A sum as heavy as the heaviest leaf never enters the list: it would pass everything, and stay
  there until the leaves are gone. Such sums are within a factor of two of each other, so the tree
  over them is balanced, with the lightest on its deeper level. A selection finds those, which on
  weights of one magnitude saves a third of the merges, and the costliest ones.
"""

from libc.stdint cimport uint32_t

from structures.entries cimport Entry
from structures.parents cimport Parents, open_parents, set_parent, to_depths
from structures.run_queue cimport RunQueue
from structures.selection cimport Selection, is_picked, select
from structures.work_list cimport (
    Slot, WorkList, append, has_many_under, insert, insert_run, is_empty, open_list, take_pair,
    take_pair_under,
)
from support.base cimport bit_length, length_t, unlikely
from support.job cimport Job, allocate, progress, tick
from support.weight cimport INFINITE, at_most, least, less, most, over, plus, weight_of, weight_t

# The sums that are set aside, oldest first.
cdef struct Heavy:
    weight_t* weights
    uint32_t* merges
    Py_ssize_t count


cdef inline weight_t heaviest_of(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    # From both ends, so that two chains of comparisons overlap.
    cdef weight_t front = weights[0], back = front
    cdef Py_ssize_t i
    for i in range((n + 1) // 2):
        front = most(front, weights[i])
        back = most(back, weights[n - 1 - i])
    return most(front, back)


cdef inline weight_t join(Parents tree, const Slot* pair, length_t merge) noexcept nogil:
    set_parent(tree, pair[0].node, merge)
    set_parent(tree, pair[1].node, merge)
    return plus(pair[0].weight, pair[1].weight)


cdef inline void set_aside(Heavy* heavy, weight_t weight, uint32_t merge) noexcept nogil:
    heavy.weights[heavy.count] = weight
    heavy.merges[heavy.count] = merge
    heavy.count += 1


cdef inline void absorb(Heavy* heavy, Parents tree, Slot last, length_t merge) noexcept nogil:
    """The list's last entry merges with the lightest heavy sum, the oldest of equals."""
    cdef Py_ssize_t i, lightest = 0
    cdef weight_t weight = heavy.weights[0]
    for i in range(heavy.count):
        if less(heavy.weights[i], weight):
            lightest, weight = i, heavy.weights[i]
    set_parent(tree, last.node, merge)
    tree.of_merge[heavy.merges[lightest]] = merge
    heavy.count -= 1
    for i in range(lightest, heavy.count):
        heavy.weights[i], heavy.merges[i] = heavy.weights[i + 1], heavy.merges[i + 1]
    set_aside(heavy, plus(weight, last.weight), merge)


cdef inline int balance(Job* job, Heavy heavy, Parents tree, Py_ssize_t merges) except -1 nogil:
    """Two stand-in merges are the parents of the heavy sums, one for each level."""
    cdef int height = bit_length(heavy.count - 1)
    cdef Selection deep
    cdef Py_ssize_t i
    select(&deep, job, heavy.weights, heavy.count, 2 * heavy.count - (<Py_ssize_t>1 << height))
    tree.of_merge[merges], tree.of_merge[merges + 1] = height - 2, height - 1
    for i in range(heavy.count):
        tree.of_merge[heavy.merges[i]] = merges + is_picked(&deep, heavy.weights[i])
    return to_depths(job, tree, merges)


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef RunQueue deferred
    cdef WorkList work
    cdef Parents tree
    cdef Heavy heavy
    open_list(&work, &deferred, job, n, n)
    open_parents(&tree, job, n, lengths)
    heavy.weights = <weight_t*>allocate(job, n // 2, sizeof(weight_t))
    heavy.merges = <uint32_t*>allocate(job, n // 2, sizeof(uint32_t))
    heavy.count = 0

    cdef Slot[2] pair
    cdef Entry* sums = <Entry*>allocate(job, n // 2, sizeof(Entry))
    cdef weight_t upcoming, total, bound, heaviest_leaf = heaviest_of(weights, n)
    cdef Py_ssize_t i, count, merges = 0
    cdef weight_t following = weights[0]
    for i in range(n + 1):
        # Read a turn ahead, so that a mispredicted branch does not wait for it.
        upcoming, following = following, weights[i + 1] if i + 1 < n else INFINITE
        while take_pair(&work, upcoming, pair):
            total = join(tree, pair, merges)
            bound = least(upcoming, plus(total, weight_of(1)))
            if at_most(heaviest_leaf, total):
                set_aside(&heavy, total, merges)
            elif unlikely(has_many_under(&work, bound)):
                sums[0], count = Entry(total, n + merges), 1
                bound = least(bound, over(heaviest_leaf, 1))
                while take_pair_under(&work, bound, pair):
                    merges += 1
                    sums[count] = Entry(join(tree, pair, merges), n + merges)
                    count += 1
                insert_run(&work, sums, count)
                progress(job, count)
            else:
                insert(&work, Entry(total, n + merges))
            merges += 1
            tick(job, merges)
        if i < n:
            append(&work, Entry(upcoming, i))

    if not is_empty(&work):
        absorb(&heavy, tree, work.top[-1], merges)
        merges += 1
    return balance(job, heavy, tree, merges)
