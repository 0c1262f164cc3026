"""A seeded generator of weight files, each with its true weights and its spare cells."""

import csv
import gzip
import io
import random
from decimal import Decimal
from typing import NamedTuple

WORDS = ["apple", "café", "fig", "Oslo", "über", "x", "pear", "kiwi", "zebra", "plum", "I", "nut"]
HEADINGS = [("word", "count"), ("Symbol", "Weight"), ("city", "amount"), ("key", "n")]
TITLES = ["Fruit sold last week", "Counts by kind, all shops", "# exported by hand", "Report"]
FOOTERS = ["Source: our own survey", "\nMade by us", "# the end"]


class Sample(NamedTuple):
    content: bytes
    weights: list
    # For each part that is no symbol, weight or heading, words of which a note must have one.
    spare: list


def _delimited(delimiter, quoting=csv.QUOTE_MINIMAL, pad=""):
    def write(rows, _):
        text = io.StringIO()
        padded = [[row[0], *(pad + cell for cell in row[1:])] for row in rows]
        csv.writer(text, delimiter=delimiter, quoting=quoting, lineterminator="\n").writerows(
            padded
        )
        return text.getvalue().splitlines()

    return write


def _aligned(gap, edge="", rule=None):
    def write(rows, has_header):
        widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
        lines = [edge + gap.join(map(str.ljust, row, widths)) + edge[::-1] for row in rows]
        if rule and has_header:
            lines.insert(1, edge[:1] + rule.join("-" * (width + 2) for width in widths) + edge[:1])
        return lines

    return write


# The writer, and whether its cells may hold spaces and commas.
DIALECTS = {
    "csv": (_delimited(","), True),
    "quoted": (_delimited(",", csv.QUOTE_ALL), True),
    "tsv": (_delimited("\t"), True),
    "semicolons": (_delimited(";"), True),
    "padded": (_delimited(",", pad=" "), False),
    "spaces": (_aligned("  "), False),
    "psql": (_aligned(" | ", " ", "+"), True),
    "markdown": (_aligned(" | ", "| ", "|"), True),
}


def sample(seed):
    rng = random.Random(seed)
    name = rng.choice(list(DIALECTS))
    write, is_roomy = DIALECTS[name]
    n, spare = rng.choice([3, 5, 12, 300]), []
    words = [*WORDS, "New York", "a, b"] if is_roomy else WORDS
    symbols = rng.sample(words, n) if n <= 12 else [f"{rng.choice(words)}{i}x" for i in range(n)]
    has_header = rng.random() < 0.7
    if has_header and rng.random() < 0.25:
        symbols = rng.sample(range(1, 999), n)

    style = rng.choice(["whole", "whole", "decimal", "exponent", *["grouped"] * is_roomy])
    numbers = [Decimal(rng.randrange(1, 10 ** rng.randint(1, 6))) for _ in symbols]
    numbers[-1] = Decimal(7)
    numbers = [number / 100 for number in numbers] if style == "decimal" else numbers

    def spell(number):
        text = format(number, {"grouped": ",", "exponent": ".6e"}.get(style, "f"))
        return text.translate(str.maketrans(".,", ",.")) if name == "semicolons" else text

    rows = [[str(symbol), spell(number)] for symbol, number in zip(symbols, numbers)]
    if isinstance(symbols[0], str) and rng.random() < 0.2:
        rows.append(["Total", spell(sum(numbers))])
        spare.append(["total"])
    if has_header:
        rows.insert(0, list(rng.choice(HEADINGS)))
        if rng.random() < 0.3:
            for i, row in enumerate(rows):
                row.append(rng.choice(["fine", "checked"]) if i else "note")
            spare.append(["(note)"])
        if rng.random() < 0.2 and rows[0][1] != "amount":
            for i, row in enumerate(rows):
                row.insert(0, str(i) if i else "rank")
            spare.append(["(rank)"])

    lines = write(rows, has_header)
    if rng.random() < 0.3:
        lines[:0] = [rng.choice(TITLES), ""]
        spare.append(["on line 1", "line 1: "])
    if rng.random() < 0.3:
        lines += rng.choice([*FOOTERS, f"({n} rows)"]).split("\n")
        spare.append([f"line {len(lines)}", f", {len(lines)}"])
    text = rng.choice(["\n", "\r\n"]).join([*lines, ""][: rng.choice([None, -1])])
    content = text.encode(rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    content = gzip.compress(content) if rng.random() < 0.1 else content
    return Sample(content, sorted(zip(symbols, numbers)), spare)
