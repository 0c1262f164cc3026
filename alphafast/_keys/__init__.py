"""Order-preserving key compression.

codec        `KeyCodec`, the public face       rows/         `RowCodec`, for typed columns
prefix/      one method                        arithmetic/   the other
automaton    what the two have in common       storage       the saved form of either
training     chooses the method and the contexts
sampling     thins a sample, and judges candidates on held-out keys
batches      `Batch`: many keys in one buffer, coded on threads
containers   between batches and users' lists, arrays and columns; `arrow` does so for Arrow
"""

from .codec import KeyCodec

__all__ = ["KeyCodec"]
