"""Users' input, checked once and turned into what the kernels take.

`weights.normalise` is the way in. It makes one pass through these folders in turn. Each imports
only from those before it.

order   1. tells symbols from their values, and settles their order
exact   2. makes the numbers exact

`searches` joins the hits and misses of a search tree.
"""
