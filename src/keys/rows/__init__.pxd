"""Packs typed values into bytes that sort as they do.

fields    one value
tuples    one row of Python's objects
columns   many rows, in arrays
"""
