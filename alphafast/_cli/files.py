"""The command line's input, output and messages. The name - is the standard stream."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import BinaryIO, TextIO

from .._support.files import write_atomically

_SECONDS_PER_UPDATE = 0.2


def say(message: str) -> None:
    print("alphafast:", " ".join(message.splitlines()), file=sys.stderr)


@contextlib.contextmanager
def progress(unit: str, wanted: bool = True) -> Iterator[Callable[[int], None]]:
    """Gives a function that adds to a count, which a terminal shows once the work has lasted."""
    wanted = wanted and sys.stderr is not None and sys.stderr.isatty()
    done, width, due = 0, 0, time.monotonic() + _SECONDS_PER_UPDATE

    def advance(count: int) -> None:
        nonlocal done, width, due
        done += count
        if wanted and time.monotonic() >= due:
            line, due = f"{done:,} {unit}", time.monotonic() + _SECONDS_PER_UPDATE
            width = len(line)
            print(f"\r{line}", end="\r", file=sys.stderr, flush=True)

    try:
        yield advance
    finally:
        if width:
            print(" " * width, end="\r", file=sys.stderr, flush=True)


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
    on_screen = path == "-" and sys.stdout is not None and sys.stdout.isatty()
    with open_output(path) as file, progress("lines written", not on_screen) as advance:
        while block := list(islice(remaining, 4096)):
            file.write("\n".join([*block, ""]).encode(errors="backslashreplace"))
            advance(len(block))
