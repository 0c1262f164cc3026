"""Users' input, checked once and turned into what the kernels take.

`weights.normalise` is the way in. It makes one pass through these folders in turn. Each imports
only from those before it.

containers   1. unwraps pandas, polars and Arrow
order        2. tells symbols from their values, and settles their order
exact        3. makes the numbers exact

`searches` joins the hits and misses of a search tree.
"""
