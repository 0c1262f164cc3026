import pickle
from bisect import bisect_left, bisect_right
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from ipaddress import ip_address

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

SIDES = ["left", "right"]
TYPES = ["i1", "u1", ">i4", "i8", "u8", "f2", "f4", "f8", "g"]


def extremes(kind):
    if np.dtype(kind).kind == "f":
        big = [2.0**53, 2.0**63, -(2.0**63)] if np.dtype(kind).itemsize > 2 else []
        return np.array([-np.inf, -1.5, -0.0, 0.0, 0.1, 5, 127, np.inf, np.nan, *big], kind)
    low, high = np.iinfo(kind).min, np.iinfo(kind).max
    near = [v for v in (2**53, 2**53 + 1, 2**63 - 1, 2**63) if v < high]
    return np.array([low, low + 1, 0, 5, 5, 127, high - 1, high, *near], kind)


@pytest.fixture(autouse=True, params=[True, False], ids=["vectors", "portable"])
def instructions(request, monkeypatch):
    monkeypatch.setattr("alphafast._search.index._VECTORS", request.param)


def by_bisection(boundaries, values, side):
    find = bisect_left if side == "left" else bisect_right
    return [find(boundaries, value) if value == value else len(boundaries) for value in values]


@pytest.mark.slow
@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("copies", [1, 9])
@pytest.mark.parametrize("of_boundaries", TYPES)
def test_every_pair_of_numpy_types_is_compared_exactly(of_boundaries, copies, side):
    def exact(array):
        is_float = array.dtype.kind == "f"
        return [
            Fraction(*x.as_integer_ratio())
            if is_float and np.isfinite(x)
            else float(x)
            if is_float
            else int(x)
            for x in array
        ]

    boundaries = np.sort(extremes(of_boundaries)).repeat(copies)
    boundaries = boundaries[boundaries == boundaries]
    tree = af.SearchTree(boundaries, np.arange(len(boundaries) + 1) ** 3 % 11, side=side)
    for values in map(extremes, TYPES):
        assert tree.search(values).tolist() == by_bisection(exact(boundaries), exact(values), side)


def integers(bits):
    near = st.builds(
        lambda k, sign, d: sign * 2**k + d,
        st.sampled_from([0, 31, 32, 62, 63, 64, 100, 126]),
        st.sampled_from([-1, 1]),
        st.integers(-9, 9),
    )
    return (near | st.integers(-(2**bits), 2**bits)).filter(lambda i: abs(i) <= 2**bits + 9)


@pytest.mark.slow
@pytest.mark.parametrize("side", SIDES)
@given(
    st.sampled_from([5, 31, 32, 63, 64, 126]).flatmap(
        lambda bits: st.lists(integers(bits), max_size=60)
    ),
    st.lists(integers(130), max_size=9),
    st.booleans(),
)
def test_integers_are_compared_exactly(side, boundaries, others, unsigned):
    boundaries = sorted(map(abs, boundaries) if unsigned else boundaries)
    values = [boundary + step for boundary in boundaries for step in (-1, 0, 1)]
    tree = af.SearchTree(boundaries, side=side)
    for some in (values, others, [value for value in values if abs(value) < 2**63]):
        expected = by_bisection(boundaries, some, side)
        assert tree.search(some).tolist() == expected
        assert [tree.search(value) for value in some[:6]] == expected[:6]


def test_integers_on_both_sides_of_int64_do_not_become_floats():
    assert af.SearchTree([2**62, 2**62 + 8, 2**63]).search(2**62 + 9) == 2
    assert af.SearchTree([2**62 + 2]).search([2**62 + 1, 2**63]).tolist() == [0, 1]
    assert af.SearchTree([0, 2**128 - 1]).search([2**128 - 2, 2**128]).tolist() == [1, 2]


@pytest.mark.parametrize("boundaries", [[1, 2, 3], [1.0, 2.0, 3.0], [1, 2, 2**100]])
def test_a_nan_among_objects_spoils_nothing(boundaries):
    values = np.array([1.5, np.nan, 0, Fraction(5, 2), np.nan, 1], object)
    assert af.SearchTree(boundaries).search(values).tolist() == [1, 3, 0, 2, 3, 1]


