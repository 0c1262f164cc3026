"""Range lookup: `nodes` builds the multiway nodes of an index, and `lookup` searches it.

blocks.h holds the vector code, and `bindings.pyx` is what Python calls.
"""
