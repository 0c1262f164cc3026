import itertools
import math
from fractions import Fraction
from functools import cache

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import all_codes, all_lengths, cost, is_alphabetic, is_full_tree
from samples import SHAPES, shapes, weight_lists

import alphafast as af
from alphafast import variations as v

pytestmark = pytest.mark.usefixtures("backend")

small = weight_lists(max_size=7)
quarters = st.lists(st.integers(0, 20).map(lambda k: k / 4), min_size=1, max_size=7)
thirds = st.lists(st.fractions(0, 5, max_denominator=3), min_size=1, max_size=7)
any_small = small | quarters | thirds


@cache
def k_ary_lengths(n, arity):
    @cache
    def trees(size):
        found = {(0,)} if size == 1 else set()
        for parts in range(1, arity):
            for cuts in itertools.combinations(range(1, size), parts):
                sizes = np.diff([0, *cuts, size]).tolist()
                for forest in itertools.product(*map(trees, sizes)):
                    found.add(tuple(depth + 1 for tree in forest for depth in tree))
        return found

    return trees(n) if n > 1 else {(1,)}


def check(result, trees, objective):
    """The code is one of the trees, the value is its own, and no tree does better."""
    lengths = tuple(result.code.lengths.tolist())
    assert lengths in trees
    assert is_alphabetic(result.code.codewords())
    assert result.value == objective(lengths) == min(map(objective, trees))


@pytest.mark.slow
@pytest.mark.parametrize("arity", [2, 3, 4])
@given(any_small, st.sampled_from([0, 3, 2**40]))
def test_minimax(arity, weights, shift):
    signed, trees = [w - shift for w in weights], k_ary_lengths(len(weights), arity)
    check(v.minimax(signed, arity=arity), trees, lambda ls: max(map(sum, zip(signed, ls))))
    result = v.minimax(weights, arity=arity, multiplicative=True)
    check(result, trees, lambda ls: max(w * 2**k for w, k in zip(weights, ls)))


def test_minimax_at_the_ends_of_the_number_types():
    assert v.minimax(np.array([-(2**63), 2**63 - 1, -(2**63)])).value == 2**63 + 1
    assert v.minimax(np.full(4, -(2**63))).value == 2 - 2**63
    assert v.minimax([1.7e308, -1.7e308, 0.5]).code.lengths.tolist() == [1, 2, 2]
    with pytest.raises(ValueError, match="position 1 is nan"):
        v.minimax([-1, np.nan])


@pytest.mark.parametrize("shape", SHAPES[:16])
def test_minimax_meets_the_existence_condition(shape):
    weights = shapes(2000)[shape] % 4096 / 256
    value = v.minimax(weights).value
    assert af.is_feasible(np.floor(value - weights).astype(int))
    assert not af.is_feasible(np.floor(value - 1 / 256 - weights).astype(int))


@pytest.mark.slow
@pytest.mark.parametrize("base", [1e-6, 0.4, 0.9, 1.01, 1.5, 2, 1e6])
@given(any_small.filter(any))
def test_exponential(base, weights):
    def objective(lengths):
        return math.log(
            sum(Fraction(w) * Fraction(base) ** k for w, k in zip(weights, lengths)), base
        )

    code, value = v.exponential(weights, base)
    assert is_full_tree(code.lengths)
    best = min(map(objective, all_lengths(len(weights))))
    assert [value, objective(code.lengths.tolist())] == pytest.approx([best] * 2, 1e-12, 1e-11)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES[:16])
@pytest.mark.parametrize("base", [0.7, 1.3])
def test_exponential_against_the_general_dp(shape, base):
    weights = shapes(40)[shape]
    table = np.outer(weights, base ** np.arange(40)) * np.sign(base - 1)
    expected = math.log(abs(v.general_cost(table).value), base)
    assert v.exponential(weights, base).value == pytest.approx(expected, 1e-12)


def test_exponential_survives_rounding():
    rng = np.random.default_rng(0)
    for base in (1 + 2**-52, 1.1, 3):
        weights = rng.choice([0, 1e-300, 1e-17, 0.1, 0.3, 1, 1 + 2**-52, 1e300], 5000)
        assert is_full_tree(v.exponential(weights, base).code.lengths)


