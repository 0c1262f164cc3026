"""Keeps keys that are unlike the sample's from costing more than their own bytes.

Tables that suit the sample spend two codes on a byte that they do not expect. So one more table
copies bytes and links only to itself, and an entry leads there if what follows it would grow.
"""

import numpy as np

from ..._support.types import Array
from ..batches.batch import Batch
from ..batches.coding import Direction
from . import words
from .model import Model, compile_model


def _savings(model: Model, keys: Batch) -> Array:
    """By entry: the bytes that follow it in these keys, less their codes."""
    data, offsets = Direction(compile_model(model).coder()).run(keys)
    savings, tables = np.zeros(len(model.links), np.int64), np.zeros(keys.key_count, np.int64)
    places, ends, saved = offsets[:-1], offsets[1:], np.diff(keys.offsets) - np.diff(offsets)
    while (going := places < ends).any():
        places, ends, entries = places[going], ends[going], 256 * tables[going]
        entries += data[places]
        saved = saved[going] + 1 - model.lengths[entries]
        np.add.at(savings, entries, saved)
        places, tables = places + 1, model.links[entries].astype(np.int64)
    return savings


def with_escape(model: Model, keys: Batch, others: Batch) -> Model:
    """An entry's loss on the others must outweigh what it saves on the sample's keys."""
    escape = len(model.links) // 256
    is_losing = _savings(model, keys) + _savings(model, others) < 0
    return Model(
        np.r_[model.bounds, words.EACH_BYTE],
        np.r_[model.lengths, np.ones(256, np.uint8)],
        np.r_[np.where(is_losing, escape, model.links), [escape] * 256].astype(np.uint8),
    )
