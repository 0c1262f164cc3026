"""Draws a binary search tree from the top down, with its keys in order from left to right."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from .._support.text import shorten, show_symbol
from .canvas import ACCENT, FILL, INK, Canvas, text_width
from .code_tree import quote

_MOST_NODES = 127
_ROW, _MARGIN, _PADDING = 44, 16, 7


class Node(NamedTuple):
    key: int
    parent: int  # -1 for the root
    depth: int
    label: str
    is_folded: bool


def nodes_of(
    keys: Sequence[Any], root: int, left: Sequence[int], right: Sequence[int]
) -> list[Node]:
    """Level by level. Past the first few, each stands for its whole subtree."""

    def name(key: int) -> str:
        return shorten(show_symbol(keys[key]), 24)

    nodes, pending = [], [(root, -1, 0, 0, len(keys) - 1)]
    for key, parent, depth, first, last in pending:
        if first < last and len(pending) >= _MOST_NODES:
            label = f"{name(first)} … {name(last)} ({last - first + 1:,} keys)"
            nodes.append(Node(key, parent, depth, label, True))
            continue
        nodes.append(Node(key, parent, depth, name(key), False))
        sides = (left[key], first, key - 1), (right[key], key + 1, last)
        pending += [(child, key, depth + 1, a, b) for child, a, b in sides if child >= 0]
    return nodes


def to_svg(nodes: list[Node]) -> str:
    places, edge = {}, float(_MARGIN)
    for node in sorted(nodes):
        width = text_width(node.label) + 2 * _PADDING
        places[node.key] = edge + width / 2, _MARGIN + 10.0 + _ROW * node.depth
        edge += width + 2
    canvas = Canvas()
    for node in nodes[1:]:
        canvas.line(places[node.parent], places[node.key])
    for node in nodes:
        (x, y), half = places[node.key], text_width(node.label) / 2 + _PADDING
        style: dict[str, Any] = {"fill": "white" if node.is_folded else FILL, "stroke": INK}
        canvas.add("rect", x=x - half, y=y - 10, width=2 * half, height=20, rx=6, **style)
        canvas.text(x, y, node.label, "middle", ACCENT if node.is_folded else INK)
    return canvas.finish(edge + _MARGIN, 2 * _MARGIN + 20 + _ROW * nodes[-1].depth)


def to_dot(nodes: list[Node]) -> str:
    lines = [
        "digraph tree {",
        "  graph [ordering=out];",
        "  node [fontname=monospace, fontsize=11];",
        f'  edge [fontname=monospace, fontsize=11, fontcolor="{ACCENT}", arrowhead=none];',
    ]
    for key, parent, _, label, is_folded in nodes:
        lines.append(f"  n{key} [shape={'box3d' if is_folded else 'box'}, label={quote(label)}];")
        if parent >= 0:
            lines.append(f'  n{parent} -> n{key} [label="{"<" if key < parent else ">"}"];')
    return "\n".join([*lines, "}\n"])
