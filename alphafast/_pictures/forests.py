"""Draws the work lists of `explain.steps`: leaves are squares, and merged nodes are round."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from .._support.text import brief_number, shorten, show_symbol
from .._support.types import Number
from .canvas import ACCENT, FAINT, FILL, INK, Canvas, text_width

_LEVEL, _MARGIN, _HALF, _LINE = 32, 16, 11, 15


class Node(Protocol):
    """Any hashable object with these fields."""

    @property
    def weight(self) -> Number: ...
    @property
    def children(self) -> Sequence["Node"]: ...
    @property
    def symbol(self) -> object: ...


class Panel(NamedTuple):
    title: str
    forest: Sequence[Node]
    newest: Node | None = None
    # A line of text under each leaf's symbol, from left to right.
    captions: Sequence[str] = ()


def to_svg(panels: Sequence[Panel], legend: str = "") -> str:
    layouts = [_preorder(panel.forest) for panel in panels]
    weights = {node: brief_number(node.weight) for layout in layouts for node in layout}
    names = {node: shorten(show_symbol(node.symbol), 8) for node in weights if not node.children}
    texts = [*weights.values(), *names.values(), *(c for panel in panels for c in panel.captions)]
    column = 14 + max(2.0 * _HALF, *map(text_width, texts))
    left = 2 * _MARGIN + max(text_width(panel.title) for panel in panels)
    canvas, top = Canvas(), _MARGIN + _HALF
    for panel, depths in zip(panels, layouts):
        leaves = [node for node in depths if not node.children]
        x = {leaf: left + column * (i + 0.5) for i, leaf in enumerate(leaves)}
        y = {node: top + _LEVEL * depth for node, depth in depths.items()}
        for node in reversed(depths):
            if node.children:
                x[node] = sum(x[child] for child in node.children) / 2
                for child in node.children:
                    canvas.line((x[node], y[node]), (x[child], y[child]))
        for node in depths:
            _draw_node(canvas, x[node], y[node], weights[node], node, node is panel.newest)
        for leaf in leaves:
            canvas.text(x[leaf], y[leaf] + 2 * _HALF - 2, names[leaf], "middle", FAINT)
        for leaf, caption in zip(leaves, panel.captions):
            canvas.text(x[leaf], y[leaf] + 2 * _HALF - 2 + _LINE, caption, "middle", ACCENT)
        canvas.text(_MARGIN, top, panel.title, colour=FAINT)
        top = max(y.values()) + 2 * _LEVEL + _LINE * bool(panel.captions)
    if legend:
        canvas.text(_MARGIN, top - _HALF, legend, colour=FAINT)
        top += _LEVEL
    width = max(left + column * len(names), _MARGIN + text_width(legend))
    return canvas.finish(width + _MARGIN, top - _LEVEL + 4)


def _draw_node(canvas: Canvas, x: float, y: float, weight: str, node: Node, marked: bool) -> None:
    half = max(_HALF, text_width(weight) / 2 + 4)
    canvas.add(
        "rect",
        x=x - half,
        y=y - _HALF,
        width=2 * half,
        height=2 * _HALF,
        rx=_HALF if node.children else 0,
        fill="white" if node.children else FILL,
        stroke=ACCENT if marked else INK,
        stroke_width=2.5 if marked else 1,
    )
    canvas.text(x, y, weight, "middle")


def _preorder(forest: Sequence[Node]) -> dict[Node, int]:
    """Each node's depth."""
    depths, pending = {}, [(root, 0) for root in reversed(forest)]
    while pending:
        node, depth = pending.pop()
        depths[node] = depth
        pending += [(child, depth + 1) for child in reversed(node.children)]
    return depths
