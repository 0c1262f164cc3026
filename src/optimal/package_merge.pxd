"""Larmore and Przytycka's alphabetic package-merge: optimal lengths under a limit.

A round pairs off n fresh tiles and the packages of the round before, lightest joinable pair
first. A package is as transparent as a merged node of Garsia-Wachs, so the same work list finds
the pairs. It re-enters where the scan stood when it was made: the tiles between there and its
left item are no heavier than it, so it would pass them anyway.

The rounds do not depend on the limit. After round L, n - 1 packages hold the best code of
height L, and their total weight is its cost.

Reading the code off needs every round's pairs, from the last round back, at 8 bytes a symbol each.
A large problem keeps them for only one stretch of rounds at a time. It saves the packages that
each stretch starts from, and runs the earlier stretches again when their turn comes.
"""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memcpy, memset

from structures.entries cimport Entry
from structures.run_queue cimport RunQueue
from structures.work_list cimport Slot, WorkList, append, clear_list, insert, open_list, take_pair
from support.base cimport length_t
from support.job cimport Job, allocate, progress, tick
from support.weight cimport INFINITE, is_zero, less, over, plus, times, weight_of, weight_t

cdef enum:
    # A stretch may take this much memory, however few the symbols. Rounds that are run again
    # cost up to twice the time.
    FREE_BYTES = 1 << 28
    # It is never shorter than this, or the saved packages would outweigh it.
    LEAST_STRETCH = 8

# A package is an Entry whose `node` is the tile that it comes before. This one ends a round's list.
cdef enum:
    NO_TILE = -1

cdef struct Rounds:
    const weight_t* weights
    Py_ssize_t n
    WorkList work
    Entry* packages  # of the latest round
    Entry* spare
    int stretch
    # For each round of a stretch, two for each package: tile i is i, and old package k is n + k.
    uint32_t* items
    Entry* saved


cdef inline Py_ssize_t count_after(Py_ssize_t n, int rounds) noexcept nogil:
    """The number of packages. Each round leaves at most one item over."""
    return n - 1 - ((n - 1) >> min(rounds, 31))


cdef inline uint32_t* items_of(const Rounds* rounds, int level) noexcept nogil:
    return rounds.items + 2 * rounds.n * (level % rounds.stretch)


cdef inline int pair_off(Job* job, Rounds* rounds, int level) except -1 nogil:
    cdef WorkList work = rounds.work
    cdef const weight_t* weights = rounds.weights
    cdef const Entry* old = rounds.packages
    cdef Entry* new = rounds.spare
    cdef uint32_t* items = items_of(rounds, level)
    cdef Slot[2] pair
    cdef weight_t upcoming
    cdef Py_ssize_t i, n = rounds.n, k = 0, count = 0
    rounds.packages, rounds.spare = rounds.spare, rounds.packages
    clear_list(&work)
    for i in range(n + 1):
        while old[k].node == i:
            insert(&work, Entry(old[k].weight, n + k))
            k += 1
        upcoming = weights[i] if i < n else INFINITE
        while take_pair(&work, upcoming, pair):
            new[count] = Entry(plus(pair[0].weight, pair[1].weight), i)
            items[2 * count] = pair[0].node
            items[2 * count + 1] = pair[1].node
            count += 1
            tick(job, count)
        append(&work, Entry(upcoming, i))
    new[count].node = <uint32_t>NO_TILE
    return 0


cdef inline int run_again(Job* job, Rounds* rounds, int stretch) except -1 nogil:
    cdef int level
    rounds.packages[0].node = <uint32_t>NO_TILE
    if stretch:
        memcpy(rounds.packages, rounds.saved + rounds.n * (stretch - 1), rounds.n * sizeof(Entry))
    for level in range(rounds.stretch):
        pair_off(job, rounds, level)
    return 0


cdef inline int count_tiles(
    Job* job, Rounds* rounds, int height, length_t* lengths
) except -1 nogil:
    """A symbol's length is the number of its tiles inside the last round's packages."""
    cdef Py_ssize_t i, n = rounds.n
    cdef uint8_t* used = <uint8_t*>allocate(job, 2 * n, 1)
    cdef uint8_t* opened = <uint8_t*>allocate(job, 2 * n, 1)
    cdef const uint32_t* items
    cdef int level
    memset(lengths, 0, n * sizeof(length_t))
    memset(used, 1, 2 * n)
    for level in range(height - 1, -1, -1):
        if level + 1 < height and (level + 1) % rounds.stretch == 0:
            run_again(job, rounds, level // rounds.stretch)
        used, opened, items = opened, used, items_of(rounds, level)
        memset(used, 0, 2 * n)
        for i in range(count_after(n, level + 1)):
            used[items[2 * i]] = used[items[2 * i + 1]] = opened[n + i]
        for i in range(n):
            lengths[i] += used[i]
        progress(job, n)
    return 0


cdef inline weight_t cost_of_round(const Rounds* rounds) noexcept nogil:
    cdef weight_t cost = weight_of(0)
    cdef Py_ssize_t i
    for i in range(rounds.n - 1):
        cost = plus(cost, rounds.packages[i].weight)
    return cost


cdef inline int run_rounds(
    Job* job, const weight_t* weights, Py_ssize_t n, int limit, weight_t enough, length_t* lengths
) except -1 nogil:
    """With `enough`, takes the first height that costs less, and leaves `lengths` if none does."""
    cdef RunQueue deferred
    cdef Rounds rounds
    rounds.weights, rounds.n = weights, n
    open_list(&rounds.work, &deferred, job, 2 * n, n)
    rounds.packages = <Entry*>allocate(job, n, sizeof(Entry))
    rounds.spare = <Entry*>allocate(job, n, sizeof(Entry))
    rounds.stretch = min(limit, max(<Py_ssize_t>LEAST_STRETCH, FREE_BYTES // (8 * n)))
    rounds.items = <uint32_t*>allocate(job, 2 * n * rounds.stretch, sizeof(uint32_t))
    rounds.saved = <Entry*>allocate(job, n * ((limit - 1) // rounds.stretch), sizeof(Entry))
    rounds.packages[0].node = <uint32_t>NO_TILE

    cdef int level
    for level in range(limit):
        if level and level % rounds.stretch == 0:
            memcpy(
                rounds.saved + n * (level // rounds.stretch - 1), rounds.packages, n * sizeof(Entry)
            )
        pair_off(job, &rounds, level)
        if not is_zero(enough) and count_after(n, level + 1) == n - 1:
            if less(cost_of_round(&rounds), enough):
                return count_tiles(job, &rounds, level + 1, lengths)
    return count_tiles(job, &rounds, limit, lengths) if is_zero(enough) else 0


cdef inline int solve_row(
    Job* job, const weight_t* weights, Py_ssize_t n, int limit, int tie_bits, length_t* lengths
) except -1 nogil:
    """Replaces optimal lengths. A limit of 0 asks for the lowest code that costs no more."""
    cdef weight_t total = weight_of(0), cost = total
    cdef Py_ssize_t i
    cdef length_t height = 0
    if limit:
        return run_rounds(job, weights, n, limit, weight_of(0), lengths)
    for i in range(n):
        total, cost = plus(total, weights[i]), plus(cost, times(weights[i], lengths[i]))
        height = max(height, lengths[i])
    if tie_bits:
        cost = plus(cost, over(total, tie_bits))
    return run_rounds(job, weights, n, height - 1, plus(cost, weight_of(1)), lengths)
