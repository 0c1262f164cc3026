"""Many keys at once.

batch   many keys in one buffer
walks   runs an automaton for either encoder, from several places at once
"""
