"""Order-preserving keys. `bindings.pyx` is what Python calls.

coder         runs either method on Python's objects
prefix/       one method
arithmetic/   the other
rows/         packs typed values into bytes that sort
batches/      many keys at once
"""
