"""Settles the order of the symbols.

symbols   `Symbols`: the distinct labels, in order
sorting   the order of a mapping's keys
pairing   parts a mapping or a Series into its symbols and its values
"""
