"""What several variations use.

results     the named tuples that they return, and helpers that make them
intervals   dynamic programming over intervals of leaves
subsets     dynamic programming over sets of leaves
"""
