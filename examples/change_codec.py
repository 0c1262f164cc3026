"""Moves a live SQLite index to a new codec, in steps that may be killed at any point.

python examples/change_codec.py FILE

Each codec has a tag, so both generations share one table. Every row is under exactly one of them:
writers use the newest, readers ask all, and each step moves some rows in one transaction.
"""

import heapq
import sqlite3
import sys
from contextlib import closing, contextmanager
from functools import lru_cache

import alphafast as af

TYPES = {"customer": str, "number": int}
SAMPLE_ROWS, STEP_ROWS = 20_000, 500

parse_codec = lru_cache(4)(af.RowCodec.from_bytes)


@contextmanager
def transaction(database, mode="IMMEDIATE"):
    """Gives the codecs, newest first. They are read afresh, as another process may change them."""
    with database:
        database.execute(f"BEGIN {mode}")
        found = database.execute("SELECT stored FROM codecs ORDER BY generation DESC")
        yield [parse_codec(stored) for (stored,) in found]


def add_codec(database, codec):
    database.execute("INSERT INTO codecs (stored) VALUES (?)", [codec.to_bytes()])


def open_index(path):
    database = sqlite3.connect(path, isolation_level=None)
    database.executescript("""
        CREATE TABLE IF NOT EXISTS codecs (generation INTEGER PRIMARY KEY, stored BLOB);
        CREATE TABLE IF NOT EXISTS entries (key BLOB PRIMARY KEY, value) WITHOUT ROWID;""")
    with transaction(database) as codecs:
        if not codecs:
            add_codec(database, af.RowCodec.plain(TYPES, tag=0))
    return database


def put(database, entries):
    """Each entry is a row and its value. None as the value deletes the row."""
    with transaction(database) as codecs:
        for row, value in entries:
            keys = [codec.encode(row) for codec in codecs]
            database.executemany("DELETE FROM entries WHERE key = ?", zip(keys))
            if value is not None:
                database.execute("INSERT INTO entries VALUES (?, ?)", (keys[0], value))


def read(database, codec, bounds, rest="ORDER BY key"):
    query = f"SELECT key, value FROM entries WHERE key >= ? AND key < ? {rest}"
    found = database.execute(query, bounds).fetchall()
    return list(zip(codec.decode_many([key for key, _ in found]), (value for _, value in found)))


def scan(database, leading=(), **conditions):
    """The rows in a range, in order, with their values."""
    with transaction(database, "DEFERRED") as codecs:
        parts = [read(database, codec, codec.range(leading, **conditions)) for codec in codecs]
    # Keys of two codecs do not sort together, so one codec orders the rows of both.
    return list(heapq.merge(*parts, key=lambda entry: codecs[0].encode(entry[0])))


def start_change(database):
    """Does nothing if a change is under way."""
    with transaction(database, "DEFERRED") as codecs:
        old = codecs[0]
        sample = read(database, old, old.range(), f"ORDER BY random() LIMIT {SAMPLE_ROWS}")
    if len(codecs) == 1 and sample:
        # Training is slow, so no lock is held for it.
        new = af.RowCodec.train(
            [row for row, _ in sample],
            types=dict(zip(old.names, old.types)),
            descending=old.descending,
            nulls_last=old.nulls_last,
            tag=(old.tag + 1) % 256,
        )
        with transaction(database) as latest:
            if latest == codecs:
                add_codec(database, new)


def move_some(database):
    """False once the old codec has no keys left, and is gone."""
    with transaction(database) as codecs:
        if len(codecs) == 1:
            return False
        new, old = codecs
        entries = read(database, old, old.range(), f"ORDER BY key LIMIT {STEP_ROWS}")
        rows, values = [row for row, _ in entries], [value for _, value in entries]
        database.executemany("DELETE FROM entries WHERE key = ?", zip(old.encode_many(rows)))
        database.executemany(
            "INSERT INTO entries VALUES (?, ?)", zip(new.encode_many(rows), values)
        )
        if not entries:
            oldest = "SELECT min(generation) FROM codecs"
            database.execute(f"DELETE FROM codecs WHERE generation = ({oldest})")
        return bool(entries)


def main(path):
    with closing(open_index(path)) as database:
        if not database.execute("SELECT 1 FROM entries LIMIT 1").fetchone():
            put(database, (((f"customer-{n % 97}", n), n) for n in range(5000)))
        start_change(database)
        while move_some(database):
            pass
        with transaction(database, "DEFERRED") as codecs:
            print(*codecs)
        print(scan(database, ["customer-7"], lt=200))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
