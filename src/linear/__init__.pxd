"""The linear-time constructions, and the linear test.

horibe      weight balancing
midpoints   Gilbert and Moore's codewords
yeung       Yeung's lengths
shannon     Shannon's length, which the last two start from
optimality  whether a given tree is optimal

`bindings.pyx` is what Python calls.
"""
