"""Packs typed values into bytes that sort as they do.

fields    one value
tuples    rows of Python's objects
columns   rows that are held in arrays
"""
