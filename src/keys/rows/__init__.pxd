"""Packs typed values into bytes that sort as they do.

types     a column and a value
fields    one value of any kind; `integers`, `times` and `decimals` each do one
tuples    rows of Python's objects
ranges    conditions on a column
columns   rows that are held in arrays
"""
