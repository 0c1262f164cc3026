"""Warnings that point at the user's own line."""

import sys
import warnings


def warn(message: str) -> None:
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("alphafast."):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, stacklevel=level)
