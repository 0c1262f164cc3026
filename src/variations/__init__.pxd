"""Other objectives: `exponential`, `max_sum` and `minimax`.

`bindings.pyx` is what Python calls.
"""
