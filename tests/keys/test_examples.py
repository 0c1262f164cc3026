import re
import runpy
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from backends import run_python

EXAMPLES = Path(__file__).parents[2] / "examples"
EXAMPLE = runpy.run_path(EXAMPLES / "sqlite_index.py")
CHANGE = runpy.run_path(EXAMPLES / "change_codec.py")


def test_the_compressed_index_answers_as_sqlite_does():
    visits = list(EXAMPLE["made_up_visits"](5000)) * 2
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE visits (site, page, time)")
        database.executemany("INSERT INTO visits VALUES (?, ?, ?)", visits)
        EXAMPLE["add_compressed_index"](database)
        codec = EXAMPLE["load_codec"](database)
        for site, page, time in visits[:20]:
            for times in (time, 2**63 - 1), (0, time), (time, time):
                expected = EXAMPLE["visits_by_sql"](database, site, page, *times)
                assert (
                    EXAMPLE["visits_by_key"](database, codec, site, page, *times) == expected != []
                )


@pytest.mark.slow
def test_the_compressed_index_is_far_smaller(capsys):
    EXAMPLE["main"](20_000)
    sizes = re.findall(r"([\d,]+) bytes", capsys.readouterr().out)
    own, compressed = (int(size.replace(",", "")) for size in sizes)
    assert 0 < 2.5 * compressed < own


# It dies with no clean-up, just before its nth statement of a kind.
KILLED = """
import itertools, os, runpy
example, count = runpy.run_path({example!r}), itertools.count(1)
database = example["open_index"]({path!r})
database.execute("PRAGMA cache_size = 1")
is_last = lambda sql: sql.startswith({kind!r}) and next(count) == {n}
database.set_trace_callback(lambda sql: is_last(sql) and os._exit(9))
example["start_change"](database)
while example["move_some"](database):
    pass
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "n", "tags"),
    [
        ("INSERT INTO codecs", 1, {0}),
        ("DELETE FROM entries", 1200, {0, 1}),
        ("INSERT INTO entries", 700, {0, 1}),
        ("DELETE FROM codecs", 1, {1}),
    ],
)
def test_a_change_of_codec_is_killed_and_resumed_with_no_row_lost(kind, n, tags, tmp_path, capsys):
    path, expected = str(tmp_path / "index"), {(f"customer-{i % 9}", i): i for i in range(2000)}

    def check(database, tags):
        assert {key[0] for (key,) in database.execute("SELECT key FROM entries")} == tags
        assert CHANGE["scan"](database) == sorted(expected.items())
        some = [each for each in sorted(expected.items()) if each[0] > ("customer-1", 99)]
        assert CHANGE["scan"](database, ["customer-1"], gt=99) == [
            each for each in some if each[0][0] == "customer-1"
        ]

    with closing(CHANGE["open_index"](path)) as database:
        CHANGE["put"](database, expected.items())
    example = str(EXAMPLES / "change_codec.py")
    assert run_python(KILLED.format(example=example, path=path, kind=kind, n=n)).returncode == 9
    with closing(CHANGE["open_index"](path)) as database:
        check(database, tags)
        # Writes go on meanwhile, to rows that have moved and rows that have not.
        changes = {("customer-0", 0): -1, ("customer-8", 8): -2, ("new", 10**9): 3}
        removed = [("customer-0", 9), ("customer-8", 17)]
        CHANGE["put"](database, [*changes.items(), *((row, None) for row in removed)])
        expected = {row: value for row, value in (expected | changes).items() if row not in removed}
        check(database, tags)
        CHANGE["main"](path)
        check(database, {1})
    assert capsys.readouterr().out.startswith("<RowCodec: customer str, number int64; tag 1>\n")
