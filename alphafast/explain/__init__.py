"""The classical algorithms' working, by the textbook rules, as data that prints well."""

from ._steps import Node, Step, Steps, steps
from ._tables import Tables, tables

__all__ = ["Node", "Step", "Steps", "Tables", "steps", "tables"]
