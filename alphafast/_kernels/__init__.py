"""The compiled kernels: module NAME is built from src/NAME/, and typed by NAME.pyi."""

from . import coding, keys, linear, optimal, search, variations, weights, wide

__all__ = ["coding", "keys", "linear", "optimal", "search", "variations", "weights", "wide"]
