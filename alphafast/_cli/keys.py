"""The commands under `keys`. They stream, a block of lines at a time."""

import binascii
import codecs
import random
from argparse import Namespace
from collections.abc import Iterator
from typing import BinaryIO

from .._keys import KeyCodec
from .._keys.codec import DEFAULT_MEMORY
from .._keys.training import MAX_ORDERS as METHODS
from .._support.files import naming
from .files import display_name, open_input, open_output, progress, say
from .limits import MAX_BYTES, check_limit
from .reading.decoding import wide_encoding
from .sources import blocks_of_lines

__all__ = ["DEFAULT_MEMORY", "METHODS", "decode", "encode", "to_c", "train"]

# Training takes about 100 bytes of memory for each byte of its sample.
_SAMPLE_BYTES = 1 << 21
# What a key weighs in the sample beside its own bytes, so that tiny keys cannot pile up.
_KEY_OVERHEAD = 4


def _blocks(file: BinaryIO, windows: bool) -> Iterator[tuple[int, list[bytes]]]:
    """The number of each block's first line, and its lines."""
    done = 0
    with progress("keys") as advance:
        for block in blocks_of_lines(file):
            if windows:
                block = block.replace(b"\r\n", b"\n")
                block = block if done else block.removeprefix(codecs.BOM_UTF8)
            lines = block.removesuffix(b"\n").split(b"\n")
            yield done + 1, lines
            done += len(lines)
            advance(len(lines))


def _key_blocks(file: BinaryIO, options: Namespace) -> Iterator[list[bytes]]:
    for line, keys in _blocks(file, options.windows):
        if line == 1 and wide_encoding(keys[0]):
            if options.windows:
                raise ValueError("line 1: the file is UTF-16 or UTF-32; convert it to UTF-8")
            say(f"{display_name(options.file)}: note: this looks like UTF-16, but keys are bytes")
        elif line == 1 and (keys[0].endswith(b"\r") or keys[0].startswith(codecs.BOM_UTF8)):
            say(
                f"{display_name(options.file)}: note: a CR or byte-order mark counts as part of "
                "a key; --windows drops them"
            )
        yield keys


def train(options: Namespace) -> None:
    # An even sample of the whole file: whenever it outgrows its room, half of it is dropped.
    rng, share, sample, size = random.Random(0), 1.0, list[bytes](), 0
    with open_input(options.file) as file:
        for keys in _key_blocks(file, options):
            taken = [key[: _SAMPLE_BYTES // 100] for key in keys if rng.random() < share]
            sample += taken
            size += _KEY_OVERHEAD * len(taken) + sum(map(len, taken))
            while size > _SAMPLE_BYTES and len(sample) > 100:
                share, sample = share / 2, [key for key in sample if rng.random() < 0.5]
                size = _KEY_OVERHEAD * len(sample) + sum(map(len, sample))
        if not sample:
            raise ValueError("there are no keys to train on")
    codec = KeyCodec.train(
        sample,
        method=options.method,
        context=options.context,
        max_memory=options.max_memory,
        tag=options.tag,
    )
    with open_output(options.output) as output:
        output.write(codec.to_bytes())


def _load_codec(options: Namespace) -> KeyCodec:
    if options.codec == options.file == "-":
        raise ValueError("only one of the codec and the keys can be standard input")
    with open_input(options.codec) as file, naming(options.codec):
        return KeyCodec.from_bytes(KeyCodec._FORMAT.read(file))


def to_c(options: Namespace) -> None:
    source = _load_codec(options).to_c(options.name)
    with open_output(options.output) as output:
        output.write(source.encode())


def encode(options: Namespace) -> None:
    codec = _load_codec(options)
    with open_output(options.output) as output, open_input(options.file) as file:
        for keys in _key_blocks(file, options):
            output.write(b"\n".join([*map(binascii.hexlify, codec.encode_many(keys)), b""]))


def decode(options: Namespace) -> None:
    codec, written = _load_codec(options), 0
    with open_output(options.output) as output, open_input(options.file) as file:
        for first, lines in _blocks(file, windows=True):
            for number, line in enumerate(lines, first):
                try:
                    key = codec.decode(binascii.unhexlify(line))
                    if b"\n" in key:
                        raise ValueError("its key has a line break in it")
                except ValueError as error:
                    raise ValueError(f"line {number}: cannot be decoded: {error}") from None
                written += len(key) + 1
                check_limit(written, MAX_BYTES, "bytes of keys", f"line {number}: more")
                # One at a time, since a key may be a thousand times as long as its line.
                output.write(key + b"\n")
