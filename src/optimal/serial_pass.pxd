"""Obeys the commands of reduced chunks in order, and gives the nodes in them their depths.

Those nodes are the leaves of a small tree of its own, which the scalar scan builds.
"""

from optimal.declarations cimport Chunk, Command
from optimal.scan cimport Heavy, Scan, finish, next_heavy, open_heavy, open_scan, set_aside
from structures.entries cimport Entry
from structures.run_queue cimport RunQueue
from structures.work_list cimport Slot, append, insert
from support.base cimport length_t
from support.job cimport Job, allocate, tick
from support.weight cimport less, most, weight_of, weight_t


cdef inline Py_ssize_t count_nodes(const Chunk* chunk, weight_t* heaviest_leaf) noexcept nogil:
    """An appended sum is under some leaf, and one of the heaviest leaves is appended."""
    cdef const Command* command = chunk.before_first
    cdef Py_ssize_t count = 0
    cdef weight_t heaviest = heaviest_leaf[0]
    while command.to_next:
        command += command.to_next
        count += max(command.sums, 1)
        heaviest = most(heaviest, weight_of(0) if command.sums else command.weight)
    heaviest_leaf[0] = heaviest
    return count


cdef inline int give_depths(Job* job, Chunk* chunks, int count) except -1 nogil:
    cdef Py_ssize_t n = 0, node = 0
    cdef weight_t heaviest_leaf = weight_of(0)
    cdef int _, j
    for j in range(count):
        n += count_nodes(chunks + j, &heaviest_leaf)

    cdef length_t* depths = <length_t*>allocate(job, n, sizeof(length_t))
    cdef RunQueue deferred
    cdef Scan scan
    cdef Heavy heavy
    open_scan(&scan, &deferred, job, n, 2 * n, depths)
    open_heavy(&heavy, job, n)
    scan.wall = heaviest_leaf

    cdef const Command* command
    cdef Entry entry
    for j in range(count):
        command = chunks[j].before_first
        while command.to_next:
            command += command.to_next
            for _ in range(max(command.sums, 1)):
                entry = Entry(command.weight, node)
                if not command.sums:
                    append(&scan.work, entry)
                elif less(entry.weight, scan.wall):
                    insert(&scan.work, entry)
                else:
                    set_aside(&heavy, Slot(entry.weight, entry.node))
                node += 1
                tick(job, node)
            while next_heavy(&scan, command.upcoming):
                set_aside(&heavy, scan.heavy)
        chunks[j].given = depths + node
    return finish(job, scan.work, scan.tree, scan.merges, heavy)
