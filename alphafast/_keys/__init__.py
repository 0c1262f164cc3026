"""Order-preserving key compression."""

from .codec import KeyCodec

__all__ = ["KeyCodec"]
