"""Order-preserving key compression.

codec          `KeyCodec`, the public face
rows/          `RowCodec`, for typed columns
base           what those two share
training       chooses the method and the contexts
storage        the saved form of any method
c_source       any as C
prefix/        the methods: a codeword for each byte,
arithmetic/    a number for each key,
intervals/     and a byte for each few bytes
automaton      what those share
sampling       thins a sample, and judges candidates on held-out keys
batches/       many keys at once, in and out of users' containers
"""

from .codec import KeyCodec

__all__ = ["KeyCodec"]
