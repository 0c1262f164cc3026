"""Cuts sorted suffixes into the intervals that take the most bytes off them, less a price for each.

It is a longest path, whose state is the length of the open interval's prefix. The twin,
alphafast/_reference/keys/interval_training.py, says what the arguments are.
"""

from libc.stdint cimport int32_t, int64_t, uint64_t, uint8_t

from support.base cimport leading_zeros
from support.job cimport Job, allocate, tick

cdef enum:
    # A byte taken off is worth this much, for each unit of weight.
    BYTE = 8
    # Added to a length where the item starts a new interval.
    OPENS = 8
    RANK_BITS = 21

cdef struct Item:
    int32_t weight, shared, deepest, adjoins, size

# How each state of an item is reached from those of the item before.
cdef struct Step:
    uint8_t best  # the best of those
    uint8_t apart  # the one to leave for a prefix that is longer than `shared`
    uint8_t own  # a bit for each state that is better reached from itself


cdef inline int64_t gather_items(
    const int64_t* words, const int32_t* visits, int64_t size, int32_t real, int32_t borrowed,
    int32_t* firsts, Item* items,
) noexcept nogil:
    """A word is 7 bytes, and then their number in 3 bits."""
    cdef int64_t i, count = 0, table = -1, word, before = 0, unit
    cdef int32_t visit, shared, weight
    for i in range(size):
        visit = visits[i]
        word, weight = words[visit >> 1 & (1 << RANK_BITS) - 1], real if visit & 1 else borrowed
        if visit >> RANK_BITS + 1 != table:
            table, before = visit >> RANK_BITS + 1, 0
        if word == before:
            items[count - 1].weight += weight
            if visit >> 1 != firsts[count - 1] >> 1:
                items[count - 1].deepest = word & 7
            continue
        shared = <int32_t>min(leading_zeros(<uint64_t>(word ^ before) << 5) >> 3, before & 7)
        if shared:
            items[count - 1].deepest = max(items[count - 1].deepest, shared)
        unit = <int64_t>1 << 51 - 8 * shared
        items[count] = Item(
            weight, shared, max(shared, 1),
            (shared < before & 7) & ((before & -unit) + unit == word & -unit), (word & 7) % 7,
        )
        firsts[count], before = visit, word
        count += 1
    return count


cdef inline int64_t cut(
    Job* job, const Item* items, int64_t count, int64_t price, int64_t miss, int64_t bonus,
    uint8_t* choices,
) except -1 nogil:
    cdef Step* steps = <Step*>allocate(job, count + 1, sizeof(Step))
    # A value's low 3 bits are 7 less its state, so that a maximum says where it is.
    cdef int64_t[8] values, leaders
    cdef int64_t i, d, best, apart, kept, fresh, gain, own, shared, is_own
    cdef int64_t lowest = -(<int64_t>1 << 62)
    price *= 8
    for d in range(8):
        values[d], leaders[d] = lowest, 7
    values[0] = 7
    for i in range(count):
        tick(job, i)
        shared, gain = items[i].shared, 8 * <int64_t>items[i].weight
        best = leaders[7]
        # Two prefixes that are both longer than `shared` need a third interval between them.
        apart = max(leaders[shared], best - price)
        kept, fresh = (best | 7) - price, (apart | 7) - price
        steps[i] = Step(7 - (best & 7), 7 - (apart & 7), 0)
        own, best = 0, lowest
        for d in range(8):
            is_own = relax(&values[d], d, &items[i], kept, fresh, price)
            own |= is_own << d
            values[d] += gain * (d * BYTE if d else miss)
            values[d] += gain * bonus * (max(d, 1) == items[i].size)
            values[d] = values[d] if d <= items[i].deepest else lowest
            leaders[d] = best = max(best, values[d])
        steps[i].own = own
    return trace_back(items, steps, count, 7 - (leaders[7] & 7), choices)


cdef inline int64_t relax(
    int64_t* value, int64_t d, const Item* item, int64_t kept, int64_t fresh, int64_t price
) noexcept nogil:
    """Takes the better way into state d. True if that is from the same state."""
    cdef bint is_shared = d <= item.shared
    cdef int64_t other = (kept if is_shared else fresh) - d
    cdef int64_t own = value[0] - (0 if is_shared else price)
    cdef bint is_own = (own >= other) & (d <= item.shared + item.adjoins)
    value[0] = own if is_own else other
    return is_own


cdef inline int64_t trace_back(
    const Item* items, const Step* steps, int64_t count, int64_t d, uint8_t* choices
) noexcept nogil:
    cdef int64_t i, before, intervals = 1 + (d > 0)
    cdef bint is_own, is_shared, opens
    for i in range(count - 1, -1, -1):
        is_own, is_shared = steps[i].own >> d & 1, d <= items[i].shared
        before = d if is_own else steps[i].best if is_shared else steps[i].apart
        opens = not (is_own & is_shared)
        choices[i] = d + OPENS * opens
        intervals += opens + ((not is_own) & (not is_shared) & (before > items[i].shared))
        d = before
    return intervals
