"""Order-preserving key compression.

codec        `KeyCodec`, the public face
model        `Model`: the contexts, and the codeword lengths in each
training     fits a model to sample keys
storage      a model's saved form
tables       compiles a model into the kernel's automaton
batches      `Batch`: many keys in one buffer, coded on threads
containers   between batches and users' lists and arrays; `arrow` does so for Arrow
"""

from .codec import KeyCodec

__all__ = ["KeyCodec"]
