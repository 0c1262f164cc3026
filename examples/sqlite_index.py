"""Keeps compressed keys in a SQLite index, and queries them without decoding the rest.

python examples/sqlite_index.py /usr/share/dict/words
"""

import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import alphafast as af


class CompressedIndex:
    """The codec is stored beside the keys, which mean nothing without it."""

    def __init__(self, database):
        self.database = database
        self.codec = af.KeyCodec.from_bytes(database.execute("SELECT * FROM codec").fetchone()[0])

    @classmethod
    def create(cls, database, keys):
        # A small codec, since it counts towards the size of the file.
        codec = af.KeyCodec.train(keys[::10], max_memory=500_000)
        database.execute("CREATE TABLE codec (stored BLOB)")
        database.execute("INSERT INTO codec VALUES (?)", [codec.to_bytes()])
        fill(database, codec.encode_many(keys))
        return cls(database)

    def between(self, low, high):
        return self.codec.decode_many(scan(self.database, *self.codec.encode_many([low, high])))

    def starting_with(self, prefix):
        return self.codec.decode_many(scan(self.database, *self.codec.prefix_range(prefix)))


def fill(database, keys):
    with database:
        database.execute("CREATE TABLE items (key BLOB PRIMARY KEY) WITHOUT ROWID")
        database.executemany("INSERT INTO items VALUES (?)", zip(keys))


def scan(database, low, high):
    """The stored keys with low <= key < high. SQLite compares BLOBs as plain bytes."""
    test, ends = ("key >= ?", [low]) if high is None else ("key >= ? AND key < ?", [low, high])
    return [
        key for (key,) in database.execute(f"SELECT key FROM items WHERE {test} ORDER BY key", ends)
    ]


def main(key_file):
    keys = sorted(set(Path(key_file).read_bytes().splitlines()))
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "plain.db"), Path(folder, "compressed.db")
        with (
            closing(sqlite3.connect(paths[0])) as plain,
            closing(sqlite3.connect(paths[1])) as small,
        ):
            fill(plain, keys)
            index = CompressedIndex.create(small, keys)
            prefix = keys[len(keys) // 2][:4]
            print(f"{len(index.starting_with(prefix))} keys start with {prefix}")
        for path in paths:
            print(f"{path.name}: {path.stat().st_size:,} bytes")


if __name__ == "__main__":
    main(sys.argv[1])
