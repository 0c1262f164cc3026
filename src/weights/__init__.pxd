"""From users' numbers to the integers that the other kernels take.

fixed_point   scales floats
totals        checks integers

`bindings.pyx` is what Python calls.
"""
