"""The command line's input, output and messages. The name - is the standard stream."""

import contextlib
import sys
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import BinaryIO, TextIO

from .._support.files import write_atomically


def say(message: str) -> None:
    print("alphafast:", " ".join(message.splitlines()), file=sys.stderr)


def display_name(path: str) -> str:
    return "standard input" if path == "-" else path


def _standard(stream: TextIO | None) -> BinaryIO:
    if stream is None:
        raise ValueError("the standard stream is closed")
    return stream.buffer


@contextlib.contextmanager
def open_input(path: str) -> Iterator[BinaryIO]:
    """Errors about the content get the file's name."""
    try:
        with (
            contextlib.nullcontext(_standard(sys.stdin))
            if path == "-"
            else open(path, "rb") as file
        ):
            yield file
    except (ValueError, TypeError) as error:
        raise ValueError(f"{display_name(path)}: {error}") from None


@contextlib.contextmanager
def open_output(path: str) -> Iterator[BinaryIO]:
    with (
        contextlib.nullcontext(_standard(sys.stdout))
        if path == "-"
        else write_atomically(path) as file
    ):
        yield file
        file.flush()


def write_lines(path: str, lines: Iterable[str]) -> None:
    remaining = iter(lines)
    with open_output(path) as file:
        while block := list(islice(remaining, 4096)):
            file.write("\n".join([*block, ""]).encode(errors="backslashreplace"))
