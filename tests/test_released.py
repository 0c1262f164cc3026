"""What releases gave and pickled. The golden files are never regenerated."""

import io
import json
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import released
from backends import run_python

import alphafast as af

RECORDED = json.loads(released.DIGESTS.read_text())


def test_no_case_is_lost_or_unrecorded():
    assert RECORDED.keys() == released.CASES.keys()


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in RECORDED if name.startswith("small")])
def test_small_results_have_not_changed(name, backend):
    assert released.digest(name) == RECORDED[name]


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in RECORDED if not name.startswith("small")])
def test_large_results_have_not_changed(name):
    assert released.digest(name) == RECORDED[name]


def check_objects(held):
    assert (held["code"], held["code"].cost) == ({"a": "0", "b": "10", "c": "11"}, 11)
    assert held["code"].decode(held["bits"], into=str) == "cab"
    assert type(held["bits"]) is af.Bits
    assert not held["code"].lengths.flags.writeable
    assert (held["bare"], held["bare"].cost) == ({0: "0", 1: "1" + "0" * 69}, None)
    assert (held["stated"], held["stated"].cost) == ({7: "001", 9: "11"}, Fraction(4, 3))
    assert held["decimal"].cost == Decimal("0.3") + 2**70
    assert held["float"].average_length == 1.5
    assert held["ternary"].code.codewords() == ["0", "10", "11", "12", "2"]
    assert type(held["ternary"]) is af.variations.CodeResult
    assert held["binary search tree"].tree.depths == (1, 2, 0)
    assert held["order"] == ([0, 2, 1], 22)
    assert (held["steps"].lengths, held["tables"].costs[1, 3]) == ([1, 2, 2], 7)
    assert held["functions"] == [
        af.optimal_code,
        af.optimal_lengths,
        af.approximate_code,
        af.is_feasible,
        af.is_optimal,
    ]

    for tree in (held["tree"], held["used tree"]):
        assert type(tree) is af.SearchTree
        assert (tree.expected_comparisons, tree.max_comparisons) == (1.375, 3)
        assert tree.search([5, 20, 99]).tolist() == [0, 2, 3]
        assert tree.search(np.array([9.5, 29.5, np.nan])).tolist() == [0, 2, 3]
    assert held["empty tree"].search([1]).tolist() == [0]

    stored = af.KeyCodec.load(released.GOLDEN / "codec-v1.afk")
    assert held["codec"].encode("user/42") == stored.encode("user/42")


@pytest.mark.parametrize("name", ["objects-v1.pickle", "objects-v2.pickle"])
def test_pickles_still_load(name):
    check_objects(pickle.loads((released.GOLDEN / name).read_bytes()))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_new_pickles_name_only_public_objects(protocol):
    class Watchful(pickle.Unpickler):
        def find_class(self, module, name):
            named.add(f"{module}.{name}")
            return super().find_class(module, name)

    named, held = set(), pickle.loads((released.GOLDEN / "objects-v1.pickle").read_bytes())
    check_objects(Watchful(io.BytesIO(pickle.dumps(held, protocol))).load())
    assert "alphafast.Code" in named
    assert [name for name in named if name.startswith("alphafast") and "._" in name] == []


def test_old_pickles_load_in_a_process_that_has_imported_nothing():
    path = str(released.GOLDEN / "objects-v1.pickle")
    result = run_python(f"import pickle; print(pickle.load(open({path!r}, 'rb'))['code'].cost)")
    assert (result.stdout, result.stderr) == ("11\n", "")


def test_an_old_pickle_of_a_variation_finds_it():
    assert pickle.loads(b"calphafast.variations._k_ary\nk_ary\n.") is af.variations.k_ary
