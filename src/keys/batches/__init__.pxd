"""Many keys at once.

batch   many keys in one buffer
tags    puts a tag before each, or takes it off
walks   runs an automaton for either encoder, from several places at once
"""
