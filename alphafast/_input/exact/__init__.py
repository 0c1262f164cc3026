"""Makes numbers exact.

numbers      numbers of any type as one exact array, `Weights`; and back
statistics   their cost, average length and entropy
"""
