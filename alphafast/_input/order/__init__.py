"""Settles the order of the symbols.

symbols   `Symbols`: the distinct labels, in order
sorting   the order of a mapping's keys
names     matches rows and weights that carry names to the names that are wanted
pairing   parts a mapping or a Series into its symbols and its values
"""