@pytest.mark.slow
@given(st.integers(1, 7), st.sampled_from([1, 0.25, Fraction(1, 3), 10**400]), st.data())
def test_general_cost(n, unit, data):
    cell = st.integers(-3, 9).map(lambda k: k * unit)
    table = data.draw(st.lists(st.lists(cell, min_size=8, max_size=8), min_size=n, max_size=n))

    def objective(lengths):
        return sum(row[k] for row, k in zip(table, lengths))

    check(v.general_cost(table), all_lengths(n), objective)
    check(v.general_cost([row.__getitem__ for row in table]), all_lengths(n), objective)
    shallow = [lengths for lengths in all_lengths(n) if max(lengths) <= 3]
    check(v.general_cost([row[:4] for row in table]), shallow, objective)
    check(v.general_cost([row[:4] + [math.inf] * 4 for row in table]), shallow, objective)


@pytest.mark.slow
@given(any_small)
def test_max_sum(weights):
    def objective(lengths):
        words = oracles.leftmost_words(lengths)
        inner = {word[:k] for word in words for k in range(len(word))} if words[1:] else ()
        return sum(max(w for w, x in zip(weights, words) if x.startswith(node)) for node in inner)

    check(v.max_sum(weights), all_lengths(len(weights)), objective)


def test_max_sum_keeps_plateaus_shallow():
    assert v.max_sum([1] * 1000).code.max_length <= 11
    assert v.max_sum([1, 0] * 500).code.max_length <= 12


@pytest.mark.slow
@pytest.mark.parametrize("arity", [2, 3, 4, 5, 6])
@given(any_small | weight_lists(min_size=8, max_size=8), st.sampled_from([None, 2, 3]))
def test_k_ary(arity, weights, limit):
    trees = {t for t in k_ary_lengths(len(weights), arity) if max(t) <= (limit or 9)}
    if trees:
        result = v.k_ary(weights, arity, max_length=limit)
        check(result, trees, lambda lengths: cost(weights, lengths))
        assert int(max("".join(result.code.codewords()))) < arity == result.code.arity
    else:
        with pytest.raises(ValueError, match="least possible is 3"):
            v.k_ary(weights, arity, max_length=limit)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES[:16])
def test_ben_gal(shape):
    weights = shapes(300)[shape]
    horibe = af.approximate_code(weights + 1, method="horibe")
    assert v.k_ary(weights + 1, 2, method="ben-gal").code == horibe
    for arity in (3, 40):
        code, value = v.k_ary(weights, arity, method="ben-gal")
        assert is_alphabetic(code.codewords())
        assert v.k_ary(weights, arity).value <= value
        assert code.average_length <= code.entropy / math.log2(arity) + 2


def test_wide_codes():
    code = af.Code.from_lengths([1] * 11 + [2, 2], arity=12)
    assert (code.codewords()[9:], code[12], code.arity) == (["9", "a", "b0", "b1"], "b1", 12)
    for call in (code.to_arrays, code.compact, code.to_bitarray):
        with pytest.raises(ValueError, match="only for binary codes"):
            call()
    for lengths in itertools.product([1, 2, 3], repeat=5):
        if any(all(a <= b for a, b in zip(tree, lengths)) for tree in k_ary_lengths(5, 3)):
            assert is_alphabetic(af.Code.from_lengths(lengths, arity=3).codewords())
        else:
            with pytest.raises(ValueError, match="is left for position"):
                af.Code.from_lengths(lengths, arity=3)


@pytest.mark.slow
@pytest.mark.parametrize("ones", [1, 2, 3])
@given(any_small | weight_lists(min_size=9))
def test_limited_ones(ones, weights):
    codes = [c for c in all_codes(len(weights)) if max(w.count("1") for w in c) <= ones]
    trees = {tuple(map(len, words)) for words in codes}
    check(v.limited_ones(weights, ones), trees, lambda lengths: cost(weights, lengths))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_limited_ones_against_a_dp_with_no_speed_up(shape):
    weights = shapes(30)[shape].tolist()

    @cache
    def best(i, j, ones):
        if j - i == 1 or ones == 0:
            return 0 if j - i == 1 else math.inf
        sums = (best(i, k, ones) + best(k, j, ones - 1) for k in range(i + 1, j))
        return sum(weights[i:j]) + min(sums)

    assert [v.limited_ones(weights, d).value for d in (2, 3)] == [best(0, 30, d) for d in (2, 3)]


