"""The commands build, compare, check and explain."""

import os
import re
import time
from argparse import Namespace
from collections.abc import Callable, Container, Iterator
from functools import partial
from pathlib import Path

from .. import bounds
from .. import explain as explainer
from .._code import Code
from .._construct import approximate, optimal
from .._construct.checks import is_feasible, is_optimal
from .._input.weights import normalise
from .._support.text import align_columns, show_number
from .code_formats import FORMATS
from .files import display_name, open_input, say, write_lines
from .reading import LENGTHS, WEIGHTS, Column, Dialect, count_characters, read_column

# Gilbert and Moore have both an exact and a linear method.
LINEAR = {f"{m}-linear" if m in optimal.METHODS else m: m for m in approximate.METHODS}
EXPLAINED = ["hu-tucker", "garsia-wachs", "knuth", "gilbert-moore"]
# Past these sizes the dynamic programmes would keep `compare` waiting.
_MOST_TO_COMPARE = {"knuth": 5000, "gilbert-moore": 1000}


def _dialect(options: Namespace) -> Dialect:
    return Dialect(*(getattr(options, field) for field in Dialect._fields))


def _read_weights(options: Namespace) -> Column:
    dialect = _dialect(options)
    with open_input(options.file) as file:
        data = file.read()
        if options.text:
            return count_characters(data, dialect)
        column = read_column(data, options.file, dialect, WEIGHTS)
        if not isinstance(column.values, list):
            normalise(column.values)  # here, so that an error names the file
    return _with_notes(column, options.file)


def _with_notes(column: Column, path: str) -> Column:
    for note in column.notes:
        say(f"{display_name(path)}: note: {note}")
    return column


def _format(options: Namespace, known: Container[str], default: str) -> str:
    ending = Path(options.output).suffix[1:].lower()
    if not options.format and ending in ("png", "jpg", "pdf", "xlsx", "npy"):
        raise ValueError(f"{options.output}: cannot write {ending}; see --format for what can be")
    return str(options.format or (ending if ending in known else default))


def _builder(method: str) -> Callable[..., Code]:
    if method in LINEAR:
        return partial(approximate.approximate_code, method=LINEAR[method])
    return partial(optimal.optimal_code, method=method)


def build(options: Namespace) -> None:
    limit = {} if options.max_length is None else {"max_length": options.max_length}
    if limit and options.method in LINEAR:
        raise ValueError(f"--max-length needs an exact method, which {options.method} is not")
    symbols, weights, _ = _read_weights(options)
    code = _builder(options.method)(weights, symbols=symbols, **limit)
    write_lines(options.output, FORMATS[_format(options, FORMATS, "table")](code))


def compare(options: Namespace) -> None:
    weights = normalise(_read_weights(options).values).weights.values
    rows = [("construction", "bits a symbol", "max length", "ms")]
    for method in [*optimal.METHODS, *LINEAR]:
        start = time.perf_counter()
        try:
            fits = len(weights) <= _MOST_TO_COMPARE.get(method, len(weights))
            code = _builder(method)(weights) if fits else None
        except ValueError:
            code = None
        spent = f"{(time.perf_counter() - start) * 1e3:.2f}"
        if code is None:
            rows.append((method, "too slow here", "", ""))
        else:
            rows.append((method, f"{code.average_length:.6f}", str(code.max_length), spent))
    rows += [("", "", "", ""), ("bound", "bits a symbol", "", "")]
    for name in (
        "entropy",
        "huffman",
        "gilbert_moore",
        "horibe",
        "yeung",
        "dagan",
        "bddv",
        "dyadic",
    ):
        try:
            figure = f"{getattr(bounds, name)(weights):.6f}"
        except ValueError:
            figure = "does not apply"
        side = "lower" if name in ("entropy", "huffman") else "upper"
        rows.append((f"{name.replace('_', '-')} ({side})", figure, "", ""))
    write_lines("-", align_columns(rows, left=(0,)))


def _read_lengths(options: Namespace) -> Column:
    source = options.lengths
    if re.fullmatch(r"[\d, ]+", source) and not os.path.exists(source):
        return Column(None, [int(length) for length in re.findall(r"\d+", source)], [])
    dialect = Dialect(encoding=options.encoding, keep_order=options.keep_order)
    if options.file is None:
        dialect = _dialect(options)
    with open_input(source) as file:
        column = read_column(file.read(), source, dialect, LENGTHS)
        for length in column.values:
            if not 1 <= length < 2**31 or length % 1:
                raise ValueError(f"{length} is not a possible length")
    return _with_notes(column._replace(values=list(map(int, column.values))), source)


def check(options: Namespace) -> int:
    """Exits with 1 if the answer is no."""
    if options.lengths == options.file == "-":
        raise ValueError("only one of the lengths and the weights can be standard input")
    lengths, weights = _read_lengths(options), options.file and _read_weights(options)
    if weights and len(weights.values) != len(lengths.values):
        raise ValueError(
            f"there are {len(lengths.values)} lengths but {len(weights.values)} weights"
        )
    if weights and weights.symbols and lengths.symbols:
        for a, b in zip(lengths.symbols, weights.symbols):
            if str(a) != str(b):
                raise ValueError(f"the lengths have the symbol {a!r} where the weights have {b!r}")
    verdicts = list(_verdicts(lengths, weights))
    write_lines("-", (line for _, line in verdicts))
    return 0 if all(passed for passed, _ in verdicts) else 1


def _verdicts(lengths: Column, weights: Column | None) -> Iterator[tuple[bool, str]]:
    feasible = is_feasible(lengths.values)
    symbols = lengths.symbols or (weights and weights.symbols)
    try:
        code = Code.from_lengths(
            lengths.values, symbols=symbols, weights=weights and weights.values
        )
    except ValueError as error:
        yield feasible, f"feasible: no ({error})"
        return
    yield True, "feasible: yes"
    if weights:
        cost = show_number(code.cost or 0)
        if is_optimal(code.lengths, weights.values):
            yield True, f"optimal: yes (cost {cost})"
        else:
            least = show_number(optimal.optimal_code(weights.values).cost or 0)
            yield False, f"optimal: no (cost {cost}; the least is {least})"


def explain(options: Namespace) -> None:
    picture, stepwise = _format(options, ["svg"], "text") == "svg", options.method in EXPLAINED[:2]
    if picture and not stepwise:
        raise ValueError(f"--method {options.method} has tables, which have no svg form")
    symbols, weights, _ = _read_weights(options)
    if stepwise:
        steps = explainer.steps(weights, symbols=symbols, method=options.method)
        text = steps.to_svg().rstrip() if picture else str(steps)
    else:
        text = str(explainer.tables(weights, method=options.method))
    write_lines(options.output, [text])
