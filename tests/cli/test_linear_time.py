"""The reader's steps are in proportion to the file, whatever repeats in it."""

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from steps import CountedPattern, Meter, TooManySteps, steps_to_read

from alphafast._cli.reading.json_table import _Number, _Object, _table

PIECES = [
    *"a10 \t\n,;:=|.-#%'\"\\(){}[]│─",
    *["  ", ", ", ": ", "\\|", "---", ",000", "np.", "Counter({", "dtype: ", "      1 "],
    *["'a': 1, ", '"a": 1, ', "a=1 ", "('a', 1), ", "a,1\n", "a  1  2\n", "| a | 1 |\n"],
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=3).map("".join)
OPTIONS = [{}, {}, {"skip": 1}, {"skip_last": 1}, {"delimiter": "space"}, {"quotes": "plain"}]
MOST_STEPS_A_CHARACTER = 1000


@settings(max_examples=40)
@given(TEXTS, TEXTS.filter(bool), TEXTS, st.sampled_from(OPTIONS))
@example("Letters seen\nCounter({", "'a': 900, ", "'z': 1})\n", {"skip": 1})
@example("{", "'a': 900, ", "'z': 1};\n", {})
@example("", "1", "x,1\nb,2\n", {})
@example("a", " ", "x,1\nb,2\n", {})
def test_four_times_the_text_takes_at_most_five_times_the_steps(start, piece, end, options):
    count = max(60 // len(piece), 15)
    short, long = (start + piece * n + end for n in (count, 4 * count))
    steps = steps_to_read(short, MOST_STEPS_A_CHARACTER * len(short), **options)
    steps_to_read(long, 5 * steps, **options)


def test_an_object_for_each_row_compares_each_key_a_few_times():
    """A search in a list runs no line of Python, so the steps would not show it."""
    comparisons = []

    class Key(str):
        __hash__ = str.__hash__

        def __eq__(self, other):
            comparisons.append(other)
            return str.__eq__(self, other)

    rows = _Object((Key(f"s{i}"), _Object([("count", _Number(i))])) for i in range(300))
    assert len(_table(rows, [])[1]) == 300
    assert len(comparisons) < 5 * 300


@pytest.mark.parametrize(
    ("pattern", "method", "piece"),
    [
        (r"(?:(?:'[^']*'|[^:,]+): \d, )+", "fullmatch", "'a': 1, "),
        (r"\d+\.?\d*", "fullmatch", "1"),
        (r" +$", "search", " "),
    ],
)
def test_the_count_sees_a_pattern_that_backtracks(pattern, method, piece):
    Meter.start(20 * 200 * len(piece))
    run = getattr(CountedPattern(pattern), method)
    assert run(piece * 200)
    with pytest.raises(TooManySteps):
        run(piece * 200 + "x")
