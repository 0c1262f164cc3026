from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from oracles import SURVEY, brute_force_cost, cost

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


def unaligned(values):
    return np.frombuffer(b"\0" + np.array(values, np.int64).tobytes(), np.int64, offset=1)


@pytest.mark.parametrize(
    "convert",
    [
        tuple,
        iter,
        unaligned,
        np.ma.array,
        lambda w: dict(enumerate(w)).values(),
        lambda w: np.repeat(w, 2)[::2],
        lambda w: np.array(w[::-1])[::-1],
        lambda w: list(np.array(w, np.uint8)),
        lambda w: [Fraction(w[0]), Decimal(w[1]), float(w[2]), *w[3:]],
        *(lambda w, t=t: np.array(w, t) for t in "i1 u2 >i4 >i8 u8 f2 f4 >f8 g O".split(" ")),  # noqa: SIM905
    ],
)
def test_containers_and_dtypes(convert):
    code = af.optimal_code(convert(SURVEY))
    assert code.cost == 322
    assert code.lengths.tolist() == af.optimal_lengths(SURVEY).tolist()


def test_a_read_only_memory_map(tmp_path):
    np.save(tmp_path / "w.npy", SURVEY)
    assert cost(SURVEY, af.optimal_lengths(np.load(tmp_path / "w.npy", mmap_mode="r"))) == 322


def test_the_input_and_the_code_do_not_share_memory():
    weights, symbols = np.array(SURVEY), np.arange(11)
    code = af.optimal_code(weights, symbols=symbols)
    assert weights.tolist() == SURVEY
    weights[:] = symbols[:] = 1
    assert (code.cost, code.symbols) == (322, tuple(range(11)))


@pytest.mark.parametrize(
    "weights",
    [
        [2**63 - 1] * 4,
        [2**61, 2**61 - 1, 0],
        [2**61, 2**61, 1],
        [2**63, 1, 2**63 + 1, 2],
        [10**50 + 1, 1, 10**50],
        [Fraction(1, 3), Fraction(1, 7), 2, Fraction(10**30, 11)],
        [Decimal("0.1"), Decimal("1e-10"), 3, Decimal("0.7")],
    ],
)
def test_exact_numbers_stay_exact(weights):
    code = af.optimal_code(weights)
    assert code.cost == brute_force_cost(weights)
    assert type(code.cost) is type(weights[0])
    if all(type(weight) is int and weight < 2**64 for weight in weights):
        assert af.optimal_code(np.array(weights, np.uint64)).cost == code.cost


def test_decimal_cost_ignores_the_callers_precision():
    assert af.optimal_code([Decimal("1e40"), Decimal("1e-40")]).cost == Decimal(f"{10**80 + 1}e-40")


@pytest.mark.parametrize("unit", [5e-324, 1e-300, 1.0, 7e306])
def test_float_statistics_hold_at_any_scale(unit):
    code = af.optimal_code(np.array(SURVEY) * unit)
    assert code.average_length == pytest.approx(3.22)
    assert code.entropy == pytest.approx(-sum(w / 100 * np.log2(w / 100) for w in SURVEY))


def test_floats_mix_with_integers_beyond_their_range():
    assert af.optimal_lengths([0.5, 1.0, 10**400]).tolist() == [2, 2, 1]


def test_counts_are_ordered_by_key():
    code = af.optimal_code(Counter("mississippi"))
    assert code.symbols == tuple("imps")
    assert code.cost == brute_force_cost([4, 1, 2, 4])


def test_symbols_state_another_order():
    assert list(af.optimal_code({"a": 1, "b": 1, "c": 5}, symbols="cba").items()) == [
        ("c", "0"),
        ("b", "10"),
        ("a", "11"),
    ]
    assert af.optimal_code(Counter("aab"), symbols="abc").cost == 4


@pytest.mark.parametrize(
    ("weights", "symbols", "message"),
    [
        ([], None, "empty"),
        ({}, None, "empty"),
        ([1, -2, 3], None, "position 1 is -2"),
        ([1, -(10**30)], None, f"position 1 is {-(10**30)}"),
        ([1, -(10**5000)], None, "position 1 is -1000"),
        ([1, 2], np.ma.array([1, 2], mask=[0, 1]), "symbol at position 1 is masked"),
        ([1, Fraction(-1, 3)], None, "position 1 is -1/3"),
        ({"a": 1, "b": -0.5}, None, r"position 1 \(symbol 'b'\) is -0.5"),
        ([1e300, -1e-300], None, "position 1 is -1e-300"),
        ([1, 2, np.nan], None, "position 2 is nan"),
        ([np.inf] + [1] * 20, None, "position 0 is inf"),
        ([1, Decimal("NaN")], None, "position 1 is NaN"),
        ([1, Decimal("1e99999999")], None, "position 1 .* exponent"),
        ([1, Decimal("0." + "3" * 10**6)], None, "position 1 has more than the limit of 20,000"),
        (np.ma.array([1, 2], mask=[0, 1]), None, "position 1 is masked"),
        ([[1, 2], [3, 4]], None, r"shape \(2, 2\)"),
        (np.array(3), None, r"shape \(\)"),
        ([1, [2]], None, "wrong shape"),
        ([1, 2, 3], "aba", "duplicate symbol 'a' at positions 0 and 2"),
        ([1, 2, 3], np.array([5, 4, 5]), "duplicate symbol 5 at positions 0 and 2"),
        ({1.0: 1, np.nan: 2}, None, "no order"),
        ([1, 2], "abc", "3 symbols but 2 weights"),
        ({"a": 1, "b": 2}, "a", "'b' is in the weights, but not in symbols"),
        ({"a": 1}, "ab", "'b' is in symbols, but not in the weights"),
    ],
)
def test_bad_values(weights, symbols, message):
    with pytest.raises(ValueError, match=message):
        af.optimal_code(weights, symbols=symbols)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[1, 2], [3, -4]], "row 1, position 1 is -4"),
        ([[1, 2], [3]], "row 1 has 1 weights"),
        (np.ones((2, 2, 2)), "one or two dimensions"),
        (np.ones((3, 0)), "empty"),
    ],
)
def test_bad_rows(rows, message):
    with pytest.raises(ValueError, match=message):
        af.optimal_lengths(rows)


@pytest.mark.parametrize(
    "weights",
    [None, 3, "12", b"12", {1, 2}, ["1"], [1, None], [1j], np.array(["1"]), {1: 1, "a": 2}],
)
def test_wrong_types(weights):
    with pytest.raises(TypeError, match="weight|keys"):
        af.optimal_code(weights)


def test_time_spans_are_not_taken_for_integers():
    with pytest.raises(TypeError, match="position 0 must be a real number"):
        af.optimal_code([np.timedelta64(1, "us"), np.timedelta64(5, "ns")])


def test_each_row_is_read_as_it_would_be_alone():
    keyed = {"b": 1, "c": 1, "a": 9}
    rows = [keyed, [2**60, 1, 2**60 + 2], [0.5, 0.25, 0.25]]
    assert af.optimal_lengths(rows).tolist() == [[1, 2, 2], [2, 2, 1], [1, 2, 2]]


@pytest.mark.slow
def test_fractions_with_no_modest_common_denominator_are_refused():
    with pytest.raises(ValueError, match="common denominator"):
        af.optimal_lengths([Fraction(1, i) for i in range(1, 200_000)])