@pytest.mark.parametrize("ones", [0, 1, 2])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_limited_ones_feasible(n, ones):
    words = ("".join(bits) for k in range(1, 5) for bits in itertools.product("01", repeat=k))
    codes = itertools.combinations(sorted(w for w in words if w.count("1") <= ones), n)
    possible = {tuple(map(len, code)) for code in codes if is_alphabetic(code)}
    for lengths in itertools.product(range(1, 5), repeat=n):
        assert v.limited_ones_feasible(lengths, ones) == (lengths in possible)


@given(any_small, st.sampled_from([1, 5, 10**9]))
def test_k_best(weights, k):
    results, trees = v.k_best(weights, k), all_lengths(len(weights))
    found = [tuple(code.lengths.tolist()) for code, _ in results]
    assert len(set(found) & set(trees)) == len(found)
    expected = sorted(cost(weights, tree) for tree in trees)[:k]
    assert [value for _, value in results] == [cost(weights, tree) for tree in found] == expected


@given(
    weight_lists(min_size=3, max_size=13)
    | st.lists(st.integers(0, 9).map(float), min_size=3, max_size=13)
)
def test_search_tree(weights):
    hits = weights[1:-1:2]
    misses = weights[::2][: len(hits) + 1]

    def objective(words):
        """Key i is the inner node where leaves i and i + 1 part."""
        depths = [[*map(str.__eq__, a, b)].index(False) + 1 for a, b in itertools.pairwise(words)]
        return cost(hits, depths) + cost(misses, map(len, words))

    tree, value = v.search_tree(hits, misses)

    def leaves(node, depth):
        if node < 0:
            return [""]
        assert tree.depths[node] == depth
        sides = zip("01", (tree.left[node], tree.right[node]))
        return [bit + word for bit, child in sides for word in leaves(child, depth + 1)]

    assert value == objective(leaves(tree.root, 0)) == min(map(objective, all_codes(len(misses))))


@given(weight_lists(max_size=5))
def test_worst_order(weights):
    order, value = v.worst_order(weights)
    assert sorted(order) == list(range(len(weights)))
    assert value == oracles.brute_force_cost([weights[i] for i in order])
    assert value == max(map(oracles.brute_force_cost, itertools.permutations(weights)))


@pytest.mark.parametrize(
    "solve",
    [
        lambda weights: v.minimax(weights, multiplicative=True),
        lambda weights: v.exponential(weights, 2),
        lambda weights: v.exponential(weights, 0.5),
        v.max_sum,
        lambda weights: v.k_ary(weights, 3),
        lambda weights: v.k_ary(weights, 3, method="ben-gal"),
        lambda weights: v.limited_ones(weights, 4),
        lambda weights: v.k_best(weights, 1)[0],
    ],
)
def test_weights_follow_the_usual_rules(solve):
    assert solve([0] * 50).code.max_length <= 7
    assert solve([5, *[0] * 50, 5]).code.max_length <= 9
    assert solve({"b": 1, "a": 2}).code == {"a": "0", "b": "1"}
    with pytest.raises(ValueError, match="position 1 is -1"):
        solve([1, -1])


