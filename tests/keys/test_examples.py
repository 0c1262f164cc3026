import re
import runpy
import sqlite3
from contextlib import closing
from datetime import datetime
from pathlib import Path

EXAMPLE = runpy.run_path(Path(__file__).parents[2] / "examples" / "sqlite_index.py")


def test_the_compressed_index_answers_as_sqlite_does():
    visits = list(EXAMPLE["made_up_visits"](5000)) * 2
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE visits (site, page, time)")
        rows = ((site, page, str(time)) for site, page, time in visits)
        database.executemany("INSERT INTO visits VALUES (?, ?, ?)", rows)
        EXAMPLE["add_compressed_index"](database)
        codec = EXAMPLE["load_codec"](database)
        for site, page, time in visits[:20]:
            for times in (time, datetime.max), (datetime.min, time), (time, time):
                expected = EXAMPLE["visits_by_sql"](database, site, page, *times)
                assert (
                    EXAMPLE["visits_by_key"](database, codec, site, page, *times) == expected != []
                )


def test_the_compressed_index_is_far_smaller(capsys):
    EXAMPLE["main"](20_000)
    sizes = re.findall(r"([\d,]+) bytes", capsys.readouterr().out)
    own, compressed = (int(size.replace(",", "")) for size in sizes)
    assert 0 < 3 * compressed < own
