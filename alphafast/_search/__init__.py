"""Range lookup fitted to the traffic. `tree` holds `SearchTree`."""

from .tree import SearchTree

__all__ = ["SearchTree"]
