"""Cuts each table into the intervals that suit the suffixes which visit it."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from ..._backend import kernels
from ..._support.types import Array
from . import words

INTERVALS = 256
# What a byte that a code stands for is worth, for each unit of weight.
BYTE = 8
_OPENS = 8
# A visit is a number: its table, its suffix's rank in so many bits, and 1 if it is real.
# With more ranks, a link's score could pass 32 bits.
RANK_BITS = 21
RANKS = (1 << RANK_BITS) - 1


class Worth(NamedTuple):
    """Beside that of the bytes, for each unit of weight."""

    miss: int  # of an empty prefix, which gets one byte for two codes
    bonus: int  # of finishing a key
    least_price: int  # of an interval, for any weight: one that earns less only learns noise


def items_of(suffixes: Array, visits: Array, weights: tuple[int, int]) -> tuple[Array, ...]:
    """A table and a word for each distinct pair among the visits, and its row for the cutter."""
    firsts, items = np.empty(len(visits), np.int32), np.empty((len(visits), 5), np.int32)
    count = kernels.keys.list_items(suffixes, visits, *weights, firsts, items)
    return firsts[:count] >> RANK_BITS + 1, suffixes[firsts[:count] >> 1 & RANKS], items[:count]


def fit(items: Array, choices: Array, price: int, worth: Worth, is_last: bool) -> int:
    """Searches for a price that gives about enough intervals, and gives the one to try next.

    Until the last round a table may have a few too many, so that fewer cuts are needed.
    """
    fewest, most = (INTERVALS - 4, INTERVALS) if is_last else (INTERVALS - 32, INTERVALS + 24)
    cheap, dear, is_shaken = 0, 0, False
    while True:
        count = kernels.keys.cut_intervals(items, price, worth.miss, worth.bonus, choices)
        guess = max(price * count // (INTERVALS - 2), worth.least_price)
        cheap, dear = (price, dear) if count > most else (cheap, price)
        is_settled = dear and (dear <= worth.least_price or dear - cheap <= max(dear // 128, 1))
        if is_settled and cheap and count < INTERVALS // 2 and not is_shaken:
            # So many weights tie that one price gives too many intervals, and the next too few.
            items[:, 0] += items[:, 0] * (np.arange(len(items), dtype=np.int32) & 15) >> 6
            cheap, dear, is_shaken = 0, 0, True
            continue
        if count <= most and (count >= fewest or is_settled):
            return guess
        if is_settled:
            price = dear
        elif cheap and dear:
            price = max(isqrt(cheap * dear), cheap + 1)
        else:
            price = max(guess, price + 1) if cheap else guess


def bounds_of(table: Array, word: Array, shared: Array, choices: Array) -> tuple[Array, Array]:
    """The tables and the bounds that the choices make, in no order, and with repeats."""
    lengths = choices % _OPENS
    is_last = np.r_[table[1:] != table[:-1], True]
    opening = np.flatnonzero(choices >= _OPENS)
    closing = np.flatnonzero(
        (lengths > np.r_[shared[1:], 0]) & (is_last | (np.roll(choices, -1) >= _OPENS))
    )
    # Where an interval ends by itself, and the next has a shorter prefix, that starts there too.
    follows_on = (lengths[opening - 1] > shared[opening]) & (lengths[opening] <= shared[opening])
    opening = opening[~follows_on]
    lows = words.cut(word[opening], np.maximum(lengths[opening], shared[opening] + 1))
    bounds = np.r_[lows, words.after(word[closing], lengths[closing].astype(np.intp))]
    return np.r_[table[opening], table[closing]][bounds < words.TOP], bounds[bounds < words.TOP]
