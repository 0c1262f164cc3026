"""The prefix method.

tables    its automaton; `tables.h` has what C needs of it too
encoder   with `sums.h` for batches
decoder   with `lanes.h` for batches, in AVX-512
"""
