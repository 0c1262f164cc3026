"""The Garsia-Wachs work list.

Leaves join at the right end, and pairs leave from there. A merged node moves left, past every
entry that is no heavier. So the list never rises, except just after an isolated dip, and a
merged node's place follows from its weight alone.

That lets far moves wait. The list is a plain stack plus a queue of deferred nodes, which are
sorted in bulk and merged into the stack only when the right end draws near to their places.

Invariant: every deferred node weighs at least `ceiling`, and belongs left of `settled`.
"""

from libc.stdint cimport uint32_t

from structures.entries cimport Entry
from structures.run_queue cimport (
    Run, RunQueue, clear_queue, drop_spent_runs, open_queue, push, sort_loose,
)
from support.base cimport CHECKED, call_apart, invariant, prefetch, unlikely
from support.job cimport Job, allocate
from support.weight cimport INFINITE, at_most, equal, least, less, most, precedes, weight_t

cdef enum:
    # A node that would move further than this is deferred.
    REACH = 32
    # Entries settled at a time, and the number of infinite sentinels under the stack.
    BATCH = 64
    # Pairing in bulk costs one more mispredicted branch, and repays that from this many entries.
    MANY = 6

# An Entry on the stack. It is not packed, so that one load and one store move it.
cdef struct Slot:
    weight_t weight
    uint32_t node

cdef struct WorkList:
    Slot* bottom
    Slot* settled
    Slot* top  # one past the last entry
    weight_t ceiling
    RunQueue* deferred

cdef struct Cutoff:
    # Runs older than `run` give up their weights <= `weight`, newer ones those < `weight`.
    weight_t weight
    int run


cdef inline int open_list(
    WorkList* work, RunQueue* deferred, Job* job, size_t capacity, size_t inserts
) except -1 nogil:
    cdef Slot* bottom = <Slot*>allocate(job, capacity + BATCH, sizeof(Slot))
    cdef int i
    for i in range(BATCH):
        bottom[i] = Slot(INFINITE, 0)
    open_queue(deferred, job, inserts)
    work.bottom, work.deferred = bottom, deferred
    clear_list(work)
    return 0


cdef inline void clear_list(WorkList* work) noexcept nogil:
    work[0] = WorkList(work.bottom, work.bottom, work.bottom + <int>BATCH, INFINITE, work.deferred)
    clear_queue(work.deferred)


cdef inline bint is_empty(const WorkList* work) noexcept nogil:
    """Only after `take_pair` has answered False."""
    return work.top == work.bottom + <int>BATCH


cdef inline weight_t heaviest_of_last(const Slot* top, int count) noexcept nogil:
    # Of two neighbours at most one is a dip, and the other bounds all that follow.
    return most(top[-count].weight, top[1 - count].weight)


cdef inline void check_list(const WorkList* work) noexcept nogil:
    """The invariant, as far as a step relies on it."""
    cdef int i
    invariant(at_most(work.ceiling, work.deferred.lightest_loose))
    for i in range(work.deferred.run_count):
        invariant(at_most(work.ceiling, work.deferred.runs[i].head.weight))
    invariant(work.bottom <= work.settled <= work.top - 3)
    if work.settled != work.bottom:
        for i in range(1, 4):
            invariant(at_most(work.top[-i].weight, work.ceiling))


cdef inline bint passes(weight_t weight, const Slot* top, Py_ssize_t count) noexcept nogil:
    """Whether a node of this weight would move past the last `count` entries."""
    return at_most(top[-count].weight, weight) and at_most(top[1 - count].weight, weight)


cdef inline void append(WorkList* work, Entry leaf) noexcept nogil:
    """Only after `take_pair` has answered False for this leaf's weight."""
    work.top.weight, work.top.node = leaf.weight, leaf.node
    work.top += 1


cdef inline void insert(WorkList* work, Entry entry) noexcept nogil:
    cdef Slot* slot = work.top
    if at_most(work.ceiling, entry.weight):
        push(work.deferred, entry)
    elif unlikely(passes(entry.weight, slot, REACH)):
        push(work.deferred, entry)
        work.ceiling = entry.weight
        if work.settled < slot - <int>REACH:
            work.settled = slot - <int>REACH
    else:
        while at_most(slot[-1].weight, entry.weight):
            slot[0] = slot[-1]
            slot -= 1
        slot.weight, slot.node = entry.weight, entry.node
        work.top += 1


cdef inline Slot* merge_into_stack(Slot* top, const Entry* run, size_t count) noexcept nogil:
    """Inserts `count` ascending entries. Returns the place of the last."""
    cdef Slot* target = top + count
    cdef size_t i
    for i in range(count):
        while at_most(top[-1].weight, run[i].weight):
            top -= 1
            target -= 1
            target[0] = top[0]
        target -= 1
        target.weight, target.node = run[i].weight, run[i].node
    return target


