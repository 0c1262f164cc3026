"""Order-preserving keys. `bindings.pyx` is what Python calls.

lists         runs a coder over a list
coder         runs a method on Python's bytes and arrays
prefix/       a method
arithmetic/   another
intervals/    the third
rows/         packs typed values into bytes that sort
batches/      many keys at once
"""
