"""Compiles a model into the automaton that the kernels run. The start changes places with state 0.

Bytes that the model never tells apart share a column, so a row for text is a few cache lines.
Column c holds the symbols from firsts[c] up to firsts[c + 1]. If those are several, each has one
part of the total.

A state's row has a uint32 cell for each column, and one more: next state << 16 | the last value of
the column before. Then come its peeks, a byte for each range of values with the same top bits: a
column that is not past that of the range's first value.
"""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from ..._support.types import Array
from ..automaton import ALPHABET, Automaton, start_first
from . import model as m
from .storage import dump

# Rows to a step, so that the temporary arrays stay in the cache.
_STEP = 512


def _peek_bits(states: Any) -> Any:
    # Many states need small tables to stay in the cache.
    return 6 + 2 * (states <= 2000) + 2 * (states <= 100)


def table_bytes(states: Any, columns: int) -> Any:
    return states * (4 * (columns + 1) + (1 << _peek_bits(states)))


def column_firsts(symbols: Array, jumps: m.Jumps) -> Array:
    """`symbols` are those with a weight in any state."""
    is_first = np.zeros(ALPHABET + 1, bool)
    for edges in ([0, 1, ALPHABET], symbols, symbols + 1, jumps.firsts + 1, jumps.lasts + 2):
        is_first[edges] = True
    return np.flatnonzero(is_first)


def _generations(parents: Array) -> Iterator[slice]:
    """Runs of states whose parents are all in earlier runs."""
    start, latest = 0, np.maximum.accumulate(parents)
    while start < len(parents):
        stop = min(max(int(np.searchsorted(latest, start)), 1), start + _STEP)
        yield slice(start, stop)
        start = stop


def _rows(model: m.Model, firsts: Array) -> tuple[Array, Array]:
    """For each state and column, the spare parts in the columns before it, and its next state."""
    _, _, parents, kept_roots, weights, jumps = model
    column_of = np.searchsorted(firsts, np.arange(ALPHABET + 1))
    below = np.zeros((len(parents), len(firsts)), np.uint16)
    following = np.zeros_like(below)
    for run in _generations(parents):
        these = slice(*np.searchsorted(weights.states, [run.start, run.stop]))
        own = np.zeros(below[run].shape, np.int64)
        places = weights.states[these] - run.start, column_of[weights.symbols[these]] + 1
        own[places] = weights.roots[these] ** 2
        own, kept = own.cumsum(axis=1), kept_roots[run, None] ** 2
        below[run] = (below[parents[run]] * kept + m.SPARE * own) // (kept + own[:, -1:])

        these = slice(*np.searchsorted(jumps.states, [run.start, run.stop]))
        left, right = column_of[jumps.firsts[these] + 1], column_of[jumps.lasts[these] + 2]
        jump = np.arange(len(left)).repeat(right - left)
        columns = np.arange(len(jump)) + (right - (right - left).cumsum())[jump]
        following[run] = following[parents[run]]
        following[jumps.states[these][jump], columns] = jumps.targets[these][jump]
    return below, following


def _peeks(lasts: Array, bits: int) -> Array:
    """How many columns of each row end before each bucket starts."""
    width = (1 << bits) + 1
    buckets = (lasts >> 16 - bits) + 1 + np.arange(len(lasts))[:, None] * width
    counts = np.bincount(buckets.ravel(), minlength=len(lasts) * width).reshape(-1, width)
    return np.asarray(counts[:, :-1].cumsum(axis=1).clip(0, 255))


def compile_model(model: m.Model) -> Automaton:
    """Raises ValueError if the end mark lacks its least share."""
    firsts = column_firsts(model.weights.symbols, model.jumps)
    below, following = _rows(model, firsts)
    if (below[following[model.start, 1:-1], 1] + 1 < m.LEAST_END_SHARE).any():
        raise ValueError("a key of one byte could grow too much")
    swap, bits = start_first(len(below), model.start), _peek_bits(len(below))
    rows = np.empty((len(below), len(firsts) + (1 << bits) // 4), np.uint32)
    cells, peeks = rows[:, : len(firsts)], rows[:, len(firsts) :].view(np.uint8)
    for start in range(0, len(below), _STEP):
        these = swap[start : start + _STEP]
        lasts = (below[these] + firsts - 1) % m.TOTAL
        cells[start : start + _STEP] = swap[following[these]].astype(np.int64) << 16 | lasts
        peeks[start : start + _STEP] = _peeks(lasts[:, 1:], bits)
    tables = rows, firsts.astype(np.uint16)
    return Automaton("arithmetic", model.order, rows.nbytes, tables, partial(dump, model))
