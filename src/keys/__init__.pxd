"""Order-preserving keys.

batch               many keys in one buffer
prefix_tables       one method's automaton, for prefix_encoder and prefix_decoder
arithmetic_tables   the other's, for arithmetic_encoder and arithmetic_decoder
walks               runs an automaton for either encoder, from several places at once
lanes               shares a batch among the arithmetic decoder's lanes
fields              packs rows of typed columns into keys, and back

The two headers hold the prefix method's vector code. `bindings.pyx` is what Python calls.
"""
