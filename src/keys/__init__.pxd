"""Order-preserving keys.

coder               runs either method on Python's objects
batch               many keys in one buffer
prefix_tables       one method's automaton, for prefix_encoder and prefix_decoder
arithmetic_tables   the other's, for arithmetic_encoder and arithmetic_decoder
walks               runs an automaton for either encoder, from several places at once
lanes               shares a batch among the arithmetic decoder's lanes
fields              packs a typed value into bytes that sort; `rows` does so for whole rows

The two headers hold the prefix method's vector code. `bindings.pyx` is what Python calls.
"""
