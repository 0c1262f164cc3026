"""Expected values are those of Bruno, De Prisco and Vaccaro's worked example."""

import pytest
from hypothesis import given
from oracles import SURVEY, SURVEY_LENGTHS, brute_force_cost, cost, is_full_tree
from samples import weight_lists

import alphafast as af

COSTS = """36 66 99 123 135 152 182 236 283 322 | 21 46 66 76 90 116 162 209 242
| 17 33 43 57 78 120 160 192 | 12 20 31 51 88 124 156 | 6 14 29 58 94 123 | 5 16 41 77 102
| 9 32 66 91 | 20 51 76 | 25 50 | 18"""
ROOTS = """1 1 1 1 1 1 2 3 3 3 | 2 2 2 3 3 3 4 4 7 | 3 3 3 3 4 5 8 8 | 4 4 4 5 7 8 8 | 5 5 7 8 8 9
| 6 7 8 8 9 | 7 8 9 9 | 8 9 9 | 9 9 | 10"""


def triangle(text):
    return {
        (i, j): int(cell)
        for i, row in enumerate(text.split("|"), 1)
        for j, cell in enumerate(row.split(), i + 1)
    }


@pytest.mark.parametrize("method", ["knuth", "gilbert-moore"])
def test_costs_and_roots(method):
    tables = af.explain.tables(SURVEY, method=method)
    assert tables.costs == triangle(COSTS) | {(i, i): 0 for i in range(1, 12)}
    assert tables.roots == triangle(ROOTS)


def test_search_intervals():
    knuth = af.explain.tables(SURVEY).intervals
    # The paper misprints cell (1, 10) as 2-4.
    assert [knuth[1, j] for j in range(8, 12)] == [(1, 3), (2, 4), (3, 4), (3, 7)]
    assert [knuth[3, j] for j in range(8, 12)] == [(3, 5), (4, 7), (5, 8), (8, 8)]
    cubic = af.explain.tables(SURVEY, method="gilbert-moore").intervals
    assert all(tried == (i, j - 1) for (i, j), tried in cubic.items())


def test_tables_print():
    assert str(af.explain.tables([3, 10])).splitlines()[:4] == [
        "costs",
        "i\\j  1   2",
        "  1  0  13",
        "  2      0",
    ]


def test_hu_tucker_steps():
    steps = af.explain.steps(SURVEY)
    assert [step.merged.weight for step in steps] == [5, 9, 14, 18, 18, 26, 32, 42, 58, 100]
    assert str(steps[1]) == "[4] + (5) -> [24] [12] [9] [8] (9) [6] [14] [11] [7]"
    assert str(steps[3]) == "[9] + (9) -> [24] [12] (18) (14) [14] [11] [7]"
    assert steps.lengths == SURVEY_LENGTHS


def test_garsia_wachs_steps():
    steps = af.explain.steps(SURVEY, method="garsia-wachs")
    assert str(steps[2]) == "[8] + [6] -> [24] [12] [9] (9) (14) [14] [11] [7]"
    assert str(steps[3]) == "[11] + [7] -> [24] [12] [9] (9) (14) [14] (18)"
    assert [step.weights for step in steps[5:]] == [
        [24, 14, 18, 18, 26],
        [24, 18, 26, 32],
        [26, 32, 42],
        [42, 58],
        [100],
    ]
    assert steps.lengths == SURVEY_LENGTHS


def test_probabilities_tie_as_their_decimals_do():
    tables = af.explain.tables([weight / 100 for weight in SURVEY])
    assert (tables.costs[1, 11], tables.roots) == (3.22, triangle(ROOTS))


@pytest.mark.parametrize("method", ["hu-tucker", "garsia-wachs"])
@given(weight_lists())
def test_steps_end_in_an_optimal_code(method, weights):
    lengths = af.explain.steps(weights, method=method).lengths
    assert is_full_tree(lengths)
    assert cost(weights, lengths) == brute_force_cost(weights)


def test_refuses_what_nobody_could_read():
    with pytest.raises(ValueError, match="at most 300 symbols"):
        af.explain.steps(range(301))


@pytest.mark.parametrize("method", ["hu-tucker", "garsia-wachs"])
@given(weight_lists(min_size=2))
def test_the_rebuilt_tree_has_the_leaves_in_order_at_their_levels(method, weights):
    def words(node):
        assert not node.children or node.weight == sum(child.weight for child in node.children)
        below = [(s, bit + w) for bit, child in zip("01", node.children) for s, w in words(child)]
        return below or [(node.symbol, "")]

    steps = af.explain.steps(weights, method=method)
    assert words(steps.tree) == list(steps.code.items())
    assert steps.code.lengths.tolist() == steps.lengths


def test_one_symbol_is_explained():
    assert "\nonly       0.1      1  0\n" in str(af.explain.steps({"only": 0.1}))
