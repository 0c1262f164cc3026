"""Many keys at once, in and out of users' containers.

batch     `Batch`: many keys in one buffer
coding    `Direction`: runs a coder over one, on threads
objects   lists, NumPy's arrays and other collections of Python's objects
arrow     Arrow's arrays, with no Python object per key
columns   keeps a data frame column's kind, index and nulls
"""
