from typing import Any

from .._support.types import Array

def build_nodes(
    firsts: Array, before: Array, table: Array, separators: Array, links: Array, /
) -> int: ...
def search_index(
    index: tuple[Any, ...], values: Array, floats: bool, bias: int, vectors: bool, found: Array, /
) -> None: ...
