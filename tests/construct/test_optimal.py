import itertools

import numpy as np
import oracles
import pytest
from hypothesis import given
from oracles import SURVEY, SURVEY_LENGTHS, cost, is_full_tree
from samples import SHAPES, shapes, weight_lists

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

FAST = ["auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker"]
METHODS = [*FAST, "levels", "knuth", "gilbert-moore"]
each_method = pytest.mark.parametrize("method", METHODS)


@each_method
def test_survey_example(method):
    code = af.optimal_code(SURVEY, method=method)
    assert code.cost == 322
    assert oracles.is_alphabetic(code.codewords())


def test_hu_tucker_gives_the_surveys_lengths():
    assert af.optimal_lengths(SURVEY, method="hu-tucker").tolist() == SURVEY_LENGTHS


@pytest.mark.slow
@each_method
@given(weight_lists())
def test_against_every_tree(method, weights):
    lengths = af.optimal_lengths(weights, method=method)
    assert is_full_tree(lengths)
    assert cost(weights, lengths) == oracles.brute_force_cost(weights)


@pytest.mark.slow
@each_method
@given(weight_lists(min_size=10, max_size=30))
def test_against_a_plain_dp(method, weights):
    code = af.optimal_code(weights, method=method)
    assert is_full_tree(code.lengths)
    assert code.cost == oracles.dp_cost(weights)


@pytest.mark.slow
@each_method
def test_every_pattern_of_ties(method):
    table = np.array(list(itertools.product(range(4), repeat=6)))
    lengths = af.optimal_lengths(table, method=method)
    best = (table @ np.array(oracles.all_lengths(6)).T).min(axis=1)
    assert ((table * lengths).sum(axis=1) == best).all()
    assert all(map(is_full_tree, lengths))


@given(weight_lists(least=1, min_size=2, max_size=25))
def test_hu_tucker_follows_the_textbook_tie_rule(weights):
    lengths = af.optimal_lengths(weights, method="hu-tucker")
    assert lengths.tolist() == oracles.textbook_hu_tucker(weights)


def follows_the_textbook_garsia_wachs(weights):
    lengths = af.optimal_lengths(weights, method="garsia-wachs-tree")
    return lengths.tolist() == af.explain.steps(weights, method="garsia-wachs").lengths


@given(weight_lists(least=1, min_size=2, max_size=60))
def test_the_tree_follows_the_textbook_tie_rule(weights):
    assert follows_the_textbook_garsia_wachs(weights)


@pytest.mark.slow
def test_the_tree_follows_it_on_every_pattern_of_ties():
    assert all(map(follows_the_textbook_garsia_wachs, itertools.product([1, 2, 3], repeat=7)))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_the_tree_follows_it_across_many_blocks(shape):
    assert follows_the_textbook_garsia_wachs(shapes(300)[shape] + 1)


@each_method
def test_dp_costs_may_pass_64_bits(method):
    weights = [2**62 // 65 - i * i % 7 for i in range(64)]
    assert af.optimal_code(weights, method=method).cost == 6 * sum(weights)


@pytest.mark.parametrize("method", FAST)
@pytest.mark.parametrize("n", [85, 3000])
@pytest.mark.parametrize("step", [1, -1])
def test_fibonacci_weights_make_a_chain(method, n, step):
    weights = oracles.fibonacci(n)[::step]
    code = af.optimal_code(weights, method=method)
    assert code.cost == oracles.huffman_cost(weights)
    assert code.max_length >= n // 2
    assert oracles.is_alphabetic(code.codewords())


@each_method
@pytest.mark.parametrize("around", [([], []), ([5], []), ([], [5]), ([3, 9], [4, 1])])
@pytest.mark.parametrize("zeros", [2, 7, 100])
def test_a_run_of_zeros_is_a_balanced_subtree(method, around, zeros):
    before, after = around
    lengths = af.optimal_lengths(before + [0] * zeros + after, method=method)
    run = lengths[len(before) :][:zeros]
    assert run.max() - run.min() <= 1
    assert is_full_tree(run - run.max() + (zeros - 1).bit_length())
    assert is_full_tree(lengths)


@each_method
@pytest.mark.parametrize("weight", [0, 7, 0.5, 10**30])
def test_one_symbol(method, weight):
    assert dict(af.optimal_code([weight], method=method)) == {0: "0"}


@each_method
@pytest.mark.parametrize("spread", [1, 20, 300])
def test_floats_are_within_a_billionth_of_a_bit(method, spread):
    weights = 10 ** np.random.default_rng(spread).uniform(-spread, spread, 25)
    lengths = af.optimal_lengths(weights, method=method)
    exact = [int(oracles.Fraction(weight) * 2**1100) for weight in weights]
    assert is_full_tree(lengths)
    assert (cost(exact, lengths) - oracles.dp_cost(exact)) * 10**9 <= sum(exact)


@pytest.mark.parametrize("workers", [1, 2, 5, -1])
def test_rows_are_separate_problems(workers):
    table = np.random.default_rng(0).integers(0, 9, (40, 33))
    table[7] = 2**62
    for rows in (table, table[8:], np.asfortranarray(table[8:] / 7), table.tolist()):
        lengths = af.optimal_lengths(rows, workers=workers)
        assert lengths.dtype == np.int32
        assert lengths.tolist() == [af.optimal_lengths(row).tolist() for row in rows]


@pytest.mark.parametrize("method", ["knuth", "gilbert-moore"])
def test_slow_methods_refuse_large_input(method):
    with pytest.raises(ValueError, match="at most .* symbols.*'auto'"):
        af.optimal_lengths(np.ones(10**5), method=method)


def test_bad_options():
    with pytest.raises(ValueError, match="'hu-tucker'.*not 'huffman'"):
        af.optimal_code([1, 2], method="huffman")
    with pytest.raises(ValueError, match="workers must be positive"):
        af.optimal_lengths([1, 2], workers=0)
    with pytest.raises(TypeError, match="workers must be an integer"):
        af.optimal_lengths([1, 2], workers=1.5)


def test_the_level_sweep_takes_the_oldest_of_equals_first():
    assert af.optimal_lengths(SURVEY, method="levels").tolist() == SURVEY_LENGTHS
    assert af.optimal_lengths([1] * 5, method="levels").tolist() == [2, 2, 2, 3, 3]
    assert af.optimal_code([9, *[0] * 1024, 9], method="levels").max_length == 12
