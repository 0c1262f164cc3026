"""The classical algorithms' working, by the textbook rules, as data that prints well.

`steps` follows the merges of Hu-Tucker or Garsia-Wachs, and `tables` fills in the dynamic
programmes.
"""

from ._steps import Node, Step, Steps, steps
from ._tables import Tables, tables

__all__ = ["Node", "Step", "Steps", "Tables", "steps", "tables"]