HUGE = np.ones(10**5)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: v.exponential(HUGE, 0.5), "needs n"),
        (lambda: v.general_cost([abs] * 10**5), "needs n"),
        (lambda: v.k_ary(HUGE, 3), "ben-gal"),
        (lambda: v.limited_ones(HUGE, 3), "needs n"),
        (lambda: v.k_ary(HUGE[:3000], 3, max_length=8), "'ben-gal', with no max_length"),
        (lambda: v.k_best(HUGE, 3), "needs n"),
        (lambda: v.k_best(HUGE[:50], 10**9), "needs k x n"),
        (lambda: v.search_tree(HUGE[1:], HUGE), "needs n"),
        (lambda: v.exponential([1], 1), "not 1"),
        (lambda: v.exponential([1], math.nan), "is nan"),
        (lambda: v.general_cost([[0, 1]] * 3), "forbidden"),
        (lambda: v.general_cost([[0, math.nan]] * 2), "position 0, length 1 is nan"),
        (lambda: v.limited_ones([1, 1], 0), "at least 1"),
        (lambda: v.search_tree([1], [1]), "need 2 misses"),
        (lambda: v.minimax([1], arity=1), "at least 2"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_powers_and_numpy_limits_do_not_overflow():
    weights = [1.0] * 8 + [10.0 ** (-6 * i) for i in range(1, 51)]
    code, value = v.exponential(weights, 1e6)
    exact = sum(Fraction(w) * 10 ** (6 * k) for w, k in zip(weights, code.lengths.tolist()))
    assert value == pytest.approx(math.log(exact, 1e6))
    assert v.k_ary([2**i for i in range(20)], 3, max_length=np.int8(8)).code.max_length == 8
    with pytest.raises(TypeError, match="callable or a row"):
        v.general_cost([{1: 1, 2: 5}] * 3)


def test_a_tight_limit_makes_a_large_k_ary_cheap_enough(monkeypatch):
    # A pass for each of the four levels would be twice this.
    monkeypatch.setattr("alphafast.variations._shape.k_ary._MOST_LIMITED_STEPS", 4 * 60**3)
    weights = np.arange(1, 61) ** 6
    assert v.k_ary(weights, 3).code.max_length > 6
    assert v.k_ary(weights, 3, max_length=4).code.max_length == 4
    with pytest.raises(ValueError, match="max_length that binds needs steps"):
        v.k_ary(weights, 3, max_length=6)


@pytest.mark.parametrize("arity", [3, 4, 12, 256, 1000])
def test_a_k_ary_code_writes_its_digits_in_whole_bits(arity):
    weights = [1, 1] + [(2 * arity) ** (i // (arity - 1)) for i in range(min(8 * arity, 1500))]
    code, width = v.k_ary(weights, arity, method="ben-gal").code, (arity - 1).bit_length()
    streams = sorted([0, 1, i] for i in range(0, len(code), 7))
    spelled = [oracles.spelled(code.encode(stream)) for stream in streams]
    assert spelled == sorted(spelled)
    for stream, text in zip(streams, spelled):
        digits = [ord(d) - (48 if d <= "9" else 87) for symbol in stream for d in code[symbol]]
        assert text == "".join(format(digit, f"0{width}b") for digit in digits)
        assert code.decode(code.encode(stream)) == stream


def test_a_digit_that_the_arity_lacks_is_damage():
    with pytest.raises(ValueError, match="no whole codeword starts at bit 2"):
        v.k_ary([1, 1, 1], 3).code.decode(af.Bits(b"\x30", 4))


@given(weight_lists(min_size=2, max_size=8), st.integers(2, 4), st.sampled_from([1, 0.1]))
def test_the_shortest_k_ary_code_is_the_shallowest_optimal_one(weights, arity, unit):
    best = min((cost(weights, tree), max(tree)) for tree in k_ary_lengths(len(weights), arity))
    code = v.k_ary([w * unit for w in weights], arity, max_length="shortest").code
    assert (cost(weights, code.lengths), code.max_length) == best
    assert v.worst_order(weights, max_length="shortest") == v.worst_order(weights)


def test_the_textbooks_search_tree():
    hits, misses = [0.15, 0.1, 0.05, 0.1, 0.2], [0.05, 0.1, 0.05, 0.05, 0.05, 0.1]
    assert v.search_tree(hits, misses).value == pytest.approx(2.75 - sum(misses))
    assert af.explain.search_tree(hits, misses).costs[1, 5] == 2.35
    assert v.search_tree(hits) == v.search_tree(hits, [0] * 6)


@given(weight_lists(min_size=3, max_size=13))
def test_each_cell_of_the_search_trees_table_is_that_parts_optimum(row):
    hits, misses = row[1:-1:2], row[::2]
    tables = af.explain.search_tree(hits, misses)
    for (i, j), value in tables.costs.items():
        assert value == v.search_tree(hits[i - 1 : j], misses[i - 1 : j + 1]).value
    assert len(tables.costs) == len(hits) * (len(hits) + 1) // 2
    assert "search intervals" in repr(tables)
