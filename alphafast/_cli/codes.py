"""The commands build, compare, check and explain."""

import time
from argparse import Namespace
from collections.abc import Callable, Container, Iterator
from functools import partial
from pathlib import Path
from typing import Any, cast

import numpy as np

from .. import bounds
from .. import explain as explainer
from .._code import Code
from .._construct import approximate, optimal
from .._construct.checks import is_optimal
from .._construct.limited import check_limit, least_height
from .._input.exact.numbers import Weights
from .._input.order.symbols import Symbols, name_position
from .._input.weights import to_integers, without_zeros
from .._support.text import align_columns, show_number
from .._support.types import Array
from ..explain._steps import METHODS as STEP_METHODS
from ..explain._tables import METHODS as TABLE_METHODS
from .code_formats import FORMATS, c_lines
from .files import write_lines
from .inputs import read_lengths, read_weights

# Gilbert and Moore have both an exact and a linear method.
APPROXIMATE = {
    f"{m}-linear" if m in optimal.METHODS else m: m
    for m in [*approximate.METHODS, *approximate.NEAR_OPTIMAL]
}
EXPLAINED = [*STEP_METHODS, *TABLE_METHODS]
_LOWER_BOUNDS = "entropy", "huffman", "dips", "paired_huffman"
_UPPER_BOUNDS = "gilbert_moore", "horibe", "yeung", "dagan", "bddv", "dyadic"
# Past these sizes the dynamic programmes would keep `compare` waiting.
_MOST_TO_COMPARE = {"knuth": 5000, "gilbert-moore": 1000}


def _format(options: Namespace, known: Container[str], default: str) -> str:
    ending = Path(options.output).suffix[1:].lower()
    if not options.format and ending in ("png", "jpg", "pdf", "xlsx", "npy"):
        raise ValueError(f"{options.output}: cannot write {ending}; see --format for what can be")
    return str(options.format or (ending if ending in known else default))


def _builder(method: Any) -> Callable[..., Code]:
    if method in APPROXIMATE:
        method = APPROXIMATE[method]
        return partial(approximate.approximate_code, method=method)
    return partial(optimal.optimal_code, method=method)


def build(options: Namespace) -> None:
    given = {name: getattr(options, name) for name in ("max_length", "epsilon")}
    given = {name: value for name, value in given.items() if value is not None}
    takes = approximate.NEAR_OPTIMAL.get(
        options.method, "max_length" * (options.method in optimal.METHODS)
    )
    if "max_length" in given and takes != "max_length":
        raise ValueError(
            f"--max-length needs an exact method, gupta or laber, not {options.method}"
        )
    if "epsilon" in given and takes != "epsilon":
        raise ValueError("--epsilon needs --method levcopoulos")
    lines_of = FORMATS[_format(options, FORMATS, "table")]
    if options.name is not None:
        if lines_of is not c_lines:
            raise ValueError("--name needs --format c")
        lines_of = partial(c_lines, name=options.name)
    symbols, weights = read_weights(options)
    code = _builder(options.method)(weights, symbols=symbols, **given)
    write_lines(options.output, lines_of(code))


