"""Range lookup fitted to the traffic.

tree          `SearchTree`, the public face
points        `Points`: exact numbers, and the family of things that they stand for
reading       containers as those
objects       Python's objects as those
boundaries    their checks, and what may be compared with them
translation   the boundaries in the values' type
lookups       the search for each type of value
index         `Index`: the structure that the kernel searches
c_source      the binary tree as a C function
"""

from .tree import SearchTree

__all__ = ["SearchTree"]
