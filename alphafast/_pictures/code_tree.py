"""Draws a code's tree from left to right, so that the symbols read as a list."""

from .._input.exact.numbers import Weights
from .._input.order.symbols import Symbols
from .canvas import ACCENT, FAINT, FILL, INK, Canvas, text_width
from .outline import WordAt, outline

_ROW, _MARGIN, _GAP = 22, 16, 18


def to_svg(word_at: WordAt, symbols: Symbols, weights: Weights | None) -> str:
    branches = outline(word_at, symbols, weights)
    tips = [branch for branch in branches if not branch.children]
    step = 17 + max(text_width(branch.edge) for branch in branches)
    x = {branch: _MARGIN + step * branch.level for branch in branches}
    y = {tip: _MARGIN + _ROW * (row + 1.0) for row, tip in enumerate(tips)}
    for branch in reversed(branches):
        if branch.children:
            y[branch] = (y[branch.children[0]] + y[branch.children[-1]]) / 2

    canvas, left = Canvas(), max(x.values()) + 2 * _GAP
    for branch in branches:
        for child in branch.children:
            canvas.line((x[branch], y[branch]), (x[branch], y[child]), (x[child], y[child]))
            canvas.text(x[branch] + 4, y[child] - 7, child.edge, colour=ACCENT)
        if branch.children:
            canvas.add("circle", cx=x[branch], cy=y[branch], r=3, fill=INK)
    for tip in tips:
        a, b = x[tip], y[tip]
        canvas.line((a, b), (left - 6, b), stroke=FAINT, stroke_dasharray="1 4")
        if tip.folded:
            canvas.line((a, b), (a + 16, b - 8), (a + 16, b + 8), (a, b), fill=FILL)
        else:
            canvas.add("rect", x=a - 4, y=b - 4, width=8, height=8, fill=FILL, stroke=INK)

    columns = [
        ("symbol", [tip.label for tip in tips], "start", INK),
        ("weight", [tip.weight for tip in tips], "end", INK),
        ("codeword", [tip.word for tip in tips], "start", ACCENT),
    ]
    for title, cells, anchor, colour in (column for column in columns if any(column[1])):
        width = max(map(text_width, [title, *cells]))
        at = left + width * (anchor == "end")
        canvas.text(at, _MARGIN, title, anchor, FAINT)
        for tip, cell in zip(tips, cells):
            canvas.text(at, y[tip], cell, anchor, colour)
        left += width + _GAP
    return canvas.finish(left, y[tips[-1]] + _MARGIN)


def to_dot(word_at: WordAt, symbols: Symbols, weights: Weights | None) -> str:
    branches = outline(word_at, symbols, weights)
    names = {branch: f"n{i}" for i, branch in enumerate(branches)}
    lines = [
        "digraph code {",
        "  graph [rankdir=LR, ordering=out, nodesep=0.1, ranksep=0.25];",
        "  node [fontname=monospace, fontsize=11, height=0.25, width=0.25, margin=0.05];",
        f'  edge [fontname=monospace, fontsize=11, fontcolor="{ACCENT}", arrowhead=none];',
    ]
    for branch in branches:
        if branch.children:
            lines.append(f"  {names[branch]} [label={quote(branch.weight)}];")
        else:
            label = quote("  ".join(filter(None, [branch.label, branch.weight, branch.word])))
            shape = "box3d" if branch.folded else "box"
            lines.append(f"  {names[branch]} [shape={shape}, label={label}];")
        for child in branch.children:
            lines.append(f"  {names[branch]} -> {names[child]} [label={quote(child.edge)}];")
    return "\n".join([*lines, "}\n"])


def quote(text: str) -> str:
    # Graphviz reads backslash escapes and HTML entities even in plain labels.
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'
