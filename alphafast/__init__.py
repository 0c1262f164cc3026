"""Alphabetic codes: prefix codes whose codewords sort like their symbols."""

from ._backend import BACKEND
from ._code import Code
from ._optimal import optimal_code, optimal_lengths

__version__ = "0.1.0"
__all__ = ["BACKEND", "Code", "optimal_code", "optimal_lengths"]
