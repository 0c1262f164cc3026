"""Draws the work lists of `explain.steps`: leaves are squares, and merged nodes are round."""

from collections.abc import Sequence
from typing import Protocol

from .._support.text import brief_number, shorten, show_symbol
from .._support.types import Number
from .canvas import ACCENT, FAINT, FILL, INK, Canvas, text_width

_LEVEL, _MARGIN, _HALF = 32, 16, 11


class Node(Protocol):
    """Any hashable object with these fields."""

    @property
    def weight(self) -> Number: ...
    @property
    def children(self) -> Sequence["Node"]: ...
    @property
    def symbol(self) -> object: ...


def to_svg(panels: Sequence[tuple[str, Sequence[Node], Node | None]]) -> str:
    """Each panel is a title, a forest, and the node to highlight."""
    layouts = [_preorder(forest) for _, forest, _ in panels]
    weights = {node: brief_number(node.weight) for layout in layouts for node in layout}
    names = {node: shorten(show_symbol(node.symbol), 8) for node in weights if not node.children}
    column = 14 + max(2.0 * _HALF, *map(text_width, [*weights.values(), *names.values()]))
    left = 2 * _MARGIN + max(text_width(title) for title, _, _ in panels)
    canvas, top = Canvas(), _MARGIN + _HALF
    for (title, _, newest), depths in zip(panels, layouts):
        x = {
            leaf: left + column * (i + 0.5)
            for i, leaf in enumerate(filter(names.__contains__, depths))
        }
        y = {node: top + _LEVEL * depth for node, depth in depths.items()}
        for node in reversed(depths):
            if node.children:
                x[node] = sum(x[child] for child in node.children) / 2
                for child in node.children:
                    canvas.line((x[node], y[node]), (x[child], y[child]))
        for node in depths:
            half = max(_HALF, text_width(weights[node]) / 2 + 4)
            canvas.add(
                "rect",
                x=x[node] - half,
                y=y[node] - _HALF,
                width=2 * half,
                height=2 * _HALF,
                rx=_HALF if node.children else 0,
                fill="white" if node.children else FILL,
                stroke=ACCENT if node is newest else INK,
                stroke_width=2.5 if node is newest else 1,
            )
            canvas.text(x[node], y[node], weights[node], "middle")
            if not node.children:
                canvas.text(x[node], y[node] + 2 * _HALF - 2, names[node], "middle", FAINT)
        canvas.text(_MARGIN, top, title, colour=FAINT)
        top = max(y.values()) + 2 * _LEVEL
    return canvas.finish(left + column * len(names) + _MARGIN, top - _LEVEL + 4)


def _preorder(forest: Sequence[Node]) -> dict[Node, int]:
    """Each node's depth."""
    depths, pending = {}, [(root, 0) for root in reversed(forest)]
    while pending:
        node, depth = pending.pop()
        depths[node] = depth
        pending += [(child, depth + 1) for child in reversed(node.children)]
    return depths
