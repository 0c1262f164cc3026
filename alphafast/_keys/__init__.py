"""Order-preserving key compression.

codec          `KeyCodec`, the public face
rows/          `RowCodec`, for typed columns
stored_codec   what those two share
prefix/        one method
arithmetic/    the other
automaton      what those two share
storage        the saved form of either
c_source       either as C
training       chooses the method and the contexts
sampling       thins a sample, and judges candidates on held-out keys
batches        `Batch`: many keys in one buffer, coded on threads
containers     between batches and users' lists and arrays; `arrow` does so for Arrow
columns        keeps a column's kind, index and nulls
"""

from .codec import KeyCodec

__all__ = ["KeyCodec"]
