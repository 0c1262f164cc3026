"""The prefix method.

tables    its automaton
encoder   with `sums.h` for batches
decoder   with `lanes.h` for batches, in AVX-512
"""
