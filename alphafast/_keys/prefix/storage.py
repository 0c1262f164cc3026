"""The stored form of a prefix model. docs/formats.md describes it."""

import struct

import numpy as np

from ..automaton import ALPHABET, MAX_STATES
from . import model as m

HEADER = struct.Struct("<I")


def dump(model: m.Model) -> tuple[bytes, bytes]:
    """The header and the body."""
    body = model.contexts.astype("<i8").tobytes() + model.lengths.tobytes()
    return HEADER.pack(len(model.contexts)), body


def body_size(header: bytes) -> int:
    count: int = HEADER.unpack(header)[0]
    if not 1 <= count <= MAX_STATES:
        raise ValueError(f"it claims {count} contexts")
    return count * (8 + ALPHABET)


def parse(header: bytes, body: bytes) -> m.Model:
    (count,) = HEADER.unpack(header)
    model = m.Model(
        np.frombuffer(body, "<i8", count).astype(np.int64),
        np.frombuffer(body, np.uint8, offset=8 * count).reshape(count, ALPHABET),
    )
    if fault := m.find_fault(model):
        raise ValueError(fault)
    return model
