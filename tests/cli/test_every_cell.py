"""A cell is used, or it is left out with a note, or the file is refused with the remedy."""

import random

import pytest
from tables import sample


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr("alphafast._cli.reading.records._BLOCK", 200)


@pytest.mark.slow
@pytest.mark.parametrize("hundred", range(8))
def test_ordinary_tables_need_no_option_and_lose_nothing_unseen(build, hundred):
    for seed in range(100 * hundred, 100 * hundred + 100):
        content, weights, spare = sample(seed)
        assert build(content) == weights, (seed, content[:300])
        for choices in spare:
            assert any(words in build.messages for words in choices), (seed, build.messages)


@pytest.mark.slow
@pytest.mark.parametrize("delimiter", [",", "\t", ";", " ", "|"])
@pytest.mark.parametrize("stray", ["{0}oops", "{0}77", "{0}{0}77", " oops", "\noops", "\n# oops"])
def test_a_stray_cell_far_past_the_sample_is_not_lost(build, delimiter, stray):
    lines = [f"w{i}x{delimiter}{i + 1}" for i in range(900)]
    lines[random.Random(stray).randrange(300, 800)] += stray.format(delimiter)
    result = build("\n".join([f"word{delimiter}count", *lines]))
    if isinstance(result, str):
        assert result.startswith("line ")
    elif "part of the symbol" in build.messages:
        assert (delimiter, sum(" " in symbol for symbol, _ in result)) == (" ", 1)
    else:
        assert result == sorted((f"w{i}x", i + 1) for i in range(900))
        assert "left out" in build.messages


def test_quoted_line_breaks_may_straddle_blocks(build):
    weights = {f"line\n{i}" if i % 7 == 0 else f"w{i}": i for i in range(1, 400)}
    content = "".join(f'"{symbol}",{weight}\n' for symbol, weight in weights.items())
    assert build(content) == sorted(weights.items())
    assert build(content + "x,y\n").startswith(f"line {content.count(chr(10)) + 1}: ")
