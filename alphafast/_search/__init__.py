"""Range lookup fitted to the traffic.

tree       `SearchTree`, the public face
numbers    checks boundaries and values, and finds the type to compare them in
index      `Index`: the structure that the kernel searches, for one such type
c_source   the binary tree as a C function
"""

from .tree import SearchTree

__all__ = ["SearchTree"]
