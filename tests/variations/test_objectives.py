"""Delay, monotonic codes, parallel search, power laws, and Baer's quick codes."""

import itertools
import math
from fractions import Fraction

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY, all_lengths, cost, is_alphabetic, is_full_tree, spelled
from samples import SHAPES, shapes, weight_lists

import alphafast as af
from alphafast import variations as v

pytestmark = pytest.mark.usefixtures("backend")


@pytest.mark.slow
@given(weight_lists(least=1, max_size=7), st.fractions(0, Fraction(99, 100), max_denominator=100))
def test_minimum_delay(weights, load):
    rate = load * sum(weights) / oracles.brute_force_cost(weights)

    def delay(lengths):
        x, y = (oracles.exact_average(weights, [k**power for k in lengths]) for power in (1, 2))
        return x + rate * y / (2 * (1 - rate * x)) if rate * x < 1 else math.inf

    code, value = v.minimum_delay(weights, rate)
    assert value == delay(code.lengths.tolist()) == min(map(delay, all_lengths(len(weights))))
    assert v.minimum_delay([w / 8 for w in weights], rate).value == pytest.approx(float(value))


def test_known_delays():
    assert v.minimum_delay([15, 8, 7, 7], Fraction(49, 100)).value == Fraction(331607, 9102)
    assert v.minimum_delay(SURVEY, Fraction(1, 5)).value == Fraction(28229, 4450)


@given(weight_lists())
def test_monotonic(weights):
    trees = [tree for tree in all_lengths(len(weights)) if list(tree) == sorted(tree)]
    code, value = v.monotonic(weights)
    assert tuple(code.lengths) in trees
    assert value == code.cost == min(cost(weights, tree) for tree in trees)


def test_known_monotonic_codes():
    assert [v.monotonic(weights).value for weights in (SURVEY, SURVEY[::-1])] == [331, 359]
    falling = sorted(shapes(700)["powers"].tolist(), reverse=True)
    assert v.monotonic(falling).value == oracles.huffman_cost(falling)
    assert v.monotonic([9, *[0] * 64]).code.max_length == 7


def check_forest(result, weights, parts):
    assert len(result.codes) == parts
    assert [symbol for code in result.codes for symbol in code] == list(range(len(weights)))
    assert all(is_full_tree(code.lengths) for code in result.codes)
    assert result.value == sum(code.cost for code in result.codes if len(code) > 1)


@pytest.mark.slow
@given(weight_lists(max_size=8))
def test_parallel_search(weights):
    def part_cost(a, b):
        return oracles.brute_force_cost(weights[a:b]) if b - a > 1 else 0

    for parts in range(1, len(weights) + 1):
        result = v.parallel_search(weights, parts)
        check_forest(result, weights, parts)
        ways = itertools.combinations(range(1, len(weights)), parts - 1)
        edges = (itertools.pairwise([0, *cuts, len(weights)]) for cuts in ways)
        assert result.value == min(sum(itertools.starmap(part_cost, each)) for each in edges)


def test_parallel_search_on_the_survey_example():
    values = [v.parallel_search(SURVEY, parts).value for parts in range(1, 12)]
    assert values == [322, 222, 164, 122, 90, 64, 46, 28, 14, 5, 0]


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_each_of_many_parts_has_its_optimal_code(shape, backend):
    weights = shapes(20_000 if backend == "cython" else 500)[shape]
    for parts in (3, len(weights) // 40):
        result = v.parallel_search(weights, parts)
        check_forest(result, weights, parts)
        assert all(af.is_optimal(code.lengths, weights[list(code)]) for code in result.codes)


def baers_definition(k, i):
    if k > 0:
        return baers_definition(0, 1 + (i - 1) // 2**k) + format((i - 1) % 2**k, f"0{k}b")
    if k < 0:
        return "1" * (i - 1) + "0" if i <= -k else "1" * -k + baers_definition(0, i + k)
    return ["00", "010", "011"][i - 1] if i < 4 else f"1{baers_definition(0, (i - 2) // 2)}{i % 2}"


@pytest.mark.slow
@pytest.mark.parametrize("k", [-6, -2, -1, 0, 1, 5])
@given(st.lists(st.integers(1, 40) | st.integers(1, 10**30)))
def test_power_law_streams(k, integers):
    code = v.power_law(k)
    bits = code.encode(integers)
    assert spelled(bits) == "".join(baers_definition(k, i) for i in integers)
    assert code.decode(bits) == integers
    assert is_alphabetic([code[i] for i in sorted(set(integers))])
    if integers and len(code[integers[-1]]) > 1:
        with pytest.raises(ValueError, match=f"after {len(integers) - 1} symbols"):
            code.decode(af.Bits(bits.data, bits.nbits - 1))


def test_the_published_average_for_gauss_kuzmin():
    code, average = v.power_law(-1), 0.0
    # Each length is that of a run of integers, and P(at least i) = log2(1 + 1/i).
    firsts = [1, *sorted({m * 2**g - 1 for g in range(50) for m in (3, 4)})]
    for first, following in itertools.pairwise(firsts):
        assert len(code[first]) == len(code[following - 1])
        average += len(code[first]) * (math.log2(1 + 1 / first) - math.log2(1 + 1 / following))
    assert average == pytest.approx(3.47234, abs=1e-5)


def check_baer(weights, base):
    """Values are for the distribution, so that they can be set against its entropy."""
    p = np.array(weights, float) / sum(weights)
    results = {
        method: v.exponential(p, base, method=method)
        for method in ["huffman"] + ["linear"] * (base > 0.5)
    }
    for code, value in results.values():
        assert is_full_tree(code.lengths)
        assert value == pytest.approx(math.log(p @ base ** code.lengths.astype(float), base))
    if base > 0.5:
        alpha = 1 / (1 + math.log2(base))
        renyi = math.log2((p**alpha).sum()) / (1 - alpha)
        assert all(renyi - 1e-9 <= value < renyi + 2 + 1e-9 for _, value in results.values())
    return p, results["huffman"].value


@pytest.mark.slow
@pytest.mark.parametrize("base", [0.3, 0.6, 0.9, 0.999])
@given(weight_lists(max_size=30).filter(any))
def test_baers_quick_codes(base, weights):
    p, value = check_baer(weights, base)
    assert -1e-9 <= value - v.exponential(p, base).value <= 1 + 1e-9


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES[:16])
def test_baers_quick_codes_for_many_symbols(shape):
    check_baer(shapes(5000)[shape].tolist(), 0.8)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: v.minimum_delay([1, 1], 1), "grows without end"),
        (lambda: v.minimum_delay([1, 1], -1), "rate must be finite and not negative"),
        (lambda: v.minimum_delay([1] * 101, 0), "at most 100"),
        (lambda: v.monotonic([1] * 20_001), "needs n"),
        (lambda: v.parallel_search([1, 2], 3), "parts must be at most 2"),
        (lambda: v.power_law(0)[0], "at least 1"),
        (lambda: v.power_law(0).encode([4, 0]), "position 1 must be at least 1"),
        (lambda: v.exponential([1, 2], 0.5, method="linear"), "between 1/2 and 1"),
        (lambda: v.exponential([1, 2], 2, method="huffman"), "between 0 and 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
