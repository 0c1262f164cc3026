"""A second copy of the reader that counts its steps: lines run, and moves within a pattern.

`re` does not tell how long it searched, so each search is first made by a plain backtracking
matcher, which tries the same ways in the same order.
"""

import functools
import importlib.util
import re
import sys
from types import SimpleNamespace
from unittest import mock

from alphafast._cli import reading

if sys.version_info >= (3, 11):
    from re import _compiler as sre_compile
    from re import _parser as sre_parse
else:
    import sre_compile
    import sre_parse


class TooManySteps(BaseException):
    """No handler in the reader may catch it."""


class Meter:
    @classmethod
    def start(cls, limit):
        cls.steps, cls.limit, cls.known = 0, limit, {}

    @classmethod
    def step(cls, *_):
        cls.steps += 1
        if cls.steps > cls.limit:
            raise TooManySteps(f"over {cls.limit:,}")
        return cls.step  # as a trace function must


def _nodes(tree, flags):
    """The parsed pattern, with `re` itself to test each single character or anchor."""
    for code, value in tree:
        kind = str(code)
        if kind == "SUBPATTERN":
            yield from _nodes(value[3], flags | value[1])
            yield "GROUP", value[0]
        elif kind == "BRANCH":
            yield kind, [list(_nodes(branch, flags)) for branch in value[1]]
        elif kind == "GROUPREF_EXISTS":
            yield kind, (value[0], *(list(_nodes(each or [], flags)) for each in value[1:]))
        elif kind in ("MAX_REPEAT", "MIN_REPEAT"):
            yield kind, (*value[:2], list(_nodes(value[2], flags)))
        elif kind in ("ASSERT", "ASSERT_NOT"):
            yield kind, (value[1].getwidth()[0] * (value[0] < 0), list(_nodes(value[1], flags)))
        else:
            alone = sre_parse.SubPattern(sre_parse.State(), [(code, value)])
            yield "TEST", sre_compile.compile(alone, flags).match


def _before(nodes, rest):
    return functools.reduce(lambda rest, node: (node, rest), reversed(nodes), rest)


def _end_of_match(nodes, text, start, is_full=False):
    ways = [(_before(nodes, None), start, frozenset())]
    while ways:
        Meter.step()
        todo, at, groups = ways.pop()
        if todo is None:
            if not is_full or at == len(text):
                return at
            continue
        (kind, value), rest = todo
        choices = [rest]
        if kind == "TEST":
            match = value(text, at)
            choices, at = ([rest], match.end()) if match else ([], at)
        elif kind == "GROUP":
            groups |= {value}
        elif kind == "BRANCH":
            choices = [_before(branch, rest) for branch in value]
        elif kind == "GROUPREF_EXISTS":
            choices = [_before(value[1] if value[0] in groups else value[2], rest)]
        elif kind in ("ASSERT", "ASSERT_NOT"):
            is_found = at >= value[0] and _end_of_match(value[1], text, at - value[0]) is not None
            choices *= is_found == (kind == "ASSERT")
        elif value[1]:
            least, most, item = value
            more = _before(item, ((kind, (least - 1, most - 1, item)), rest))
            choices = (
                [more] if least > 0 else [more, rest] if kind == "MAX_REPEAT" else [rest, more]
            )
        ways += ((choice, at, groups) for choice in reversed(choices))
    return None


@functools.cache
class CountedPattern:
    def __init__(self, pattern, flags=0):
        self.pattern, self._real = pattern, re.compile(pattern, flags)
        self._nodes = list(_nodes(sre_parse.parse(pattern, flags), self._real.flags))

    def _try(self, text, at, is_full=False):
        """The reader splits its sample many times over, so each count is worked out only once."""
        key, before = (self, text, at, is_full), Meter.steps
        if key not in Meter.known:
            _end_of_match(self._nodes, text, at, is_full)
            Meter.known[key] = Meter.steps - before
        Meter.steps = before + Meter.known[key]

    def match(self, text, at=0):
        self._try(text, at)
        return self._real.match(text, at)

    def fullmatch(self, text, at=0):
        self._try(text, at, is_full=True)
        return self._real.fullmatch(text, at)

    def finditer(self, text, at=0, stop=sys.maxsize):
        text, at = text[:stop], max(at, 0)
        for match in self._real.finditer(text, at):
            self._try_each(text, at, match.start())
            at = match.end()
            yield match
        self._try_each(text, at, len(text))

    def _try_each(self, text, first, last):
        for start in range(first, last + 1):
            self._try(text, start)

    def search(self, text, *span):
        return next(self.finditer(text, *span), None)

    def findall(self, text):
        list(self.finditer(text))
        return self._real.findall(text)

    def split(self, text):
        list(self.finditer(text))
        return self._real.split(text)

    def sub(self, replacement, text):
        list(self.finditer(text))
        return self._real.sub(replacement, text)


def _counted_reader():
    def by_pattern(name):
        return lambda pattern, *rest: getattr(CountedPattern(pattern), name)(*rest)

    names = "match", "fullmatch", "finditer", "search", "findall", "split", "sub"
    counted = vars(re) | {name: by_pattern(name) for name in names} | {"compile": CountedPattern}
    spec = importlib.util.spec_from_file_location("alphafast._cli.counted", reading.__file__)
    module = importlib.util.module_from_spec(spec)
    with mock.patch.dict(sys.modules, {"re": SimpleNamespace(**counted), spec.name: module}):
        spec.loader.exec_module(module)
    return module


_READER = _counted_reader()


def steps_to_read(text, limit, **options):
    """Or to refuse. Past the limit, it raises TooManySteps."""

    def trace(frame, *_):
        return Meter.step if frame.f_code.co_filename.startswith(reading.__path__[0]) else None

    Meter.start(limit)
    earlier = sys.gettrace()
    given = _READER.Reading(_READER.Dialect(**options), _READER.WEIGHTS, [])
    sys.settrace(trace)
    try:
        _READER.read_column(text.encode(), "", given, abs)
    except ValueError:
        pass
    finally:
        sys.settrace(earlier)
    return Meter.steps
