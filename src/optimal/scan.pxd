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

cdef extern from "support/weight.h":
    """
    /* A call would keep the scan out of registers, and cost a fifth. Cython cannot say so. */
    struct af_scan;
    static AF_ALWAYS_INLINE int af_next_heavy(struct af_scan *, af_weight);
    """

cdef struct Scan "af_scan":
    Job* job
    WorkList work
    Parents tree
    Py_ssize_t merges
    Entry* sums  # of a stretch
    weight_t wall  # a sum that reaches this does not enter the list
    Slot heavy  # the last that did

# The sums that are set aside, oldest first.
cdef struct Heavy:
    weight_t* weights
    uint32_t* nodes
    Py_ssize_t count


cdef inline weight_t heaviest_of(const weight_t* weights, Py_ssize_t n) noexcept nogil:
    # From both ends, so that two chains of comparisons overlap.
    cdef weight_t front = weights[0], back = front
    cdef Py_ssize_t i
    for i in range((n + 1) // 2):
        front = most(front, weights[i])
        back = most(back, weights[n - 1 - i])
    return most(front, back)


cdef inline Entry join(Scan* scan, const Slot* pair) noexcept nogil:
    set_parent(scan.tree, pair[0].node, scan.merges)
    set_parent(scan.tree, pair[1].node, scan.merges)
    scan.merges += 1
    return Entry(plus(pair[0].weight, pair[1].weight), scan.tree.n + scan.merges - 1)


cdef inline int open_scan(
    Scan* scan, RunQueue* deferred, Job* job, Py_ssize_t n, Py_ssize_t inserts, length_t* lengths
) except -1 nogil:
    """`inserts` is at least n."""
    open_list(&scan.work, deferred, job, n, inserts)
    open_parents(&scan.tree, job, n, lengths)
    # The queue needs its spare only to sort, which it never does during a stretch.
    scan.sums = deferred.spare
    scan.job, scan.merges = job, 0
    return 0


cdef inline int next_heavy "af_next_heavy"(Scan* scan, weight_t upcoming) except -1 nogil:
    """Merges the pairs that the upcoming leaf makes. Breaks off, with True, at a heavy sum."""
    cdef Slot[2] pair
    cdef Entry first
    cdef weight_t bound
    cdef Py_ssize_t count
    while take_pair(&scan.work, upcoming, pair):
        first = join(scan, pair)
        tick(scan.job, scan.merges)
        if at_most(scan.wall, first.weight):
            scan.heavy = Slot(first.weight, first.node)
            return True
        bound = least(upcoming, plus(first.weight, weight_of(1)))
        if unlikely(has_many_under(&scan.work, bound)):
            scan.sums[0], count = first, 1
            bound = least(bound, over(scan.wall, 1))
            while take_pair_under(&scan.work, bound, pair):
                scan.sums[count] = join(scan, pair)
                count += 1
            insert_run(&scan.work, scan.sums, count)
            progress(scan.job, count)
        else:
            insert(&scan.work, first)
    return False


cdef inline int open_heavy(Heavy* heavy, Job* job, Py_ssize_t capacity) except -1 nogil:
    heavy.weights = <weight_t*>allocate(job, capacity, sizeof(weight_t))
    heavy.nodes = <uint32_t*>allocate(job, capacity, sizeof(uint32_t))
    heavy.count = 0
    return 0


cdef inline void set_aside(Heavy* heavy, Slot entry) noexcept nogil:
    heavy.weights[heavy.count] = entry.weight
    heavy.nodes[heavy.count] = entry.node
    heavy.count += 1


cdef inline void absorb(Heavy* heavy, Parents tree, Slot last, length_t merge) noexcept nogil:
    """The list's last entry merges with the lightest heavy sum, the oldest of equals."""
    cdef Py_ssize_t i, lightest = 0
    cdef weight_t weight = heavy.weights[0]
    for i in range(heavy.count):
        if less(heavy.weights[i], weight):
            lightest, weight = i, heavy.weights[i]
    set_parent(tree, last.node, merge)
    set_parent(tree, heavy.nodes[lightest], merge)
    heavy.count -= 1
    for i in range(lightest, heavy.count):
        heavy.weights[i], heavy.nodes[i] = heavy.weights[i + 1], heavy.nodes[i + 1]
    set_aside(heavy, Slot(plus(weight, last.weight), tree.n + merge))


cdef inline int finish(
    Job* job, WorkList work, Parents tree, Py_ssize_t merges, Heavy heavy
) except -1 nogil:
    """Two stand-in merges are the parents of the heavy sums, one for each level."""
    cdef Py_ssize_t i
    if not is_empty(&work):
        absorb(&heavy, tree, work.top[-1], merges)
        merges += 1
    cdef int height = bit_length(heavy.count - 1)
    cdef Selection deep
    select(&deep, job, heavy.weights, heavy.count, 2 * heavy.count - (<Py_ssize_t>1 << height))
    tree.of_merge[merges], tree.of_merge[merges + 1] = height - 2, height - 1
    for i in range(heavy.count):
        set_parent(tree, heavy.nodes[i], merges + is_picked(&deep, heavy.weights[i]))
    return to_depths(job, tree, merges)


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    cdef RunQueue deferred
    cdef Scan scan
    cdef Heavy heavy
    open_scan(&scan, &deferred, job, n, n, lengths)
    open_heavy(&heavy, job, n // 2)
    scan.wall = heaviest_of(weights, n)

    cdef weight_t upcoming, following = weights[0]
    cdef Py_ssize_t i
    for i in range(n + 1):
        # Read a turn ahead, so that a mispredicted branch does not wait for it.
        upcoming, following = following, weights[i + 1] if i + 1 < n else INFINITE
        while next_heavy(&scan, upcoming):
            set_aside(&heavy, scan.heavy)
        if i < n:
            append(&scan.work, Entry(upcoming, i))
    return finish(job, scan.work, scan.tree, scan.merges, heavy)
