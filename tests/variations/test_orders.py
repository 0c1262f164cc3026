"""The problems that choose the symbols' order too, against every order or every tree."""

import itertools
import random
from functools import cache

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY, brute_force_cost, cost, huffman_cost, is_full_tree
from samples import weight_lists

import alphafast as af
from alphafast import variations as v

pytestmark = pytest.mark.usefixtures("backend")


def check_code(result, weights):
    assert sorted(result.code.symbols) == list(range(len(weights)))
    assert is_full_tree(result.code.lengths)
    assert result.value == cost([weights[i] for i in result.code.symbols], result.code.lengths)


def keeps(order, pairs):
    place = {symbol: i for i, symbol in enumerate(order)}
    return all(place[a] < place[b] for a, b in pairs)


@pytest.mark.slow
@given(weight_lists(max_size=6), st.randoms(use_true_random=False))
def test_partial_order(weights, rng):
    hidden = rng.sample(range(len(weights)), len(weights))
    pairs = [pair for pair in itertools.combinations(hidden, 2) if rng.random() < 0.4]
    orders = (order for order in itertools.permutations(hidden) if keeps(order, pairs))
    least = min(brute_force_cost([weights[i] for i in order]) for order in orders)
    for method in ("auto", "optimal", "greedy"):
        result = v.partial_order(weights, pairs, method=method)
        check_code(result, weights)
        assert keeps(result.code.symbols, pairs)
        assert result.exact or method == "greedy"
        assert least <= result.value <= least + (0 if result.exact else sum(weights))


@pytest.mark.slow
def test_a_large_partial_order(backend):
    n, rng = 10**5 if backend == "cython" else 2000, random.Random(0)
    weights = [rng.randrange(1, 10**6) for _ in range(n)]
    pairs = [sorted(rng.sample(range(n), 2)) for _ in range(2 * n)]
    result = v.partial_order(weights, pairs)
    assert keeps(result.code.symbols, pairs)
    assert huffman_cost(weights) < result.value < af.optimal_code(weights).cost
    assert not result.exact
    assert v.partial_order(weights[:99], [])[1:] == (huffman_cost(weights[:99]), True)
    chain = v.partial_order(weights[:99], itertools.pairwise(range(99)))
    assert chain[1:] == (af.optimal_code(weights[:99]).cost, True)


@pytest.mark.parametrize(
    ("blocks", "value"),
    [([[1, 9], [2, 20, 3, 8], [7, 1]], 131), ([SURVEY[:3], SURVEY[3:8], SURVEY[8:]], 320)],
)
def test_known_blocks(blocks, value):
    assert v.blocks(blocks).value == value


@pytest.mark.slow
@given(weight_lists(max_size=7), st.lists(st.integers(0, 7), max_size=3))
def test_blocks(weights, cuts):
    parts = [range(a, b) for a, b in itertools.pairwise([0, *sorted(cuts), 7])]
    parts = [[i for i in part if i < len(weights)] for part in parts]
    orders = itertools.product(*map(itertools.permutations, parts))
    tried = {tuple(weights[i] for part in order for i in part) for order in orders}
    result = v.blocks([[weights[i] for i in part] for part in parts])
    check_code(result, weights)
    block_of = [k for i in result.code.symbols for k, part in enumerate(parts) if i in part]
    assert block_of == sorted(block_of)
    assert result.value == min(map(cost, tried, af.optimal_lengths(list(tried))))


def test_blocks_of_mappings_in_several_batches(monkeypatch):
    monkeypatch.setattr("alphafast.variations._order.blocks._CELLS_AT_A_TIME", 30)
    code, value = v.blocks(
        [
            dict(zip(name, part))
            for name, part in (("abc", SURVEY), ("defgh", SURVEY[3:]), ("ijk", SURVEY[8:]))
        ]
    )
    assert (value, set(code.symbols[3:8])) == (320, set("defgh"))


@given(weight_lists(max_size=7), st.randoms(use_true_random=False))
def test_split_tree(weights, rng):
    symbols, splits = frozenset(range(len(weights))), []
    while len({tuple(i in split for split in splits) for i in symbols}) < len(symbols):
        splits.append(
            frozenset(i for i in symbols if rng.random() < 0.5) ^ {len(splits) % len(symbols)}
        )
        splits += [frozenset([len(splits) // 2 % len(symbols)])]

    @cache
    def least(group):
        costs = (least(group & s) + least(group - s) for s in splits if group & s and group - s)
        return sum(weights[i] for i in group) + min(costs) if len(group) > 1 else 0

    for method in ("optimal", "greedy"):
        result = v.split_tree(weights, splits, method=method)
        check_code(result, weights)
        for symbol, word in result.code.items() if len(weights) > 1 else ():
            answers = (symbol not in splits[result.splits[word[:k]]] for k in range(len(word)))
            assert "".join(str(int(answer)) for answer in answers) == word
        assert result.exact or method == "greedy"
        assert result.value == (least(symbols) or sum(weights)) or not result.exact


def test_split_trees_hold_both_classical_problems():
    prefixes = [range(k) for k in range(11)]
    assert v.split_tree(SURVEY, prefixes, method="optimal").value == 322
    every = [s for k in range(5) for s in itertools.combinations(range(8), k)]
    assert v.split_tree(SURVEY[:8], every, method="optimal").value == huffman_cost(SURVEY[:8])


@pytest.mark.slow
def test_a_large_greedy_tree_on_prefixes_is_weight_balancing():
    weights = random.Random(0).sample(range(10**5, 10**7), 1000)
    result = v.split_tree(weights, [range(k) for k in range(1000)])
    assert (result.code, result.exact) == (af.approximate_code(weights, method="horibe"), False)


@given(weight_lists(min_size=2, max_size=5), st.integers(0, 1))
def test_worst_order_under_a_limit(weights, spare):
    limit = (len(weights) - 1).bit_length() + spare
    order, value = v.worst_order(weights, max_length=limit)
    assert value == oracles.dp_cost([weights[i] for i in order], limit)
    assert value == max(
        oracles.dp_cost(each, limit) for each in set(itertools.permutations(weights))
    )


ABCD = dict.fromkeys("abcd", 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (
            lambda: v.partial_order(ABCD, ["ab", "bc", "cb", "cd"]),
            "'([bc])' before '[bc]' before '\\1'$",
        ),
        (lambda: v.partial_order(ABCD, ["aa"]), "cycle: 'a' before 'a'$"),
        (lambda: v.partial_order(ABCD, ["ax"]), "'x' in pair 0 is not one of"),
        (lambda: v.partial_order(ABCD, ["abc"]), "item 0 of before must be a pair"),
        (lambda: v.partial_order([1] * 16, [], method="optimal"), "at most 15"),
        (lambda: v.split_tree(ABCD, ["a", "ab"]), "no split parts 'c' from 'd'"),
        (lambda: v.split_tree(ABCD, ["az"]), "'z' in split 0"),
        (lambda: v.split_tree([1] * 21, map(range, range(21)), method="optimal"), "at most 20"),
        (lambda: v.blocks([[1], [1] * 30, [1]]), "partial_order has no such limit"),
        (lambda: v.blocks([{"a": 1}, {"a": 2}]), "duplicate symbol 'a'"),
        (lambda: v.blocks([[], []]), "empty"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()
