"""Unwraps what users' data comes in.

frames    the one module that recognises pandas, polars and Arrow objects
arrays    turns their columns into NumPy's, with nothing lost
columns   turns their columns and tables into Arrow's, and back
"""
