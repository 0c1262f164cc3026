"""The linear-time constructions.

horibe      weight balancing
midpoints   Gilbert and Moore's codewords
yeung       Yeung's lengths
shannon     Shannon's length, which the last two start from

`bindings.pyx` is what Python calls.
"""
