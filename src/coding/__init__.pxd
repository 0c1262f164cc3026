"""From lengths to codewords, and from codewords to bits.

feasibility   whether lengths have a code     leftmost    their codewords
compact       drops one-child nodes           streams     symbols to bits and back
lists         results as Python lists         shortcuts   a few symbols, with no arrays
tree          links the nodes                 joining     many streams into one

`bindings.pyx` is what Python calls.
"""