def compare(options: Namespace) -> None:
    weights = read_weights(options).values.values
    weights = to_integers(Weights(weights)) if weights.dtype.kind == "O" else weights
    usual = least_height(len(weights)) + 2
    limit = {"max_length": usual if options.max_length is None else options.max_length}
    check_limit(limit["max_length"], len(weights))
    rows = [("construction", "bits a symbol", "max length", "ms")]
    for method in [*optimal.METHODS, *APPROXIMATE]:
        is_limited = approximate.NEAR_OPTIMAL.get(method) == "max_length"
        start = time.perf_counter()
        try:
            fits = len(weights) <= _MOST_TO_COMPARE.get(method, len(weights))
            code = _builder(method)(weights, **(limit if is_limited else {})) if fits else None
        except ValueError:
            code = None
        spent = f"{(time.perf_counter() - start) * 1e3:.2f}"
        if code is None:
            rows.append((method, "too slow here", "", ""))
        else:
            rows.append((method, f"{code.average_length:.6f}", str(code.max_length), spent))
    rows += [("", "", "", ""), ("bound", "bits a symbol", "", "")]
    for name in (*_LOWER_BOUNDS, *_UPPER_BOUNDS):
        try:
            figure = f"{getattr(bounds, name)(weights):.6f}"
        except ValueError:
            figure = "does not apply"
        side = "lower" if name in _LOWER_BOUNDS else "upper"
        rows.append((f"{name.replace('_', '-')} ({side})", figure, "", ""))
    rows.append(("best lower bound", f"{bounds.lower(weights):.6f}", "", ""))
    rows.append(("best upper bound", f"{bounds.best(weights):.6f}", "", ""))
    write_lines("-", align_columns(rows, left=(0,)))


def check(options: Namespace) -> int:
    """Exits with 1 if the answer is no."""
    if options.lengths == options.file == "-":
        raise ValueError("only one of the lengths and the weights can be standard input")
    symbols, lengths = read_lengths(options)
    named, weights = read_weights(options, len(lengths)) if options.file else (None, None)
    if weights and len(weights.values) != len(lengths):
        raise ValueError(f"there are {len(lengths)} lengths but {len(weights.values)} weights")
    for a, b in zip(symbols.as_tuple, named.as_tuple) if symbols and named else ():
        if str(a) != str(b):
            raise ValueError(f"the lengths have the symbol {a!r} where the weights have {b!r}")
    verdicts = list(_verdicts(np.array(lengths), symbols or named, weights, options))
    write_lines("-", (line for _, line in verdicts))
    return 0 if all(passed for passed, _ in verdicts) else 1


def _verdicts(
    lengths: Array, symbols: Symbols | None, weights: Weights | None, options: Namespace
) -> Iterator[tuple[bool, str]]:
    limit, used = options.max_length, np.flatnonzero(lengths)
    if limit == "shortest" and not weights:
        raise ValueError("--max-length shortest needs the weights")
    try:
        if weights and (lacking := np.flatnonzero((lengths == 0) & (weights.values != 0))).size:
            raise ValueError(f"{name_position(lacking[0], symbols)} has a weight but no codeword")
        if 0 < len(used) < len(lengths):
            _, symbols = without_zeros(Weights(lengths), symbols)
        if len(used):
            some = weights and weights._replace(values=weights.values[used])
            code = Code.from_lengths(lengths[used], symbols=cast(Any, symbols), weights=some)
        if isinstance(limit, int) and int(lengths.max()) > limit:
            raise ValueError(f"the length {lengths.max()} is over the limit of {limit}")
    except ValueError as error:
        yield False, f"feasible: no ({error})"
        return
    yield True, "feasible: yes"
    if weights:
        cost = show_number(code.cost or 0)
        rules = {"max_length": limit, "skip_zeros": options.skip_zeros}
        if is_optimal(lengths, weights, **rules):
            yield True, f"optimal: yes (cost {cost})"
        else:
            best = optimal.optimal_code(weights, **rules)
            least = show_number(best.cost or 0)
            least += f", with lengths up to {best.max_length}" * (limit == "shortest")
            yield False, f"optimal: no (cost {cost}; the least is {least})"


def explain(options: Namespace) -> None:
    picture, stepwise = _format(options, ["svg"], "text") == "svg", options.method in STEP_METHODS
    if picture and not stepwise:
        raise ValueError(f"--method {options.method} has tables, which have no svg form")
    symbols, weights = read_weights(options)
    if stepwise:
        steps = explainer.steps(
            weights, symbols=symbols.as_tuple if symbols else None, method=options.method
        )
        text = steps.to_svg().rstrip() if picture else str(steps)
    else:
        text = str(explainer.tables(weights, method=options.method))
    write_lines(options.output, [text])
