import contextlib
import re
import shutil
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from oracles import fibonacci

import alphafast as af

FLAGS = [
    "-std=c99",
    "-pedantic",
    "-Wall",
    "-Wextra",
    "-Wconversion",
    "-Wmissing-prototypes",
    "-Werror",
]
HUGE = np.finfo(float).max
CASES = {
    "signed": ([-(2**63), -(2**63) + 1, -5, 0, 0, 7, 2**63 - 1], None),
    "unsigned": ([0, 1, 2**63, 2**64 - 1], None),
    "floats": ([-np.inf, -HUGE, -0.0, 5e-324, 0.1, HUGE, np.inf], None),
    "inexact": ([-np.inf, Fraction(1, 3), Decimal("0.7"), 2**53 + 1, 10**400], None),
    "ipv6": ([0, 5, 2**64, 2**64 + 1, 3 << 126, 2**128 - 1], None),
    "signed_wide": ([-(2**127), -(2**127) + 3, -(2**64), -1, 2**127 - 1], None),
    "aligned_wide": ([2**70], None),
    "times": (np.array([-5, 0, 9], "M8[D]"), None),
    "nothing": ([], None),
    "always": ([-(2**63)], None),
    "deep_left": (range(1500), fibonacci(1501)),
    "deep_right": (range(1500), fibonacci(1501)[::-1]),
    "bushy": (range(0, 900, 3), np.arange(301) ** 3 % 17),
}


def probes(boundaries, parameters):
    """Values on and beside the boundaries, and how C spells them."""
    if "double" in parameters:
        boundaries = [float(min(b, sys.float_info.max)) if b < np.inf else b for b in boundaries]
        with np.errstate(over="ignore"):
            values = np.hstack(
                [boundaries, *(np.nextafter(boundaries, end) for end in (-np.inf, np.inf)), np.nan]
            )
        words = {"inf": "INFINITY", "-inf": "-INFINITY", "nan": "NAN"}
        return values, [words.get(value.hex(), value.hex()) for value in values.tolist()]
    is_time = isinstance(boundaries, np.ndarray)
    bits, signed = 128 if "high" in parameters else 64, parameters.startswith("int")
    least = -(2 ** (bits - 1)) * signed
    numbers = boundaries.view("i8").tolist() if is_time else boundaries
    values = [least, *(b + d for b in numbers for d in (-1, 0, 1) if 0 <= b + d - least < 2**bits)]
    texts = [
        f"{v % 2**64}u" if bits == 64 else f"{(v >> 64) % 2**64}u, {v % 2**64}u" for v in values
    ]
    return np.array(values, boundaries.dtype) if is_time else values, texts


@pytest.mark.slow
@pytest.mark.parametrize("side", ["left", "right"])
def test_the_c_function_compiles_cleanly_and_agrees(side, tmp_path):
    sources, main, expected = [], [], []
    for name, (boundaries, weights) in CASES.items():
        tree = af.SearchTree(boundaries, weights, side=side)
        sources.append(tree.to_c(f"in_{name}"))
        prototype = next(line for line in sources[-1].splitlines() if line.endswith(");"))
        values, texts = probes(boundaries, prototype.partition("(")[2])
        step = len(texts) // 200 + 1
        main += [prototype, *(f'printf("%d ", in_{name}({text}));' for text in texts[::step])]
        expected += tree.search(values[::step]).tolist()
    (tmp_path / "trees.c").write_text("".join(sources))
    headers = "".join(f"#include <{header}.h>\n" for header in ("math", "stdint", "stdio"))
    (tmp_path / "main.c").write_text(headers + "\n".join(["int main(void) {", *main, "}"]))
    for compiler in ["cc", *filter(shutil.which, ["clang"])]:
        subprocess.run([compiler, *FLAGS, "-c", "trees.c"], cwd=tmp_path, check=True)
    subprocess.run(
        ["c++", "-Wall", "-Wextra", "-Werror", "-fsyntax-only", "trees.c"], cwd=tmp_path, check=True
    )
    subprocess.run(["cc", "-w", "main.c", "trees.o", "-o", "main"], cwd=tmp_path, check=True)
    assert list(map(int, subprocess.check_output(tmp_path / "main").split())) == expected


def test_the_tests_are_those_of_the_optimal_tree():
    source = af.SearchTree([10, 20, 30], [1, 1, 2, 12]).to_c("f")
    assert [line.split("(")[-1][:2] for line in source.splitlines() if " if " in line] == [
        "30",
        "20",
        "10",
    ]


@pytest.mark.parametrize(
    "name",
    [
        *["", "2x", "a b", "f(){}", "é", "f\n", "int", "int64_t", "__f", None],
    ],
)
def test_a_name_must_be_an_identifier(name):
    with pytest.raises(ValueError, match="C identifier"):
        af.SearchTree([1]).to_c(name)


@pytest.mark.parametrize(
    "name", ["class", "NULL", "linux", "isnan", "abs", "read", "size_t", "PRIu64", "index", "time"]
)
def test_a_name_that_may_clash_is_taken_with_a_warning(name):
    with pytest.warns(UserWarning, match="may clash") as caught:
        assert f"int {name}(int64_t value)" in af.SearchTree([1]).to_c(name)
    assert caught[0].filename == __file__


def test_no_macro_or_function_that_this_compiler_knows_gives_broken_c(tmp_path):
    headers = "".join(f"#include <{h}.h>\n" for h in ("ctype", "math", "stdio", "stdlib", "string"))
    macros, code = (
        subprocess.check_output(["cc", "-E", flag, "-xc", "-"], input=text, text=True)
        for flag, text in (("-dM", "#include <stdint.h>"), ("-P", headers))
    )
    names = {*re.findall(r"#define (\w+)", macros), *re.findall(r"(\w+) \(", code)}
    tree, sources = af.SearchTree([1]), []
    for name in sorted({*names, "value", "NAME", "STATEMENTS", "node_0", "bucket"}):
        with contextlib.suppress(ValueError, UserWarning):
            sources.append(tree.to_c(name))
    assert len(names) > 500 > len(sources) >= 5
    (tmp_path / "all.c").write_text(headers + "".join(sources))
    subprocess.run(["cc", "-Wall", "-Werror", "-fsyntax-only", "all.c"], cwd=tmp_path, check=True)
