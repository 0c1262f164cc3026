"""Keys of several typed columns. A row is packed into bytes that sort as it does, and those are
encoded by the arithmetic method, with the column and the place in it as context.

codec      `RowCodec`, the public face        storage   its saved form
types      each type, and its Python values   schema    the columns, from a sample and the options
tuples     between tuples and packed rows     tables    between tables and packed rows
sample     packs either for training          training  fits an automaton to packed rows
"""

from .codec import RowCodec

__all__ = ["RowCodec"]
