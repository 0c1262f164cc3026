"""The intervals method, which is format version 4.

model     `Model`: the tables, and their stored form     words     short strings as numbers
training  fits the links, and the tables in turn         cutting   fits one table
growth    keeps later keys from growing
"""

from .model import STORED_TABLE_BYTES, of_stored
from .training import MAX_SAMPLE_BYTES, train

__all__ = ["MAX_SAMPLE_BYTES", "STORED_TABLE_BYTES", "of_stored", "train"]
