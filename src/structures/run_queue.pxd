"""A priority queue that sorts only when asked: a log-structured merge tree in one array.

The array holds sorted runs, oldest first, then the loose entries pushed since the last sort.
A new run absorbs its elders until they are over twice its size, so there are O(log n) runs and
an entry is merged O(log n) times. Equal weights leave in the order in which they came.
"""

from libc.string cimport memcpy

from structures.entries cimport Entry, sort_entries
from support.base cimport CHECKED, invariant
from support.job cimport Job, allocate, progress
from support.weight cimport INFINITE, at_most, equal, least, less, weight_t

cdef struct Run:
    Entry* head
    Entry* end

cdef struct RunQueue:
    Job* job
    Entry* storage
    Entry* spare
    Run loose
    weight_t lightest_loose
    int run_count
    Run[64] runs


cdef inline void clear_queue(RunQueue* queue) noexcept nogil:
    queue.loose = Run(queue.storage, queue.storage)
    queue.lightest_loose = INFINITE
    queue.run_count = 0


cdef inline int open_queue(RunQueue* queue, Job* job, size_t pushes) except -1 nogil:
    queue.job = job
    queue.storage = <Entry*>allocate(job, pushes, sizeof(Entry))
    queue.spare = <Entry*>allocate(job, pushes, sizeof(Entry))
    clear_queue(queue)
    return 0


cdef inline void push(RunQueue* queue, Entry entry) noexcept nogil:
    queue.loose.end[0] = entry
    queue.loose.end += 1
    queue.lightest_loose = least(queue.lightest_loose, entry.weight)


cdef inline Run merge_runs(Run older, Run newer, Entry* spare) noexcept nogil:
    """The result ends where `newer` ends."""
    cdef size_t count = older.end - older.head
    if older.end == newer.head and at_most(older.end[-1].weight, newer.head.weight):
        return Run(older.head, newer.end)
    memcpy(spare, older.head, count * sizeof(Entry))
    cdef Run merged = Run(newer.head - count, newer.end)
    cdef Entry* target = merged.head
    cdef Entry* spare_end = spare + count
    cdef bint from_newer
    while spare != spare_end and newer.head != newer.end:
        from_newer = less(newer.head.weight, spare.weight)
        target[0] = (newer.head if from_newer else spare)[0]
        target += 1
        newer.head += from_newer
        spare += 1 - from_newer
    memcpy(target, spare, (spare_end - spare) * sizeof(Entry))
    return merged


cdef inline int sort_loose(RunQueue* queue) except -1 nogil:
    cdef Run older, run = queue.loose
    sort_entries(queue.job, run.head, queue.spare, run.end - run.head)
    while queue.run_count:
        older = queue.runs[queue.run_count - 1]
        if older.end - older.head > 2 * (run.end - run.head):
            break
        run = merge_runs(older, run, queue.spare)
        queue.run_count -= 1
        progress(queue.job, run.end - run.head)
    cdef Py_ssize_t i
    if CHECKED:
        invariant(queue.run_count < 32)
        for i in range(1, run.end - run.head):
            invariant(at_most(run.head[i - 1].weight, run.head[i].weight))
    queue.runs[queue.run_count] = run
    queue.run_count += 1
    queue.loose.head = queue.loose.end
    queue.lightest_loose = INFINITE
    return 0


cdef inline weight_t drop_spent_runs(RunQueue* queue) noexcept nogil:
    """Returns the least weight left in the queue."""
    cdef weight_t lightest = queue.lightest_loose
    cdef int i, kept = 0
    for i in range(queue.run_count):
        if queue.runs[i].head != queue.runs[i].end:
            lightest = least(lightest, queue.runs[i].head.weight)
            queue.runs[kept] = queue.runs[i]
            kept += 1
    queue.run_count = kept
    if equal(lightest, INFINITE):
        clear_queue(queue)
    return lightest
