"""A compressed index on three columns in SQLite, beside SQLite's own, and a range query on each.

python examples/sqlite_index.py
"""

import random
import sqlite3
from contextlib import closing

import alphafast as af

# Times are whole seconds since 1970, which is the form that SQLite holds most tightly.
NEW_YEAR, DAY = 1_767_225_600, 86_400


def made_up_visits(count):
    rng = random.Random(0)
    sites = ["docs.example.org", "shop.example.com", "www.example.net", None]
    pages = [f"/{part}/page-{n}.html" for part in ("guide", "news", "products") for n in range(40)]
    for _ in range(count):
        yield rng.choice(sites), rng.choice(pages), NEW_YEAR + rng.randrange(10**7)


def add_compressed_index(database):
    """On (site, page, time DESC)."""
    found = database.execute("SELECT rowid, site, page, time FROM visits").fetchall()
    ids, rows = [row[0] for row in found], [row[1:] for row in found]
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
    # SQLite compares BLOBs as plain bytes.
    query = "SELECT id, key FROM by_key WHERE key >= ? AND key < ? ORDER BY key, id"
    found = database.execute(query, codec.range((site, page), ge=first, le=last)).fetchall()
    rows = codec.decode_many([key for _, key in found])
    return [(row_id, time) for (row_id, _), (_, _, time) in zip(found, rows)]


def visits_by_sql(database, site, page, first, last):
    query = """SELECT rowid, time FROM visits WHERE site IS ? AND page = ? AND time BETWEEN ? AND ?
               ORDER BY time DESC, rowid"""
    return database.execute(query, (site, page, first, last)).fetchall()


def size_of(database):
    database.execute("VACUUM")
    return database.execute(
        "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    ).fetchone()[0]


def main(count=200_000):
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        database.execute("CREATE TABLE visits (site TEXT, page TEXT, time INTEGER)")
        database.executemany("INSERT INTO visits VALUES (?, ?, ?)", made_up_visits(count))
        bare = size_of(database)
        database.execute("CREATE INDEX by_columns ON visits (site, page, time DESC)")
        indexed = size_of(database)
        add_compressed_index(database)
        print(f"SQLite's index: {indexed - bare:,} bytes")
        print(f"compressed index, with its codec: {size_of(database) - indexed:,} bytes")

        february = NEW_YEAR + 31 * DAY, NEW_YEAR + 59 * DAY - 1
        wanted = "docs.example.org", "/guide/page-7.html", *february
        found = visits_by_key(database, load_codec(database), *wanted)
        print(f"{len(found)} visits in February")
        print("the same as SQLite's:", found == visits_by_sql(database, *wanted))


if __name__ == "__main__":
    main()
