"""A small SVG surface. ElementTree does the escaping, so text stays text."""

import unicodedata
from xml.etree.ElementTree import Element, SubElement, tostring

INK, FAINT, ACCENT, FILL = "#1f2933", "#7b8794", "#b4410e", "#e4ecf7"


def text_width(text: str) -> float:
    return 7.3 * sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


class Canvas:
    def __init__(self) -> None:
        self._root = Element("svg", xmlns="http://www.w3.org/2000/svg")
        self._root.set("font-family", "DejaVu Sans Mono, Menlo, Consolas, monospace")
        self._root.set("font-size", "12")
        # Its own background keeps the picture readable in dark themes.
        self.add("rect", width="100%", height="100%", fill="white")

    def add(self, tag: str, **attributes: float | str) -> Element:
        written = {
            name.replace("_", "-"): value if isinstance(value, str) else f"{value:g}"
            for name, value in attributes.items()
        }
        element = SubElement(self._root, tag, written)
        element.tail = "\n"
        return element

    def line(self, *points: tuple[float, float], **style: float | str) -> None:
        path = " ".join(f"{x:g},{y:g}" for x, y in points)
        self.add("polyline", **{"points": path, "fill": "none", "stroke": INK, **style})

    def text(self, x: float, y: float, text: str, anchor: str = "start", colour: str = INK) -> None:
        """Centred on y."""
        element = self.add("text", x=x, y=y + 4, text_anchor=anchor, fill=colour)
        element.text = text
        if text != " ".join(text.split()):
            # Browsers follow the style, and older programs the attribute.
            element.attrib.update({"xml:space": "preserve", "style": "white-space:pre"})

    def finish(self, width: float, height: float) -> str:
        w, h = str(round(width)), str(round(height))
        self._root.attrib.update(width=w, height=h, viewBox=f"0 0 {w} {h}")
        return tostring(self._root, encoding="unicode") + "\n"
