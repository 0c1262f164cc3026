"""Bounds on the least average length of an alphabetic code, in bits a symbol.

Each function takes weights as `optimal_code` does. It returns a bound that is true up to
floating-point rounding, or raises ValueError where its theorem does not apply. Below, p is the
distribution and H its entropy. `lower` is the best lower bound, and `best` the best upper one.

>>> [round(bound([1, 8, 1]), 2) for bound in (entropy, huffman, best)]
[0.92, 1.2, 2.42]
"""

from ._lower import dips, entropy, huffman, lower, paired_huffman
from ._upper import bddv, best, dagan, dyadic, gilbert_moore, horibe, yeung

__all__ = [
    "bddv",
    "best",
    "dagan",
    "dips",
    "dyadic",
    "entropy",
    "gilbert_moore",
    "horibe",
    "huffman",
    "lower",
    "paired_huffman",
    "yeung",
]
