"""The Garsia-Wachs work list.

Leaves join at the right end, and pairs leave from there. A merged node moves left, past every
entry that is no heavier. So the list never rises, except just after an isolated dip, and a
merged node's place follows from its weight alone.

That lets far moves wait. The list is a plain stack plus a queue of deferred nodes, which are
sorted in bulk and merged into the stack only when the right end draws near to their places.

Invariant: every deferred node weighs at least `ceiling`, and belongs left of `settled`.
"""

from structures.entries cimport Entry
from structures.run_queue cimport (
    Run, RunQueue, clear_queue, drop_spent_runs, open_queue, push, sort_loose,
)
from support.job cimport Job, allocate
from support.weight cimport INFINITE, at_most, equal, less, most, precedes, weight_t

cdef enum:
    # A node that would move further than this is deferred.
    REACH = 32
    # Entries settled at a time, and the number of infinite sentinels under the stack.
    BATCH = 64

cdef struct WorkList:
    Entry* bottom
    Entry* settled
    Entry* top  # one past the last entry
    weight_t ceiling
    RunQueue* deferred

cdef struct Cutoff:
    # Runs older than `run` give up their weights <= `weight`, newer ones those < `weight`.
    weight_t weight
    int run


cdef inline int open_list(
    WorkList* work, RunQueue* deferred, Job* job, size_t capacity, size_t inserts
) except -1 nogil:
    cdef Entry* bottom = <Entry*>allocate(job, capacity + BATCH, sizeof(Entry))
    cdef int i
    for i in range(BATCH):
        bottom[i] = Entry(INFINITE, 0)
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


cdef inline weight_t heaviest_of_last(const Entry* top, int count) noexcept nogil:
    # Of two neighbours at most one is a dip, and the other bounds all that follow.
    return most(top[-count].weight, top[1 - count].weight)


cdef inline void append(WorkList* work, Entry leaf) noexcept nogil:
    """Only after `take_pair` has answered False for this leaf's weight."""
    work.top[0] = leaf
    work.top += 1


cdef inline void insert(WorkList* work, Entry entry) noexcept nogil:
    cdef Entry* slot = work.top
    if at_most(work.ceiling, entry.weight):
        push(work.deferred, entry)
    elif at_most(heaviest_of_last(slot, REACH), entry.weight):
        push(work.deferred, entry)
        work.ceiling = entry.weight
        if work.settled < slot - <int>REACH:
            work.settled = slot - <int>REACH
    else:
        while at_most(slot[-1].weight, entry.weight):
            slot[0] = slot[-1]
            slot -= 1
        slot[0] = entry
        work.top += 1


cdef inline Entry* merge_into_stack(Entry* top, const Entry* run, size_t count) noexcept nogil:
    """Inserts `count` ascending entries. Returns the place of the last."""
    cdef Entry* target = top + count
    cdef size_t i
    for i in range(count):
        while at_most(top[-1].weight, run[i].weight):
            top -= 1
            target -= 1
            target[0] = top[0]
        target -= 1
        target[0] = run[i]
    return target


cdef inline Cutoff find_cutoff(const RunQueue* queue, weight_t limit) noexcept nogil:
    """The highest cutoff below `limit` at which no run gives more than a batch."""
    cdef Cutoff cutoff = Cutoff(limit, -1)
    cdef int i
    for i in range(queue.run_count):
        if queue.runs[i].end - queue.runs[i].head >= BATCH:
            if less(queue.runs[i].head[BATCH - 1].weight, cutoff.weight):
                cutoff = Cutoff(queue.runs[i].head[BATCH - 1].weight, i)
    return cutoff


cdef inline int settle(WorkList* work) except -1 nogil:
    """Brings in deferred nodes until at least a batch of entries is settled."""
    cdef RunQueue* queue = work.deferred
    cdef weight_t limit = heaviest_of_last(work.top, BATCH)
    cdef Cutoff cutoff = find_cutoff(queue, limit)
    if less(queue.lightest_loose, cutoff.weight):
        sort_loose(queue)
        cutoff = find_cutoff(queue, limit)

    cdef Run* run
    cdef Entry* last
    cdef Py_ssize_t count
    cdef int i
    work.settled = work.top - <int>BATCH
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


cdef inline int take_pair(WorkList* work, weight_t upcoming, Entry* pair) except -1 nogil:
    """Removes a locally minimal pair, if the upcoming leaf's weight makes one at the right end.

    Of equal weights, the one further right counts as lighter.
    """
    cdef WorkList copy
    if work.top - work.settled < 3:
        # Through a copy, so that the caller's list can stay in registers.
        copy = work[0]
        settle(&copy)
        work[0] = copy
    cdef Entry* top = work.top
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
