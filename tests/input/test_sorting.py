"""Many keys of one type are sorted by a kernel, which must agree with `sorted`."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

PIECES = ["", "a", "\x7f", "é", "\ud7ff", "\ud800", "\uffff", "🙂", "12345678", "a shared prefix"]
texts = st.lists(st.sampled_from(PIECES), max_size=5).map("".join)
PADDING = [f"a shared prefix{number}" for number in range(70)]


def check(keys):
    weights = {key: 1 + position % 7 for position, key in enumerate(keys)}
    code = af.optimal_code(weights)
    assert code.symbols == tuple(sorted(weights))
    assert list(map(type, code)) == list(map(type, sorted(weights)))
    assert code.cost == af.optimal_code([weights[key] for key in sorted(weights)]).cost


@pytest.mark.slow
@pytest.mark.parametrize("extra", [[], ["a\0", "a\0b"]])
@given(st.lists(texts, max_size=60))
def test_text_and_bytes(extra, keys):
    check([*keys, *PADDING, *extra])
    check([key.encode("utf-8", "surrogatepass") for key in (*keys, *PADDING, *extra)])


@pytest.mark.parametrize("extra", [[], [-(2**63)], [2**63], [0.5], [True]])
def test_numbers(extra):
    check([*extra, *(number * 7919 % 101 - 50 for number in range(101))])
    check([*extra, *(number * 7919 % 101 / 3 for number in range(101))])


def test_a_subclass_keeps_its_own_order():
    class Backwards(str):
        def __lt__(self, other):
            return str.__gt__(self, other)

    check(list(map(Backwards, PADDING)))


def test_nan_has_no_order():
    with pytest.raises(ValueError, match="no order"):
        af.optimal_code(dict.fromkeys([*map(float, range(99)), float("nan")], 1))
