"""From users' numbers to the integers that the other kernels take.

fixed_point   scales floats
totals        checks integers
packing       Python's numbers as machine integers, of one word or two
text_order    sorts symbols that are strings

`bindings.pyx` is what Python calls.
"""
