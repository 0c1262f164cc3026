"""Marks the objects that users import."""

from typing import TypeVar

T = TypeVar("T")


def public(target: T) -> T:
    """Gives a class or function its public home, which is what pickles and help() then name."""
    target.__module__ = target.__module__.partition("._")[0]
    return target
