"""The arithmetic method.

tables   its automaton, for `encoder` and `decoder`
lanes    shares a batch among the decoder's lanes
"""
