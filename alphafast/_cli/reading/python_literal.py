"""Turns a dict, Counter or list that Python printed into the JSON of the same data."""

import ast
import contextlib
import json
import re
import warnings

# The name of any type, with what a defaultdict shows of its factory.
WRAPPER = r"[A-Za-z_][\w.]*\((?:<[^,\n]{1,99}>,|None,)?(?=\s*[\[{])"
_TEXT = r"""(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
# A table may start with the symbol { or [ too, so the first item must look like Python's.
_OPENING = re.compile(
    r"""\s*\{\s*(?:(?:"[^"'\n]*'[^"\n]*":[^"'(:]*)+['(:]"""  # an apostrophe makes the quotes double
    r"""|b?'|\(|np\.|-?[\d.]+:)|\s*\[\s*(?:\(|np\.|\[?')"""
)
_NUMBER = r"-?\d[\d.]*(?:e[-+]?\d+)?"
# A quote that is never closed takes the rest of its line, so that no later one is tried.
_TOKEN = re.compile(
    rf"(?P<call>np\.\w+\(|Decimal\()?(?:u?(?P<text>{_TEXT})|(?P<number>{_NUMBER}))(?(call)\))"
    r"""(?P<colon>\s*:)?|Fraction\((?P<fraction>\d+, \d+)\)|[()]|,(?=\s*[]})])|['"].*"""
)


def printed_as_json(text: str) -> str | None:
    """None for other text. What has no JSON form is left for the parser to refuse."""
    if (wrapper := re.match(rf"\s*{WRAPPER}", text)) and re.search(r"[]}]\s*\)\s*\Z", text[-999:]):
        return _TOKEN.sub(_translate, text.rstrip()[wrapper.end() : -1])
    is_closed = _OPENING.match(text) and text.rstrip()[-1] in "}]"
    is_from_spark = re.match(rf"\s*\(u?{_TEXT}, ", text)  # a pair on each line
    return _TOKEN.sub(_translate, text) if is_closed or is_from_spark else None


def unquoted(cells: list[str], quote: str, had_quotes: bool, notes: list[str]) -> list[str]:
    """Unchanged unless all are quoted. Escapes are undone if `repr` could have written them all."""
    texts = []
    for cell in cells:
        # `repr` puts an apostrophe in double quotes, which the table's own may have taken away.
        marks = "'\"" if had_quotes and quote == "'" and "'" in cell else quote
        is_quoted = len(cell) > 2 and cell[0] == cell[-1] and cell[0] in marks
        if not is_quoted and marks == quote:
            return cells
        texts.append(cell if is_quoted else f'"{cell}"')
    if 2 * sum(text[0] == quote for text in texts) <= len(texts):
        return cells
    escaped = {t: _evaluated(t) for t in texts if "\\" in t and re.fullmatch(_TEXT, t)}
    if any(repr(v) != t or re.match(r".[A-Za-z]:\\[^\\]", t) for t, v in escaped.items()):
        escaped = {}  # or they are Windows' paths
    if escaped:
        notes.append("took the backslashes in quoted symbols for Python's escapes")
    return [escaped.get(text) or text[1:-1] for text in texts]


def _evaluated(text: str) -> str | None:
    with warnings.catch_warnings(), contextlib.suppress(SyntaxError, ValueError):
        warnings.simplefilter("error")  # for unknown escapes
        return str(ast.literal_eval(text))
    return None


def _translate(token: re.Match[str]) -> str:
    text, number, colon, fraction = token.group("text", "number", "colon", "fraction")
    if fraction:
        return f'"{fraction.replace(", ", "/")}"'
    if number:
        return f'"{number}":' if colon else number
    if not text:
        return {"(": "[", ")": "]", ",": ""}.get(token[0], "?")
    value = _evaluated(text) if "\\" in text else text[1:-1]
    return "?" if value is None else json.dumps(value) + (colon or "")
