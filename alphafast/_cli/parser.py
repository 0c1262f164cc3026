"""The command line's arguments."""

import argparse
from typing import Any, NoReturn

from .. import __version__
from .._backend import BACKEND, kernels
from .._construct.optimal import METHODS
from . import codes, keys
from .code_formats import FORMATS
from .files import say
from .reading.model import DELIMITERS


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        say(f"{message} (see {self.prog} --help)")
        self.exit(2)


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"expected a whole number, not {text!r}")
    return int(text)


def _count_or(word: str) -> Any:
    return lambda text: text if text == word else _count(text)


def _delimiter(text: str) -> str:
    text = text.replace("\\t", "\t")
    if text not in DELIMITERS and (len(text) != 1 or text in '"\r\n'):
        raise argparse.ArgumentTypeError(f"expected one character, or {', '.join(DELIMITERS)}")
    return text


def _keep_abbreviation(parser: argparse.ArgumentParser, option: str, *short: str) -> None:
    """A newer option starts the same way, which would make these ambiguous."""
    known = parser._option_string_actions
    known.update(dict.fromkeys(short, known[option]))


def _limits_option(add: Any) -> None:
    add("--no-limits", action="store_true", help="lift the limits on size")


def _reading_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading weights (all found out when not given)").add_argument
    add("--text", action="store_true", help="count the file's characters instead")
    add("--keep-order", action="store_true", help="keep the file's order; do not sort by symbol")
    add("--skip-zeros", action="store_true", help="leave out the symbols of weight zero")
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--delimiter", type=_delimiter, help=f"a character, or {', '.join(DELIMITERS)}")
    add("--decimal", choices=["point", "comma"], help="the decimal mark")
    add("--quotes", choices=["csv", "plain"], help='whether " encloses a cell, or is plain text')
    add("--skip", type=_count, metavar="N", help="ignore the first N lines")
    add("--skip-last", type=_count, metavar="N", help="ignore the last N lines")
    add("--symbol-column", metavar="C", help="a heading, a number from 1, or none")
    add("--weight-column", metavar="C", help="a heading, or a number from 1")
    _limits_option(add)
    _keep_abbreviation(parser, "--skip", "--sk", "--ski")
    _keep_abbreviation(parser, "--skip-last", "--skip-")


def _command(group: Any, name: str, run: Any, summary: str) -> Any:
    parser = group.add_parser(name, help=summary, description=summary)
    parser.set_defaults(run=run)
    return parser


def _output_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", default="-", metavar="FILE", help="write to FILE")


def _add_code_commands(commands: Any) -> None:
    build = _command(commands, "build", codes.build, "build a code for the weights in a file")
    compare = _command(commands, "compare", codes.compare, "run every construction and bound")
    check = _command(commands, "check", codes.check, "test lengths: feasible? optimal?")
    explain = _command(commands, "explain", codes.explain, "show an algorithm's tables or steps")
    for parser in (build, compare, explain):
        parser.add_argument(
            "file", help="a file of weights, - for standard input, or a list: 3,1,4"
        )

    build.add_argument("--method", choices=[*METHODS, *codes.APPROXIMATE], default="auto")
    for parser in (build, check):
        parser.add_argument(
            "--max-length", type=_count_or("shortest"), metavar="L", help="a limit, or shortest"
        )
    build.add_argument("--epsilon", type=float, help="for levcopoulos; default: 0.1")
    compare.add_argument(
        "--max-length", type=_count, metavar="L", help="for gupta and laber; default: the least + 2"
    )
    build.add_argument("--format", choices=FORMATS, help="default: by FILE's ending, else table")
    build.add_argument("--name", help="for --format c: NAME_encode, NAME_decode; default: code")
    check.add_argument("lengths", help="a file, or a list such as 1,2,2")
    check.add_argument("file", nargs="?", metavar="weights", help="a file, or a list")
    explain.add_argument("--method", choices=codes.EXPLAINED, default="hu-tucker")
    explain.add_argument("--format", choices=["text", "svg"], help="svg is for the steps")
    for parser in (build, explain):
        _output_option(parser)
    for parser in (build, compare, check, explain):
        _reading_options(parser)
    _keep_abbreviation(build, "--encoding", "--e")
    _keep_abbreviation(build, "--name", "--n")


def _add_key_commands(commands: Any) -> None:
    parent = _command(commands, "keys", None, "compress keys, one a line, so that they still sort")
    group = parent.add_subparsers(required=True, metavar="COMMAND")
    train = _command(group, "train", keys.train, "fit a codec to sample keys")
    encode = _command(group, "encode", keys.encode, "turn keys into lines of hexadecimal")
    decode = _command(group, "decode", keys.decode, "turn those lines back into keys")
    to_c = _command(group, "c", keys.to_c, "write a codec as C source")

    train.add_argument("-o", "--output", required=True, metavar="CODEC", help="where to save it")
    train.add_argument("--method", choices=keys.METHODS, default="auto")
    train.add_argument("--context", type=_count_or("auto"), default="auto", metavar="BYTES")
    train.add_argument("--max-memory", type=_count, default=keys.DEFAULT_MEMORY, metavar="BYTES")
    train.add_argument("--tag", type=_count, metavar="BYTE", help="0 to 255: starts every key")
    _keep_abbreviation(train, "--max-memory", "--m")
    to_c.add_argument("--name", default="codec", help="NAME_encode, NAME_decode; default: codec")
    to_c.set_defaults(file=None)
    for parser in (encode, decode, to_c):
        parser.add_argument("codec", help="a file from keys train")
        _output_option(parser)
    for parser in (train, encode, decode):
        parser.add_argument("file", nargs="?", default="-", help="default: standard input")
        _limits_option(parser.add_argument)
    for parser in (train, encode):
        parser.add_argument(
            "--windows", action="store_true", help="drop a byte-order mark and the CR of CRLF"
        )


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="alphafast", description="Prefix codes that sort like their symbols.")
    instructions = kernels.optimal.INSTRUCTION_SET
    version = f"alphafast {__version__} ({BACKEND} backend), {instructions} instructions"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    _add_code_commands(commands)
    _add_key_commands(commands)
    return parser
