"""Larmore and Przytycka's alphabetic package-merge: optimal lengths under a limit.

The textbook runs L rounds. Each pairs off n fresh tiles and the packages of the round before,
lightest joinable pair first. The rounds do not depend on the limit. After round L, n - 1 packages
hold the best code of height L, and their total weight is its cost. A symbol's length is the number
of its tiles inside them. This departs from that in three ways.

- A package is as transparent as a merged node of Garsia-Wachs, so the same work list finds the
  pairs. It re-enters where the scan stood when it was made: the tiles between there and its left
  item are no heavier than it, so it would pass them anyway.
- A pair that all later rounds would make again is made once: see `package_round`. Real weights
  then need 1 to 4 pairs a symbol, whatever the limit.
- Reading the code off needs the pairs, from the last round back. When they outgrow their store it
  is emptied, and the earlier rounds are run again in their turn.
"""

from libc.stdint cimport uint8_t
from libc.string cimport memcpy, memset

from optimal.declarations cimport forced_bits
from optimal.package_round cimport (
    FIRST_TILE, Pair, Rounds, node_count, open_rounds, run_round, start_rounds,
)
from structures.run_queue cimport RunQueue
from support.base cimport length_t
from support.job cimport Job, allocate, progress
from support.weight cimport is_zero, less, weight_of, weight_t

cdef enum:
    # The store holds this many pairs, or this many a symbol. Less would mean more running again.
    FREE_PAIRS = 1 << 25
    PAIRS_PER_SYMBOL = 8
    # So that a byte can count tiles. Some optimal code is always lower: see `valley`.
    MAX_ROUNDS = 255

# Round k froze the pairs from frozen_before[k] on. If it is `first_stored` or later, its others
# are in the store from stored_before[k] on.
cdef struct History:
    Pair* store
    Py_ssize_t room
    int first_stored
    int count
    Py_ssize_t[MAX_ROUNDS + 1] frozen_before
    Py_ssize_t[MAX_ROUNDS] stored_before
    Py_ssize_t[MAX_ROUNDS] unfrozen


cdef inline int run_rounds(
    Job* job, Rounds* rounds, History* history, int count, weight_t enough
) except -1 nogil:
    """Stops early, and answers True, at a code that costs less than `enough`."""
    cdef Py_ssize_t stored = 0
    cdef int k
    start_rounds(rounds)
    history.count = history.first_stored = history.frozen_before[0] = 0
    for k in range(count):
        if stored + rounds.n > history.room:
            history.first_stored, stored = k, 0
        history.stored_before[k] = stored
        history.unfrozen[k] = run_round(job, rounds, history.store + stored)
        history.frozen_before[k + 1] = rounds.frozen_count
        history.count = k + 1
        stored += history.unfrozen[k]
        if rounds.frozen_count + history.unfrozen[k] == rounds.n - 1 and less(rounds.cost, enough):
            return True
    return False


cdef inline void share_out(uint8_t* copies, Pair pair, uint8_t count) noexcept nogil:
    copies[pair.left] += count
    copies[pair.right] += count


cdef inline int count_tiles(
    Job* job, Rounds* rounds, History* history, length_t* lengths
) except -1 nogil:
    """Opens the packages from the last round back, and counts the copies of each node found.

    A frozen package stands for itself in every round, so it is opened once, for all its copies.
    """
    cdef Py_ssize_t i, count, n = rounds.n
    cdef uint8_t* copies = <uint8_t*>allocate(job, node_count(n), 1)
    cdef uint8_t* of_package = copies + <int>FIRST_TILE + n
    cdef uint8_t* opened = <uint8_t*>allocate(job, n, 1)
    cdef const Pair* pairs
    cdef int k
    memset(copies, 0, FIRST_TILE + n)
    memset(of_package, 1, n - 1)
    for k in range(history.count - 1, -1, -1):
        if k < history.first_stored:
            run_rounds(job, rounds, history, k + 1, weight_of(0))
        pairs = rounds.frozen
        for i in range(history.frozen_before[k], history.frozen_before[k + 1]):
            share_out(copies, pairs[i], of_package[i])
            of_package[i] = 0
        # The round before gave the same numbers to its own packages.
        pairs, count = history.store + history.stored_before[k], history.unfrozen[k]
        memcpy(opened, of_package + n - 1 - count, count)
        memset(of_package + n - 1 - count, 0, count)
        for i in range(count):
            share_out(copies, pairs[i], opened[count - 1 - i])
        progress(job, count)
    for i in range(n):
        lengths[i] = copies[FIRST_TILE + i]
    return 0


cdef inline int solve(
    Job* job, const weight_t* weights, Py_ssize_t n, weight_t total, int limit, weight_t enough,
    length_t* lengths,
) except -1 nogil:
    """With `enough`, takes the first height that costs less, and leaves `lengths` if none does."""
    cdef RunQueue deferred
    cdef Rounds rounds
    cdef History history
    limit = min(limit, <int>MAX_ROUNDS)
    open_rounds(&rounds, &deferred, job, weights, n, total)
    history.room = min(n * limit, max(<Py_ssize_t>FREE_PAIRS, n * PAIRS_PER_SYMBOL))
    if forced_bits:
        history.room = n * forced_bits // 16
    history.store = <Pair*>allocate(job, history.room, sizeof(Pair))
    if run_rounds(job, &rounds, &history, limit, enough) or is_zero(enough):
        count_tiles(job, &rounds, &history, lengths)
    return 0