@pytest.mark.parametrize("side", SIDES)
@pytest.mark.parametrize("kind", "Mm")
@pytest.mark.parametrize(
    ("of_boundaries", "of_values"), [("D", "D"), ("D", "s"), ("ns", "h"), ("W", "m")]
)
def test_times(of_boundaries, of_values, kind, side):
    boundaries = (
        (np.arange(-30, 30) * 86_400).astype(f"{kind}8[s]").astype(f"{kind}8[{of_boundaries}]")
    )
    values = (np.arange(-800, 800) * 3600).astype(f"{kind}8[s]").astype(f"{kind}8[{of_values}]")
    values[::7] = "NaT"
    found = af.SearchTree(boundaries, side=side).search(values)
    assert found.tolist() == np.searchsorted(boundaries, values, side).tolist()


def test_pythons_dates():
    tree = af.SearchTree([date(2024, 1, 1), date(2025, 1, 1)])
    assert tree.search([datetime(2023, 12, 31, 23), datetime(2025, 1, 1)]).tolist() == [0, 2]
    assert tree.search("2024-06") == 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", [np.int32, np.int64, np.float64])
@pytest.mark.parametrize("spread", [0.1, 3])
def test_crowded_buckets_under_skewed_traffic(kind, spread, monkeypatch):
    monkeypatch.setattr("alphafast._search.index._VALUES_PER_WORKER", 100)
    rng, scale = np.random.default_rng(0), 1 if kind is np.int32 else 10**9
    boundaries = np.sort(rng.lognormal(5, spread, 70_000) * scale).astype(kind)
    values = rng.choice(boundaries, 20_000) + rng.integers(-1, 2, 20_000)
    for side in SIDES:
        tree = af.SearchTree(boundaries, rng.lognormal(0, 9, 70_001), side=side)
        assert (tree.search(values, workers=3) == np.searchsorted(boundaries, values, side)).all()


def test_from_sample():
    values = np.arange(11).repeat(SURVEY)
    assert af.SearchTree.from_sample(range(1, 11), values).expected_comparisons == 3.22
    tree = af.SearchTree.from_sample(range(10), values, side="left", max_depth=4)
    assert (tree.expected_comparisons, tree.search(3)) == (3.26, 3)
    assert af.SearchTree.from_sample([1, 2, 3], []).expected_comparisons == 2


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
        ([1, 2**128], {}, "fit in 128 bits"),
        ([1, 2], {"side": "middle"}, "side must be"),
        (np.array([0, "NaT"], "M8[s]"), {}, "position 1 is nan or NaT"),
        ([1], {}, "need 2 weights, not 3"),
        ([[1, 2]], {}, "one dimension"),
        ([1, 2], {"max_depth": 1}, "max_depth=1 .* least possible is 2"),
    ],
)
def test_bad_arguments(boundaries, options, message):
    with pytest.raises(ValueError, match=message):
        af.SearchTree(boundaries, [1, 1, 1], **options)


def test_boundaries_that_no_float_holds_are_kept_exact():
    tree = af.SearchTree([-np.inf, Decimal("0.1"), Fraction(1, 3), 2**64 + 1, 10**400, np.inf])
    assert tree.search(iter([0.1, 1 / 3, 2.0**64, 1e308, np.inf])).tolist() == [2, 2, 3, 4, 6]
    values = [Decimal("0.1") - Decimal("1e-25"), Fraction(1, 3), 2**64 + 1, Decimal("1e999999")]
    assert tree.search(values).tolist() == [1, 3, 4, 5]


BIG, UTC = 2**53, timezone.utc
NS = np.array(["2020-01-01", "2021-01-01"], "M8[ns]")
FINE = "2020-01-01T00:00:00.000000001"
V4, V6 = ip_address("10.0.0.0"), ip_address("::1")


class Quantity(np.ndarray):
    """As unyt and astropy make them."""

    # pint's has this, whatever it holds.
    __dask_graph__ = None

    @staticmethod
    def of(numbers, units):
        array = np.array(numbers).view(Quantity)
        array.units = units
        return array


