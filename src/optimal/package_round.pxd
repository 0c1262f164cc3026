"""One round of package-merge, which freezes the pairs that every later round would make again.

A round scans its items from the left, as Garsia-Wachs does, but its sums wait for the next round.
That one sees the same tiles and nearly the same packages, so its light pairs come out the same.
Such a pair is frozen: its package is an item of all later rounds, and its two items are dropped
from them. On real weights, each round is then a half to three quarters of the one before.

Invariant: with the frozen pairs put back, a round makes the very pairs that a round over all the
items would, in the same order and at the same tiles. So ties fall as they do in the plain rounds.

- The next round's items differ from this one's only by *changes*: the packages that this round
  makes, and those that it was given unfrozen.
- The scan never looks ahead, so a pair depends only on what came before it. There it depends only
  on items that are no heavier than its own, and that no heavier tile walls off.
- So a change disturbs only a pair with an item as heavy as itself and as each tile since.
  `disturbed` is the least such weight, and a pair of lighter items is frozen. Later rounds' changes
  are sums of disturbed items, so they reach nothing lighter either.
- A tile plays two parts. It joins the list, until it is dropped. And it sets off the pairs that it
  outweighs, until the entry that it is laid on is dropped, which hides the rest of the list from
  it. The cost would be optimal without this, but packages would be made at other tiles, and so
  break ties differently.

For that reason too, the rounds do not start from the parts of the unlimited tree that the limit
leaves alone. Nor do they drop packages that are too heavy for a deep level: no useful bound on that
weight is known. They are scalar, since rows in lanes could not freeze pairs.
"""

from libc.stdint cimport uint32_t, uint8_t
from libc.string cimport memset

from structures.entries cimport Entry
from structures.run_queue cimport RunQueue
from structures.work_list cimport (
    Slot, WorkList, append, clear_list, insert, is_empty, open_list, settle_top, take_pair,
)
from support.base cimport invariant, unlikely
from support.job cimport Job, allocate, progress
from support.weight cimport INFINITE, least, less, minus, most, plus, weight_of, weight_t

cdef enum:
    # Items are sifted this many at a time, so that they are scanned from the first-level cache.
    CHUNK = 256
    # The scan skips spent items too, at a mispredicted branch each. Sifting them out is cheaper
    # once a pair was frozen for this many items.
    ITEMS_PER_SIFT = 32

# Nodes. After the tiles, frozen packages are numbered upwards, and each round's others downwards
# from the last node. A round has under n packages, so the two never meet.
cdef enum:
    BOTTOM = 0  # of the work list. It is never dropped; the next two always are.
    FROZEN = 1
    UNFROZEN = 2
    FIRST_TILE = 3

cdef struct Item:
    weight_t weight
    uint32_t node
    uint32_t laid_on  # FROZEN or UNFROZEN for a package

cdef struct Pair:
    uint32_t left
    uint32_t right

cdef struct Rounds:
    const weight_t* tiles
    Py_ssize_t n
    weight_t total
    WorkList work
    # What the last round kept and made, in the order of its scan. Empty before the first.
    Item* items
    Py_ssize_t size
    Item* spare
    uint8_t* is_dropped  # by node
    Pair* frozen
    Py_ssize_t frozen_count
    Py_ssize_t just_frozen
    weight_t cost  # of all the last round's packages

cdef struct Scan:
    WorkList work
    weight_t disturbed
    # A new package lighter than this is known to pass its equals, and so does not disturb them.
    weight_t passes_equals
    # Where the next of each goes.
    Item* kept
    Pair* frozen
    Pair* unfrozen
    uint32_t frozen_node
    uint32_t unfrozen_node


cdef inline Py_ssize_t node_count(Py_ssize_t n) noexcept nogil:
    return FIRST_TILE + 2 * n - 1


cdef inline int open_rounds(
    Rounds* rounds, RunQueue* deferred, Job* job, const weight_t* tiles, Py_ssize_t n,
    weight_t total,
) except -1 nogil:
    rounds.tiles, rounds.n, rounds.total = tiles, n, total
    open_list(&rounds.work, deferred, job, 2 * n, n)
    rounds.items = <Item*>allocate(job, 2 * n, sizeof(Item))
    rounds.spare = <Item*>allocate(job, 2 * n, sizeof(Item))
    rounds.is_dropped = <uint8_t*>allocate(job, node_count(n), 1)
    rounds.frozen = <Pair*>allocate(job, n, sizeof(Pair))
    return 0


cdef inline void start_rounds(Rounds* rounds) noexcept nogil:
    rounds.size = rounds.frozen_count = rounds.just_frozen = 0
    rounds.cost = weight_of(0)
    memset(rounds.is_dropped, 0, node_count(rounds.n))
    rounds.is_dropped[<int>FROZEN] = rounds.is_dropped[<int>UNFROZEN] = True


