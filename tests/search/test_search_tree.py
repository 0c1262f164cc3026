import itertools
import pickle

import numpy as np
import pytest
from oracles import SURVEY

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

TYPES = ["i1", "u1", ">i4", "i8", "u8", "f2", "f4", "f8", "g"]


def extremes(kind):
    if np.dtype(kind).kind == "f":
        big = [2.0**53, 2.0**63, -(2.0**63)] if np.dtype(kind).itemsize > 2 else []
        return np.array([-np.inf, -1.5, -0.0, 0.0, 0.1, 5, 127, np.inf, np.nan, *big], kind)
    low, high = np.iinfo(kind).min, np.iinfo(kind).max
    near = [v for v in (2**53, 2**53 + 1, 2**63 - 1, 2**63) if v < high]
    return np.array([low, low + 1, 0, 5, 5, 127, high - 1, high, *near], kind)


@pytest.mark.parametrize(("of_boundaries", "of_values"), list(itertools.product(TYPES, TYPES)))
def test_equals_searchsorted_for_every_pair_of_types(of_boundaries, of_values):
    boundaries, values = np.sort(extremes(of_boundaries)), extremes(of_values)
    boundaries = boundaries[boundaries == boundaries]
    tree = af.SearchTree(boundaries, np.arange(len(boundaries) + 1) ** 3 % 11)
    # NumPy 1 misplaces a NaN when it compares in half precision.
    common = np.promote_types(of_boundaries, of_values)
    expected = np.searchsorted(
        boundaries, values.astype("f4") if common == "f2" else values, "right"
    )
    assert tree.search(values).tolist() == expected.tolist()


@pytest.mark.parametrize("values", [3, 2.5, 10**30, [], [[1, 9], [4, 0]], np.arange(9)[::-2], True])
@pytest.mark.parametrize("boundaries", [[], [3], [1, 3, 3, 8]])
def test_shapes(boundaries, values):
    found = af.SearchTree(boundaries, [1] * (len(boundaries) + 1)).search(values)
    expected = np.searchsorted(boundaries, values, side="right")
    assert isinstance(found, np.ndarray) == isinstance(expected, np.ndarray)
    assert (found.tolist(), found.dtype) == (np.asarray(expected).tolist(), np.intp)


@pytest.mark.parametrize("max_depth", [None, 13])
def test_many_ranges(max_depth):
    rng = np.random.default_rng(0)
    boundaries, values = np.sort(rng.integers(0, 10**5, 5000)), rng.integers(-9, 10**5 + 9, 20_001)
    tree = af.SearchTree(boundaries, rng.lognormal(0, 9, 5001), max_depth=max_depth)
    for searcher in (tree, pickle.loads(pickle.dumps(tree))):
        assert (searcher.search(values) == np.searchsorted(boundaries, values, "right")).all()


def test_comparisons():
    assert af.SearchTree(range(10), SURVEY).expected_comparisons == 3.22
    limited = af.SearchTree(range(10), SURVEY, max_depth=4)
    assert (limited.expected_comparisons, limited.max_comparisons) == (3.26, 4)
    assert af.SearchTree([], [1], max_depth=0).max_comparisons == 0


@pytest.mark.parametrize(
    ("boundaries", "options", "message"),
    [
        ([2, 1], {}, "1 at position 1 follows 2"),
        ([1, np.nan], {}, "position 1 is nan"),
        ([1], {}, "need 2 weights, not 3"),
        ([[1, 2]], {}, "one dimension"),
        ([1, 2], {"max_depth": 1}, "max_depth=1 .* least possible is 2"),
    ],
)
def test_bad_arguments(boundaries, options, message):
    with pytest.raises(ValueError, match=message):
        af.SearchTree(boundaries, [1, 1, 1], **options)
