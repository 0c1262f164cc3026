"""Keys of several typed columns. A row is packed into bytes that sort as it does, and those are
encoded by the arithmetic method or the intervals method.

codec       `RowCodec`, the public face
storage     its saved form
types       each type of column; `values` converts Python's values for them
schema      the columns, from a sample and the options
tuples      packs tuples, and unpacks them
ranges      from conditions to a range of packed rows
tables      checks a table's columns for packing; `unpacking` goes back
sample      packs tuples or a table for training
training    fits an automaton to packed rows
layouts     where in which column each byte stands
growth      leaves room for a number to pass the sample's range
future      makes up rows that have passed it, for the intervals method
"""

from .codec import RowCodec

__all__ = ["RowCodec"]
