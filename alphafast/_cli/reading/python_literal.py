"""Turns a dict, Counter or list that Python printed into the JSON of the same data."""

import ast
import contextlib
import json
import re
import warnings

from ..limits import MAX_CELLS, check_limit

_WRAPPED = re.compile(
    r"\s*(?:(?:Counter|OrderedDict|dict_items)\(|defaultdict\(<class '\w+'>, )(.*)\)\s*", re.S
)
# A table may start with the symbol { or [ too, so the first item must look like Python's.
_OPENING = re.compile(
    r"""\s*\{\s*(?:"[^"'\n]*'[^"\n]*":[^"']*?)*"""  # an apostrophe makes Python's quotes double
    r"""(?:b?'|\(|np\.|-?[\d.]+:)|\s*\[\s*(?:\(|np\.|\[?')"""
)
_TEXT = r"""(?:'(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*")"""
_STRING = re.compile("|".join(f"{quote}[^{quote}]*{quote}?" for quote in "'\""))
# Spark's pairs, one a line.
_PAIR = re.compile(rf"\s*\(u?{_TEXT}, ")
_NUMBER = r"-?\d[\d.]*(?:e[-+]?\d+)?"
_TOKEN = re.compile(
    rf"(?P<call>np\.\w+\(|Decimal\()?(?:u?(?P<text>{_TEXT})|(?P<number>{_NUMBER}))(?(call)\))"
    r"(?P<colon>\s*:)?|Fraction\((?P<fraction>\d+, \d+)\)|[()]|,(?=\s*[]})])"
)


def as_json(text: str) -> str | None:
    """None for other text. What has no JSON form is left as it is, for the parser to refuse."""
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[1]
    elif not (_OPENING.match(text) and text.rstrip()[-1] in "}]") and not _PAIR.match(text):
        return None
    check_values(text)
    with warnings.catch_warnings():
        warnings.simplefilter("error")  # for unknown escapes
        return _TOKEN.sub(_translate, text)


def unquoted(cells: list[str], quote: str, had_quotes: bool) -> list[str] | None:
    """None unless all are quoted. Escapes are undone if `repr` could have written them all.

    That puts text with an apostrophe in double quotes, which `had_quotes` says may be gone.
    """
    texts = []
    for cell in cells:
        is_double = had_quotes and quote == "'" and "'" in cell
        if (
            len(cell) > 2
            and cell[0] == cell[-1]
            and (cell[0] == quote or (is_double and cell[0] == '"'))
        ):
            texts.append(cell)
        elif is_double:
            texts.append(f'"{cell}"')
        else:
            return None
    if 2 * sum(text[0] == quote for text in texts) <= len(texts):
        return None
    with warnings.catch_warnings(), contextlib.suppress(SyntaxError, ValueError):
        warnings.simplefilter("error")  # for unknown escapes
        escaped = {t: ast.literal_eval(t) for t in texts if "\\" in t and re.fullmatch(_TEXT, t)}
        is_path = any(re.match(r".[A-Za-z]:\\[^\\]", text) for text in escaped)
        if not is_path and all(repr(value) == text for text, value in escaped.items()):
            return [escaped.get(text, text[1:-1]) for text in texts]
    return [text[1:-1] for text in texts]


def check_values(text: str) -> None:
    """Before parsing makes an object of each."""
    if sum(map(text.count, ",:[{(")) > MAX_CELLS:
        outside = _STRING.sub("", re.sub(r"\\.", "", text))
        check_limit(sum(map(outside.count, ",:[{(")), MAX_CELLS, "keys and values")


def _translate(token: re.Match[str]) -> str:
    text, number, colon, fraction = token.group("text", "number", "colon", "fraction")
    if fraction:
        return f'"{fraction.replace(", ", "/")}"'
    if number:
        return f'"{number}":' if colon else number
    if not text:
        return {"(": "[", ")": "]", ",": ""}[token[0]]
    try:
        return json.dumps(ast.literal_eval(text) if "\\" in text else text[1:-1]) + (colon or "")
    except (SyntaxError, ValueError):
        return "?"
