"""The inner loops of alphafast/_keys/intervals/training.py."""

from bisect import bisect_right
from itertools import groupby, pairwise

import numpy as np

from ..._support.types import Array

_BYTE, _OPENS, _LONGEST, _RANK_BITS = 8, 8, 7, 21


def list_items(
    words: Array, visits: Array, real: int, borrowed: int, firsts: Array, items: Array
) -> int:
    """Fills in an item for each table and word among the sorted visits, and its first visit.

    It gives their number. A visit has one of the two weights.
    """

    def rank_of(visit: int) -> int:
        return visit >> 1 & (1 << _RANK_BITS) - 1

    word_at, count, last_table, before = words.tolist(), 0, -1, b""
    for (table, word), run in groupby(
        visits.tolist(), lambda v: (v >> _RANK_BITS + 1, word_at[rank_of(v)])
    ):
        group, text = list(run), (word >> 3).to_bytes(_LONGEST, "big")[: word & 7]
        before = before if table == last_table else b""
        shared = max(size for size in range(len(text)) if before[:size] == text[:size])
        weight = sum(real if visit & 1 else borrowed for visit in group)
        # A prefix must be one that another suffix has too.
        deepest = len(text) if rank_of(group[0]) != rank_of(group[-1]) else max(shared, 1)
        items[count - 1, 2] = max(items[count - 1, 2], shared)
        adjoins = shared < len(before) and before[shared] + 1 == text[shared]
        items[count] = weight, shared, deepest, adjoins, len(text) % _LONGEST
        firsts[count], count, last_table, before = group[0], count + 1, table, text
    return count


def cut_intervals(items: Array, price: int, miss: int, bonus: int, choices: Array) -> int:
    """Cuts sorted strings into the intervals that gain most, less a price for each. Counts those.

    An item is a string's weight; the bytes that it shares with the one before; the longest prefix
    that it may have; whether the first byte in which those two differ goes up by just 1; and its
    size, or 0 if it goes on. A unit of weight gains 8 for each byte of the prefix, or `miss` for
    none, and `bonus` for its last byte. An item's choice is its prefix's length, and 8 more if it
    opens an interval.
    """
    values, steps = [0], []
    for weight, shared, deepest, adjoins, size in items.tolist():
        best, near = values.index(max(values)), values.index(max(values[: shared + 1]))
        # Two prefixes that are both longer than `shared` need a third interval between them.
        apart = near if values[near] >= values[best] - price else best
        following, step = [], []
        for length in range(deepest + 1):
            is_apart = length > shared
            before = apart if is_apart else best
            opened = 1 + (is_apart and before > shared)
            may_stay = length < len(values) and length <= shared + adjoins
            if may_stay and values[length] - price * is_apart >= values[before] - price * opened:
                before, opened = length, is_apart
            gain = (_BYTE * length or miss) + bonus * (max(length, 1) == size)
            following.append(values[before] - price * opened + weight * gain)
            step.append((before, opened))
        values = following
        steps.append(step)

    length = values.index(max(values))
    count = 1 + (length > 0)
    for i in reversed(range(len(steps))):
        before, opened = steps[i][length]
        choices[i], length, count = length + _OPENS * (opened > 0), before, count + opened
    return count


def visit_intervals(
    ranks: Array,
    offsets: Array,
    starts: Array,
    firsts: Array,
    lengths: Array,
    links: Array,
    before: Array,
) -> None:
    """Encodes keys, whose suffixes have these ranks, from table 1.

    A table's entries begin at its start, and each has a first rank. For each rank that is coded
    outside table 0, this fills in the entry before it, or -1.
    """
    rank, start, first, length, link = (a.tolist() for a in (ranks, starts, firsts, lengths, links))
    for at, end in pairwise(offsets.tolist()):
        entry, table = -1, 1
        while at < end:
            if table:
                before[rank[at]] = entry
            entry = bisect_right(first, rank[at], start[table], start[table + 1]) - 1
            at, table = at + length[entry], link[entry]


def follow_intervals(
    ranks: Array, places: Array, lefts: Array, lengths: Array, pairs: Array
) -> int:
    """Takes each entry's prefix off the suffix of that rank. The pairs' rows are those two.

    Those with another suffix left move to the front, with its rank. It gives their number.
    """
    taken = lengths[pairs[0]]
    entries, old = pairs[:, (taken != 0) & (taken != lefts[pairs[1]])]
    pairs[:, : len(old)] = entries, ranks[places[old] + lengths[entries]]
    return len(old)


def score_links(
    scores: Array,
    gains: Array,
    rows: Array,
    lefts: Array,
    entries: Array,
    ranks: Array,
    weight: int,
    miss: int,
    bonus: int,
) -> None:
    """Adds, to each entry's row of scores, what each table gains from the suffix that follows it.

    The entries ascend. A rank has a row of gains, and so many bytes left. Gains are beyond a miss.
    """
    gained, finishing = gains[rows[ranks]].astype(int), _BYTE * lefts[ranks].astype(int) - miss
    np.add.at(scores, entries, weight * (gained + bonus * (gained == finishing[:, None])))
