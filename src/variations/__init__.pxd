"""Other objectives and constraints.

exponential, max_sum, minimax, monotonic   one objective each
intervals, subsets                         the dynamic programmes that several problems share

`bindings.pyx` is what Python calls.
"""
