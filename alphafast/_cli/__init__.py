"""The command line."""

import argparse
import sys
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from pathlib import Path

from .._optimal import optimal_code


def _read_weights(text: str) -> dict[str, Decimal]:
    weights = {}
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip():
            try:
                symbol, weight = line.split()
                if symbol in weights:
                    raise ValueError
                weights[symbol] = Decimal(weight)
            except (ValueError, InvalidOperation):
                raise ValueError(f"line {number}: expected a new symbol and a weight") from None
    return weights


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="alphafast")
    build = parser.add_subparsers(required=True).add_parser("build")
    build.add_argument("file", type=Path)
    build.add_argument("--text", action="store_true", help="count the file's characters")
    options = parser.parse_args(argv)
    try:
        text = options.file.read_text("utf-8-sig")
        code = optimal_code(Counter(text) if options.text else _read_weights(text))
    except (OSError, ValueError) as error:
        print(f"alphafast: {options.file}: {error}", file=sys.stderr)
        return 1
    for symbol, word in code.items():
        print(f"{symbol!r:12} {word}")
    print(f"cost {code.cost}, average length {code.average_length:.4f}, entropy {code.entropy:.4f}")
    return 0