cdef inline void insert_run(WorkList* work, const Entry* run, Py_ssize_t count) noexcept nogil:
    """Inserts ascending entries. What they pass is moved once, not once for each."""
    cdef weight_t last = run[count - 1].weight
    cdef Py_ssize_t i, reach = min(REACH + count, work.top - work.bottom)
    if less(last, work.ceiling) and not passes(last, work.top, reach):
        merge_into_stack(work.top, run, count)
        work.top += count
    else:
        for i in range(count):
            insert(work, run[i])


cdef inline Cutoff find_cutoff(const RunQueue* queue, weight_t limit) noexcept nogil:
    """The highest cutoff below `limit` at which no run gives more than a batch."""
    cdef Cutoff cutoff = Cutoff(limit, -1)
    cdef int i
    for i in range(queue.run_count):
        if queue.runs[i].end - queue.runs[i].head >= BATCH:
            if less(queue.runs[i].head[BATCH - 1].weight, cutoff.weight):
                cutoff = Cutoff(queue.runs[i].head[BATCH - 1].weight, i)
    return cutoff


cdef inline int settle(void* work_list) except -1 nogil:
    """Brings in deferred nodes until at least a batch of entries is settled."""
    cdef WorkList* work = <WorkList*>work_list
    cdef RunQueue* queue = work.deferred
    cdef weight_t limit = heaviest_of_last(work.top, BATCH)
    cdef Cutoff cutoff = find_cutoff(queue, limit)
    if less(queue.lightest_loose, cutoff.weight):
        sort_loose(queue)
        cutoff = find_cutoff(queue, limit)

    cdef Run* run
    cdef Slot* last
    cdef Py_ssize_t count
    cdef int i
    work.settled = work.top - <int>BATCH
    if work.top - work.bottom > 16 * BATCH:
        # A deep stack is out of the cache, and is read in bursts that the CPU does not foresee.
        for i in range(0, BATCH, 4):
            prefetch(work.top - 2 * BATCH - i)
    for i in range(queue.run_count):
        run = &queue.runs[i]
        count = BATCH if i == cutoff.run else 0
        while i != cutoff.run and count < run.end - run.head:
            if not precedes(run.head[count].weight, cutoff.weight, i < cutoff.run):
                break
            count += 1
        last = merge_into_stack(work.top, run.head, count)
        if i == cutoff.run:
            work.settled = last
        work.top += count
        run.head += count

    work.ceiling = drop_spent_runs(queue)
    if equal(work.ceiling, INFINITE):
        work.settled = work.bottom
    return 0


cdef inline int settle_top(WorkList* work) except -1 nogil:
    """Makes sure of the last three entries, which are all that a step looks at."""
    cdef WorkList copy
    if unlikely(work.top - work.settled < 3):
        # Through a copy, so that the caller's list can stay in registers.
        copy = work[0]
        call_apart(settle, &copy)
        work[0] = copy
    if CHECKED:
        check_list(work)
    return 0


cdef inline Slot* settle_all(WorkList* work) except NULL nogil:
    """Returns the first entry."""
    cdef RunQueue* queue = work.deferred
    cdef int i
    if less(queue.lightest_loose, INFINITE):
        sort_loose(queue)
    for i in range(queue.run_count):
        merge_into_stack(work.top, queue.runs[i].head, queue.runs[i].end - queue.runs[i].head)
        work.top += queue.runs[i].end - queue.runs[i].head
    clear_queue(queue)
    work.settled, work.ceiling = work.bottom, INFINITE
    return work.bottom + <int>BATCH


cdef inline int take_pair(WorkList* work, weight_t upcoming, Slot* pair) except -1 nogil:
    """Removes a locally minimal pair, if the upcoming leaf's weight makes one at the right end.

    Of equal weights, the one further right counts as lighter.
    """
    settle_top(work)
    cdef Slot* top = work.top
    if at_most(upcoming, top[-2].weight):
        return False
    if less(top[-3].weight, top[-1].weight):
        pair[0] = top[-3]
        pair[1] = top[-2]
        top[-3] = top[-1]
    else:
        pair[0] = top[-2]
        pair[1] = top[-1]
    work.top -= 2
    return True


cdef inline bint has_many_under(const WorkList* work, weight_t bound) noexcept nogil:
    """A guess at whether `take_pair_under` is worth trying."""
    return less(work.top[-MANY].weight, bound)


cdef inline bint take_pair_under(WorkList* work, weight_t bound, Slot* pair) noexcept nogil:
    """`take_pair`, where that is plainly the last two entries and both are under the bound.

    No node that reaches the bound can come between them, so it need not be inserted first. The
    sums of successive pairs do not fall.
    """
    cdef Slot* top = work.top
    if at_most(least(bound, work.ceiling), top[-2].weight):
        return False
    if less(top[-2].weight, top[-1].weight) or less(top[-3].weight, top[-1].weight):
        return False
    pair[0], pair[1] = top[-2], top[-1]
    work.top -= 2
    if work.top < work.settled:
        work.settled = work.top
    return True
