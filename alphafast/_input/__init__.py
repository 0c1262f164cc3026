"""Users' input, checked once and turned into what the kernels take.

weights      the way in: `normalise` gives a `Problem` of integers, `Weights` and `Symbols`
pairing      parts a mapping or a Series into its symbols and its values
sorting      the order of a mapping's keys
numbers      numbers of any type as one exact array, `Weights`; and back
symbols      `Symbols`: the distinct labels, in order
frames       the one module that recognises pandas, polars and Arrow objects
columns      turns their columns and tables into Arrow's, and back
statistics   cost, average length and entropy
"""
