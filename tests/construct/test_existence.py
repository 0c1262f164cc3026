import itertools

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import all_lengths, cost, is_alphabetic
from samples import weight_lists

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")
each_condition = pytest.mark.parametrize("method", ["yeung", "nakatsu", "sheinwald"])


@each_condition
@pytest.mark.parametrize("n", range(1, 6))
def test_conditions_against_every_tree(method, n):
    for lengths in itertools.product(range(1, 5), repeat=n):
        expected = any(all(a <= b for a, b in zip(tree, lengths)) for tree in all_lengths(n))
        assert af.is_feasible(lengths, method=method) is expected


@pytest.mark.slow
@each_condition
@given(st.lists(st.integers(1, 5) | st.integers(2998, 3002), min_size=1, max_size=14))
def test_conditions_on_long_words(method, lengths):
    assert af.is_feasible(lengths, method=method) == bool(oracles.leftmost_words(lengths))


@each_condition
def test_the_last_bit_decides(method):
    chain = [*range(1, 5001), 5000]
    assert af.is_feasible(chain, method=method)
    assert af.is_feasible(chain[::-1], method=method)
    assert not af.is_feasible([*chain, 2**31 - 1], method=method)
    assert not af.is_feasible([2**31 - 1, *chain], method=method)


def test_is_optimal_accepts_codes_that_are_not_ours():
    weights = (7, 3, 4, 1, 3, 2, 4, 3, 5, 3, 6)
    for lengths in ((3, 4, 4, 4, 4, 4, 4, 3, 3, 3, 3), (3, 4, 4, 5, 5, 4, 3, 3, 3, 3, 3)):
        assert af.is_optimal(lengths, weights)
        assert af.is_optimal(lengths, [weight / 41 for weight in weights])


@given(weight_lists(max_size=6))
def test_is_optimal_against_every_tree(weights):
    best = oracles.brute_force_cost(weights)
    for lengths in all_lengths(len(weights)):
        assert af.is_optimal(lengths, weights) == (cost(weights, lengths) == best)


def test_is_optimal_needs_a_real_code():
    assert not af.is_optimal([2, 1, 2], [1, 1, 1])
    with pytest.raises(ValueError, match="2 lengths but 3 weights"):
        af.is_optimal([1, 1], [1, 1, 1])


def test_path_vectors_against_every_small_code():
    words = sorted("".join(bits) for k in (1, 2, 3) for bits in itertools.product("01", repeat=k))
    leftmost = {}
    for code in filter(is_alphabetic, itertools.combinations(words, 3)):
        leftmost.setdefault(tuple((w.count("0"), w.count("1")) for w in code), list(code))
    pairs = {(word.count("0"), word.count("1")) for word in words}
    for vector in itertools.product(pairs, repeat=3):
        if vector in leftmost:
            assert af.Code.from_path_vector(vector).codewords() == leftmost[vector]
        else:
            with pytest.raises(ValueError, match="is left for position"):
                af.Code.from_path_vector(vector)


@pytest.mark.parametrize("pairs", [[], [(0, 0)], [(1, -1)], [(1, 1, 1)], [(10**12, 0)]])
def test_bad_path_vectors(pairs):
    with pytest.raises(ValueError, match="empty|position 0"):
        af.Code.from_path_vector(pairs)


@given(st.sampled_from([6, 64, 90]), st.data())
def test_compact_removes_one_child_nodes(length, data):
    values = data.draw(st.sets(st.integers(0, 2**length - 1), min_size=2, max_size=20))
    words = [format(value, f"0{length}b") for value in sorted(values)]
    compact = af.Code.from_codewords(words, weights=[1] * len(words)).compact()
    assert compact.lengths.tolist() == oracles.pruned_lengths(words)
    assert compact.cost == sum(compact.lengths)


def test_compact_keeps_one_bit_for_one_symbol():
    assert af.Code.from_codewords({"x": "101"}).compact() == {"x": "0"}
