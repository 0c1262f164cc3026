"""The arithmetic method.

tables   its automaton, for `encoder` and `decoder`
shifts   a header that compiles the decoder again, for BMI2
lanes    shares a batch among the decoder's lanes
trail    lets the decoder skip what a key shares with the one before
"""
