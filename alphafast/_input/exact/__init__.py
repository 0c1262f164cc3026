"""Makes numbers exact.

numbers      numbers of any type as one exact array, `Weights`; and back
times        NumPy's and Python's times, without overflow
statistics   their cost, average length and entropy
"""
