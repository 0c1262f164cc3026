"""A chunk that the scalar scan reduces. `chunk.h` states what it hands on, and why."""

from optimal.declarations cimport Chunk, Command, hand_on, start_commands
from optimal.scan cimport Scan, next_heavy, open_scan
from structures.entries cimport Entry
from structures.parents cimport Parents, set_parent, to_depths
from structures.run_queue cimport RunQueue
from structures.work_list cimport (
    Slot, WorkList, append, clear_list, is_empty, settle_all, settle_top,
)
from support.base cimport unlikely
from support.job cimport Job, allocate, tick
from support.weight cimport less, weight_of, weight_t

# The node that is handed on k-th has the stand-in parent n - 1 - k, which no merge reaches.
cdef struct ScannedChunk:
    Chunk* chunk
    Scan scan
    RunQueue deferred
    Command* commands
    Py_ssize_t handed


cdef inline int open_chunk(ScannedChunk* state, Job* job, Chunk* chunk) except -1 nogil:
    cdef Py_ssize_t n = chunk.leaves.size
    open_scan(&state.scan, &state.deferred, job, n, n, chunk.leaves.lengths)
    state.commands = <Command*>allocate(job, n + 1, sizeof(Command))
    state.chunk, state.handed = chunk, 0
    start_commands(chunk, state.commands)
    return 0


cdef inline void hand(ScannedChunk* state, Scan* scan, Slot entry, bint is_sum) noexcept nogil:
    state.handed += 1
    set_parent(scan.tree, entry.node, scan.tree.n - state.handed)
    hand_on(state.chunk, state.commands + state.handed, entry.weight, is_sum)


cdef inline int hand_entries(ScannedChunk* state, Scan* scan, weight_t upcoming) except -1 nogil:
    cdef WorkList work = scan.work  # a copy, so that the scan can stay in registers
    cdef Slot* slot = settle_all(&work)
    while slot != work.top:
        hand(state, scan, slot[0], False)
        slot += 1
    state.chunk.last.upcoming = upcoming
    clear_list(&scan.work)
    return 0


cdef inline int reduce_chunk(ScannedChunk* state, Job* job) except -1 nogil:
    cdef Chunk* chunk = state.chunk
    cdef Scan scan = state.scan
    cdef const weight_t* weights = chunk.leaves.weights
    cdef Py_ssize_t i, n = chunk.leaves.size
    cdef weight_t upcoming, following = weights[0]
    scan.job, state.deferred.job, scan.wall = job, job, chunk.wall
    for i in range(n + 1):
        upcoming, following = following, weights[i + 1] if i + 1 < n else chunk.following
        while next_heavy(&scan, upcoming):
            hand(state, &scan, scan.heavy, True)
            settle_top(&scan.work)
            chunk.last.upcoming = upcoming if is_empty(&scan.work) else weight_of(0)
        if unlikely(i == n or less(scan.wall, upcoming)):
            hand_entries(state, &scan, upcoming)
            if i == n:
                break
            hand(state, &scan, Slot(upcoming, i), False)
            chunk.last.upcoming, scan.wall = following, upcoming
            tick(job, state.handed)
        else:
            append(&scan.work, Entry(upcoming, i))
    state.scan = scan
    return 0


cdef inline int expand_chunk(ScannedChunk* state, Job* job) except -1 nogil:
    cdef Parents tree = state.scan.tree
    cdef Py_ssize_t k
    for k in range(state.handed):
        tree.of_merge[tree.n - 1 - k] = state.chunk.given[k - state.handed] - 1
    return to_depths(job, tree, state.scan.merges)
