"""The pure-Python twin of each kernel: same name, same signature, same result.

Each folder but `structures` and `support` stands for one compiled module of `_kernels`, and has
mostly the same files as its source in src/. The twins' docstrings describe the arguments of both.
"""

from . import coding, keys, linear, optimal, search, variations, weights, wide

__all__ = ["coding", "keys", "linear", "optimal", "search", "variations", "weights", "wide"]
