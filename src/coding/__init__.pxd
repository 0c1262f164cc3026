"""From lengths to codewords, and from codewords to bits.

feasibility   whether lengths have a code     leftmost    their codewords
compact       drops one-child nodes           streams     symbols to bits and back
lists         results as Python lists

`bindings.pyx` is what Python calls.
"""
