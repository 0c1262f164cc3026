"""Many keys at once, in and out of users' containers.

batch     `Batch`: many keys in one buffer
coding    `Direction`: runs a coder over one, on threads
objects   collections of Python's objects
columns   any container as a batch, and results in the same kind
"""
