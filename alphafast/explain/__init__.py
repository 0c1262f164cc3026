"""The classical algorithms' working, by the textbook rules, as data that prints well.

`steps` follows the merges of Hu-Tucker or Garsia-Wachs, and `tables` and `search_tree` fill in the
dynamic programmes. Their input may have up to 300 symbols.
"""

from ._steps import Node, Step, Steps, steps
from ._tables import Tables, search_tree, tables

__all__ = ["Node", "Step", "Steps", "Tables", "search_tree", "steps", "tables"]