@pytest.mark.parametrize(
    ("boundaries", "values", "expected"),
    [
        (NS, np.array(["9999-12-31", "1500-01-01", "NaT"], "M8[s]"), [2, 0, 2]),
        (NS, np.array(["9999", "1500", "2020"], "M8[Y]"), [2, 0, 1]),
        (np.array(["9999-12-31"], "M8[D]"), np.append(NS, np.datetime64("NaT", "ns")), [0, 0, 1]),
        (NS, [NS[0], datetime(9999, 12, 31)], [1, 2]),
        ([NS[0], np.datetime64("2700-01-01")], [np.datetime64("2200-01-01")], [1]),
        (NS, [FINE, "9999-12-31", None], [1, 2, 2]),
        (NS, np.array([FINE, "9999-12-31", "NaT"]), [1, 2, 2]),
        (NS, [np.nan], [2]),
        (
            [datetime(2020, 1, 1, tzinfo=UTC)],
            ["2020-01-01T08:59+09:00", "2019-12-31T23-01", FINE + "Z"],
            [0, 1, 1],
        ),
        ([np.timedelta64(1, "s")], [0, 3], [0, 1]),
        ([-np.inf, BIG + 1, np.inf], [BIG, BIG + 1], [1, 2]),
        ([BIG + 1], [BIG, BIG + 1, np.nan], [0, 1, 1]),
        ([BIG + 1], [[BIG, 0.5], (BIG + 1, None)], [[0, 0], [1, 1]]),
        ([BIG + 1], [np.array([BIG, BIG + 1]), np.array([0.5, 1e30])], [[0, 1], [0, 1]]),
        ([2.0**53 + 4], BIG + 3, 0),
        ([BIG + 1], float(BIG), 0),
        ([10, 20], [5, None, Decimal("sNaN"), np.ma.masked], [0, 2, 2, 2]),
        ([10, 20], np.ma.array([[5, 5]], mask=[[False, True]]), [[0, 2]]),
        (
            [datetime(2020, 1, 1, tzinfo=UTC)],
            [datetime.fromisoformat("2020-01-01T08:59+09:00")],
            [0],
        ),
        ([10 << 24], [ip_address("10.1.1.1"), ip_address("9.1.1.1")], [1, 0]),
        ([V4], ["10.0.0.0", "9.255.255.255", None], [1, 0, 1]),
        ([V4], np.array([10 << 24, 5], np.uint32), [1, 0]),
        ([V6, V6 + 2**127], [V6 - 1, V6, V6 + 2**127 - 1, V6 + 2**127], [0, 1, 1, 2]),
        (np.array([5], "m8[s]"), [4, 5], [0, 1]),
        (np.array([1], "m8[Y]"), np.array([11, 12], "m8[M]"), [0, 1]),
        (Quantity.of([1.0], "km"), Quantity.of([0.5, 1.5], "km"), [0, 1]),
        ([1.0], Quantity.of([0.5, 1.5], "km"), [0, 1]),
    ],
)
def test_no_value_is_changed_on_the_way(boundaries, values, expected):
    tree = af.SearchTree(boundaries)
    for searcher in tree, pickle.loads(pickle.dumps(tree)):
        assert searcher.search(values).tolist() == expected


@pytest.mark.parametrize(
    ("boundaries", "values", "message"),
    [
        ([1, 2], {1, 2}, "not a set"),
        (NS, [5], "must be datetime64 .* not real numbers"),
        (NS, [date(2020, 1, 1), 5], "position 1 is of another kind"),
        (NS, [timedelta(5)], "not timedelta64 or other durations"),
        (NS, [datetime(2020, 1, 1, tzinfo=UTC)], "not times with a zone"),
        (NS, ["20200601"], "with hyphens"),
        (NS, ["2020-01-01T05:00+09:00"], "not times with a zone"),
        (NS, ["2020", "soon"], "position 1 cannot be read"),
        (NS, "9999-01-01T00:00:00.000000001", "too far from 1970"),
        ([datetime(2020, 1, 1, tzinfo=UTC)], NS, "must be times with a zone"),
        ([NS[0], np.timedelta64(20_000, "D")], NS, "boundary at position 1 is of another kind"),
        ([timedelta(seconds=10)], 30, "must be timedelta64"),
        (np.array([5], "m8[s]"), [5.5], "must be timedelta64"),
        (np.array([1], "m8[M]"), np.array([30], "m8[D]"), "must be durations in months"),
        ([V4], [V6], "must be IPv4 addresses"),
        ([V4], [0.5], "must be IPv4 addresses"),
        ([1], [V4, V6], "IPv4 addresses cannot be compared with IPv6"),
        ([V4 + 1, V4], [], "10.0.0.0 at position 1 follows 10.0.0.1"),
        ([1], [0, "1"], "position 1 is '1'"),
        ([1], [1j], "position 0 is 1j"),
        ([1], np.array([1j]), "not complex128"),
        ([1], [[1, 2], [3]], "lengths differ"),
        ([1, None], [], "position 1 is nan or NaT, null"),
        (Quantity.of([1.0], "km"), Quantity.of([500.0], "m"), "in km, .* in m"),
        ([1.0], [Quantity.of(1.0, "km"), Quantity.of(5.0, "m")], "position 1 is of another"),
    ],
)
def test_what_cannot_be_compared_is_refused(boundaries, values, message):
    with pytest.raises((TypeError, ValueError), match=message):
        af.SearchTree(boundaries).search(values)
