"""Range lookup: `lookup` links a tree from its leaves' depths, and searches it.

`bindings.pyx` is what Python calls.
"""
