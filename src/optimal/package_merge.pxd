"""Larmore and Przytycka's alphabetic package-merge: optimal lengths under a limit.

A round pairs off n fresh tiles and the packages of the round before, lightest joinable pair
first. A package is as transparent as a merged node of Garsia-Wachs, so the same work list finds
the pairs. It re-enters where the scan stood when it was made: the tiles between there and its
left item are no heavier than it, so it would pass them anyway.

The rounds do not depend on the limit. After round L, n - 1 packages hold the best code of
height L, and their total weight is its cost.
"""

from libc.stdint cimport uint8_t, uint32_t
from libc.string cimport memset

from structures.entries cimport Entry
from structures.run_queue cimport RunQueue
from structures.work_list cimport WorkList, append, clear_list, insert, open_list, take_pair
from support.base cimport INFINITE, length_t, weight_t
from support.job cimport Job, allocate, progress, tick

cdef struct Package:
    weight_t weight
    Py_ssize_t next_tile

cdef struct Round:
    Py_ssize_t count
    weight_t total
    # Two for each package: tile i is i, and package k of the round before is n + k.
    uint32_t* items


cdef inline int pair_off(
    Job* job,
    WorkList work,
    const weight_t* weights,
    Py_ssize_t n,
    const Package* old,
    Package* new,
    Round* result,
) except -1 nogil:
    cdef uint32_t* items = <uint32_t*>allocate(job, 2 * n, sizeof(uint32_t))
    cdef Entry[2] pair
    cdef weight_t upcoming, total = 0
    cdef Py_ssize_t i, k = 0, count = 0
    clear_list(&work)
    for i in range(n + 1):
        while old[k].next_tile == i:
            insert(&work, Entry(old[k].weight, n + k))
            k += 1
        upcoming = weights[i] if i < n else INFINITE
        while take_pair(&work, upcoming, pair):
            new[count] = Package(pair[0].weight + pair[1].weight, i)
            items[2 * count] = pair[0].node
            items[2 * count + 1] = pair[1].node
            total += new[count].weight
            count += 1
            tick(job, count)
        append(&work, Entry(upcoming, i))
    new[count].next_tile = -1
    result[0] = Round(count, total, items)
    return 0


cdef inline int count_tiles(
    Job* job, const Round* rounds, int height, Py_ssize_t n, length_t* lengths
) except -1 nogil:
    """A symbol's length is the number of its tiles inside the last round's packages."""
    cdef uint8_t* used = <uint8_t*>allocate(job, 2 * n, 1)
    cdef uint8_t* opened = <uint8_t*>allocate(job, 2 * n, 1)
    cdef Py_ssize_t i, level
    memset(lengths, 0, n * sizeof(length_t))
    memset(used, 1, 2 * n)
    for level in range(height - 1, -1, -1):
        used, opened = opened, used
        memset(used, 0, 2 * n)
        for i in range(2 * rounds[level].count):
            used[rounds[level].items[i]] = opened[n + i // 2]
        for i in range(n):
            lengths[i] += used[i]
        progress(job, n)
    return 0


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, int limit, weight_t enough, length_t* lengths
) except -1 nogil:
    cdef RunQueue deferred
    cdef WorkList work
    open_list(&work, &deferred, job, 2 * n)
    cdef Round* rounds = <Round*>allocate(job, limit, sizeof(Round))
    cdef Package* old = <Package*>allocate(job, n, sizeof(Package))
    cdef Package* new = <Package*>allocate(job, n, sizeof(Package))
    cdef int height = 0
    new[0].next_tile = -1
    while height < limit:
        old, new = new, old
        pair_off(job, work, weights, n, old, new, &rounds[height])
        height += 1
        if rounds[height - 1].count == n - 1 and rounds[height - 1].total < enough:
            break
    return count_tiles(job, rounds, height, n, lengths)