cdef inline Py_ssize_t sift(
    const Item* items, Py_ssize_t count, const uint8_t* is_dropped, Item* target
) noexcept nogil:
    """Copies the items that still play a part, without a branch, and counts them."""
    cdef Py_ssize_t i, spent = 0
    for i in range(count):
        target[i - spent] = items[i]
        spent += is_dropped[items[i].node] & is_dropped[items[i].laid_on]
    return count - spent


cdef inline void make_package(Scan* scan, const Slot* pair) noexcept nogil:
    cdef weight_t total = plus(pair[0].weight, pair[1].weight)
    if less(most(pair[0].weight, pair[1].weight), scan.disturbed):
        scan.kept[0] = Item(total, scan.frozen_node, FROZEN)
        scan.frozen[0] = Pair(pair[0].node, pair[1].node)
        scan.frozen += 1
        scan.frozen_node += 1
        total = plus(total, weight_of(less(total, scan.passes_equals)))
        scan.disturbed = least(scan.disturbed, total)
    else:
        scan.kept[0] = Item(total, scan.unfrozen_node, UNFROZEN)
        scan.unfrozen[0] = Pair(pair[0].node, pair[1].node)
        scan.unfrozen += 1
        scan.unfrozen_node -= 1
    scan.kept += 1


cdef inline int scan_items(
    Scan* state, const Item* item, const Item* end, const uint8_t* is_dropped
) except -1 nogil:
    cdef Scan scan = state[0]  # a copy, which can stay in registers
    cdef Slot[2] pair
    cdef weight_t weight
    cdef uint32_t node, laid_on
    while item != end:
        weight, node, laid_on = item.weight, item.node, item.laid_on
        item += 1
        if laid_on == UNFROZEN:
            scan.disturbed = least(scan.disturbed, weight)
            insert(&scan.work, Entry(weight, node))
        elif laid_on == FROZEN:
            if not is_dropped[node]:
                scan.kept[0] = item[-1]
                scan.kept += 1
                insert(&scan.work, Entry(weight, node))
        else:
            if unlikely(is_dropped[laid_on]):
                if is_dropped[node]:
                    continue
                settle_top(&scan.work)
            else:
                while take_pair(&scan.work, weight, pair):
                    make_package(&scan, pair)
                laid_on = scan.work.top[-1].node
            scan.disturbed = most(scan.disturbed, weight)
            scan.kept[0] = Item(weight, node, laid_on)
            scan.kept += 1
            append(&scan.work, Entry(weight, node))
            scan.work.top -= is_dropped[node]
    state[0] = scan
    return 0


cdef inline Py_ssize_t run_round(Job* job, Rounds* rounds, Pair* unfrozen) except -1 nogil:
    """Fills in the pairs that are not frozen, and counts them."""
    cdef Py_ssize_t i, count, start = 0, n = rounds.n, size = rounds.size or n
    cdef bint is_first = rounds.size == 0
    cdef uint8_t* is_dropped = rounds.is_dropped
    cdef Pair* frozen = rounds.frozen + rounds.frozen_count
    # Only a frozen package that is inserted later can pass a new one of its weight. The first round
    # has none, and a run's zeros are all inserted at one tile, the frozen ones first.
    cdef Scan scan = Scan(
        work=rounds.work, disturbed=INFINITE, passes_equals=INFINITE if is_first else weight_of(1),
        kept=rounds.spare, frozen=frozen, unfrozen=unfrozen,
        frozen_node=FIRST_TILE + n + rounds.frozen_count, unfrozen_node=node_count(n) - 1,
    )
    cdef Item[<int>CHUNK] chunk
    cdef const Item* items
    clear_list(&scan.work)
    while start < size:
        items, count = rounds.items + start, min(size - start, <Py_ssize_t>CHUNK)
        if is_first:
            for i in range(count):
                chunk[i] = Item(rounds.tiles[start + i], FIRST_TILE + start + i, BOTTOM)
            items = chunk
        elif rounds.just_frozen * ITEMS_PER_SIFT > size:
            items, count = chunk, sift(items, count, is_dropped, chunk)
        scan_items(&scan, items, items + count, is_dropped)
        progress(job, CHUNK)
        start += CHUNK
    # A last tile, which is neither laid nor kept, sets off all pairs. One item may be left over.
    chunk[0] = Item(INFINITE, FROZEN, BOTTOM)
    scan_items(&scan, chunk, chunk + 1, is_dropped)
    rounds.size = scan.kept - 1 - rounds.spare
    rounds.items, rounds.spare = rounds.spare, rounds.items
    rounds.cost = plus(rounds.cost, rounds.total)
    if not is_empty(&scan.work):
        rounds.cost = minus(rounds.cost, scan.work.top[-1].weight)

    rounds.just_frozen = count = scan.frozen - frozen
    rounds.frozen_count += count
    invariant(rounds.frozen_count + (scan.unfrozen - unfrozen) < n and rounds.size < 2 * n)
    for i in range(count):
        is_dropped[frozen[i].left] = is_dropped[frozen[i].right] = True
    return scan.unfrozen - unfrozen
