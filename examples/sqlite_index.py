"""A compressed index on three columns in SQLite, beside SQLite's own, and a range query on each.

python examples/sqlite_index.py
"""

import random
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta

import alphafast as af


def made_up_visits(count):
    rng, start = random.Random(0), datetime(2026, 1, 1)
    sites = ["docs.example.org", "shop.example.com", "www.example.net", None]
    pages = [f"/{part}/page-{n}.html" for part in ("guide", "news", "products") for n in range(40)]
    for _ in range(count):
        yield rng.choice(sites), rng.choice(pages), start + timedelta(seconds=rng.randrange(10**7))


def add_compressed_index(database):
    """On (site, page, time DESC)."""
    ids, rows = [], []
    for row_id, site, page, time in database.execute("SELECT rowid, * FROM visits"):
        ids.append(row_id)
        rows.append((site, page, datetime.fromisoformat(time)))
    codec = af.RowCodec.train(rows[::10], descending=[2])
    # The keys mean nothing without their codec, so it is stored with them.
    database.execute("CREATE TABLE codec AS SELECT ? AS stored", [codec.to_bytes()])
    # Two visits may be alike, so the row's id is part of the primary key.
    database.execute("CREATE TABLE by_key (key BLOB, id INT, PRIMARY KEY (key, id)) WITHOUT ROWID")
    database.executemany("INSERT INTO by_key VALUES (?, ?)", zip(codec.encode_many(rows), ids))


def load_codec(database):
    return af.RowCodec.from_bytes(database.execute("SELECT stored FROM codec").fetchone()[0])


def visits_by_key(database, codec, site, page, first, last):
    """The ids and times of a page's visits from `first` to `last`, newest first."""
    # Time descends, so the range starts at the last. SQLite compares BLOBs as plain bytes.
    low, high = codec.encode((site, page, last)), codec.encode((site, page, first))
    query = "SELECT id, key FROM by_key WHERE key BETWEEN ? AND ? ORDER BY key, id"
    return [(row_id, codec.decode(key)[2]) for row_id, key in database.execute(query, (low, high))]


def visits_by_sql(database, site, page, first, last):
    query = """SELECT rowid, time FROM visits WHERE site IS ? AND page = ? AND time BETWEEN ? AND ?
               ORDER BY time DESC, rowid"""
    found = database.execute(query, (site, page, str(first), str(last)))
    return [(row_id, datetime.fromisoformat(time)) for row_id, time in found]


def size_of(database):
    database.execute("VACUUM")
    return database.execute(
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    ).fetchone()[0]


def main(count=200_000):
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        database.execute("CREATE TABLE visits (site TEXT, page TEXT, time TEXT)")
        rows = ((site, page, str(time)) for site, page, time in made_up_visits(count))
        database.executemany("INSERT INTO visits VALUES (?, ?, ?)", rows)
        bare = size_of(database)
        database.execute("CREATE INDEX by_columns ON visits (site, page, time DESC)")
        indexed = size_of(database)
        add_compressed_index(database)
        print(f"SQLite's index: {indexed - bare:,} bytes")
        print(f"compressed index, with its codec: {size_of(database) - indexed:,} bytes")

        wanted = (
            "docs.example.org",
            "/guide/page-7.html",
            datetime(2026, 2, 1),
            datetime(2026, 3, 1),
        )
        found = visits_by_key(database, load_codec(database), *wanted)
        print(f"{len(found)} visits in the range, the newest at {found[0][1]}")
        print("the same as SQLite's:", found == visits_by_sql(database, *wanted))


if __name__ == "__main__":
    main()
