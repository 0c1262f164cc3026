"""Order-preserving key compression.

codec          `KeyCodec`, the public face
rows/          `RowCodec`, for typed columns
base           what those two share
training       chooses the method and the contexts
storage        the saved form of either method
c_source       either as C
prefix/        one method
arithmetic/    the other
automaton      what those two share
sampling       thins a sample, and judges candidates on held-out keys
batches/       many keys at once, in and out of users' containers
"""

from .codec import KeyCodec

__all__ = ["KeyCodec"]
