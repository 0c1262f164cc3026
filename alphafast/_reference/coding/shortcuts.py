"""Shortcuts for a few symbols. Any may give None, which leaves the call to the general way.

They save only the time of making arrays, so here they always do.
"""

from typing import Any

from ..._support.types import Array


class ShortEncoder:
    def __init__(
        self, low: int, positions: Array, values: Array, lengths: Array, kind: type
    ) -> None:
        """A byte or a code point, less `low`, has a position. Both ends have one of length 0.

        `kind` is `Bits`.
        """

    def encode(self, stream: Any) -> Any:
        """As `Code.encode`."""


class ShortReader:
    def __init__(
        self, tables: tuple[Array, ...], positions: Array, symbols: Any, into: type, kind: type
    ) -> None:
        """The tables are those of `decode_stream`, for the words at these positions.

        `symbols` are the `StreamSymbols`.
        """

    def decode(self, bits: Any) -> Any:
        """As `Code.decode`."""

    def read(self, data: Any, start: Any, count: Any, until: Any) -> Any:
        """As `Code.read`."""
