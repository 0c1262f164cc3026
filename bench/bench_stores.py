"""Real stores with compressed keys, against each with its best plain ones."""

import random
import sqlite3
import struct
from collections.abc import Callable
from functools import partial
from itertools import islice, product
from typing import NamedTuple

import lmdb
import pytest
import rocksdict
from data_sets import read_dbtext, read_ip_rows, read_unicode_rows

import alphafast as af

LOOKUPS, SCANS, SCAN_ROWS = 5000, 200, 100
METHODS = ["intervals", "auto"]


class Keys(NamedTuple):
    encode: Callable
    decode_many: Callable
    overhead: int = 0


def ip_ranges(find):
    layout = struct.Struct(">2sI")
    return read_ip_rows(find), Keys(
        lambda row: layout.pack(row[0].encode(), row[1]),
        lambda keys: [(code.decode(), start) for code, start in map(layout.unpack, keys)],
    )


def unicode_data(find):
    return read_unicode_rows(find), Keys(
        lambda row: f"{row[0]}{row[1]}\0".encode() + row[2].to_bytes(3, "big"),
        lambda keys: [
            (k[:2].decode(), k[2:-4].decode(), int.from_bytes(k[-3:], "big")) for k in keys
        ],
    )


def wiki(find):
    # LMDB takes from 1 to 511 bytes.
    titles = [line for line in read_dbtext(find, "wiki").splitlines() if 0 < len(line) < 170]
    return titles, Keys(bytes, list)


class SQLite:
    """With no `keys`, the row's own columns are the primary key."""

    def __init__(self, folder, rows, keys):
        self.file, self.keys = folder / "store", keys
        self.database = sqlite3.connect(self.file, isolation_level=None)
        stored = [(keys.encode(row),) for row in rows] if keys else rows
        names = ", ".join(f"c{i}" for i in range(len(stored[0])))
        marks = ", ".join("?" * len(stored[0]))
        self.database.executescript(
            f"""PRAGMA cache_size = -100000; PRAGMA locking_mode = EXCLUSIVE;
            CREATE TABLE t ({names}, id, PRIMARY KEY ({names})) WITHOUT ROWID; BEGIN"""
        )
        numbered = ((*key, i) for i, key in enumerate(stored))
        self.database.executemany(f"INSERT INTO t VALUES ({marks}, ?)", numbered)
        self.database.executescript("VACUUM; BEGIN")
        self.point = f"SELECT id FROM t WHERE ({names}) = ({marks})"
        self.range = f"SELECT {names} FROM t WHERE ({names}) >= ({marks}) LIMIT {SCAN_ROWS}"

    def size(self):
        return self.file.stat().st_size

    def get(self, row):
        key = (self.keys.encode(row),) if self.keys else row
        return self.database.execute(self.point, key).fetchone()[0]

    def scan(self, row):
        if not self.keys:
            return self.database.execute(self.range, row).fetchall()
        found = self.database.execute(self.range, (self.keys.encode(row),))
        return self.keys.decode_many([key for (key,) in found])

    def close(self):
        self.database.close()


def entries(rows, keys):
    return ((keys.encode(row), i.to_bytes(4, "big")) for i, row in enumerate(rows))


class LMDB:
    def __init__(self, folder, rows, keys):
        self.store, self.keys = lmdb.open(str(folder), map_size=1 << 30), keys
        with self.store.begin(write=True) as writer:
            writer.cursor().putmulti(entries(rows, keys), append=True)
        self.reader = self.store.begin()
        self.cursor, self.close = self.reader.cursor(), self.store.close

    def size(self):
        return (self.store.info()["last_pgno"] + 1) * self.store.stat()["psize"]

    def get(self, row):
        return self.reader.get(self.keys.encode(row))

    def scan(self, row):
        self.cursor.set_range(self.keys.encode(row))
        return self.keys.decode_many(list(islice(self.cursor.iternext(values=False), SCAN_ROWS)))


class RocksDB:
    def __init__(self, compression, folder, rows, keys):
        options = rocksdict.Options(raw_mode=True)
        options.set_compression_type(getattr(rocksdict.DBCompressionType, compression)())
        self.store, self.folder, self.keys = rocksdict.Rdict(str(folder), options), folder, keys
        for key, value in entries(rows, keys):
            self.store[key] = value
        self.store.flush()
        self.store.compact_range(None, None)
        self.close = self.store.close

    def size(self):
        return sum(file.stat().st_size for file in self.folder.glob("*.sst"))

    def get(self, row):
        return self.store[self.keys.encode(row)]

    def scan(self, row):
        found = self.store.keys(from_key=self.keys.encode(row))
        return self.keys.decode_many(list(islice(found, SCAN_ROWS)))


STORES = {
    "SQLite": SQLite,
    "LMDB": LMDB,
    "RocksDB, no compression": partial(RocksDB, "none"),
    "RocksDB, Snappy": partial(RocksDB, "snappy"),
    "RocksDB, zstd": partial(RocksDB, "zstd"),
}


@pytest.fixture(scope="module", params=list(product([ip_ranges, unicode_data, wiki], METHODS)))
def data_set(request, data_file):
    read, method = request.param
    rows, plain = read(data_file)
    rows = sorted(set(rows))
    kind = af.RowCodec if isinstance(rows[0], tuple) else af.KeyCodec
    codec = kind.train(rows[5::10], method=method)
    ours = Keys(codec.encode, codec.decode_many, len(codec.to_bytes()))
    return f"{read.__name__.replace('_', '-')}, {method}", rows, plain, ours


@pytest.mark.parametrize("store", STORES)
def test_store(store, data_set, tmp_path_factory, race, report):
    name, rows, plain, ours = data_set
    sizes = [sum(len(keys.encode(row)) for row in rows) for keys in (plain, ours)]
    report("Stores: times smaller", "the keys alone", {name: sizes[0] / sizes[1]})
    native = None if store == "SQLite" and isinstance(rows[0], tuple) else plain
    both = [STORES[store](tmp_path_factory.mktemp("store"), rows, keys) for keys in (native, ours)]
    wanted, at = random.Random(0).choices(rows, k=LOOKUPS), len(rows) // 2
    assert [both[0].get(row) for row in wanted] == [both[1].get(row) for row in wanted]
    assert both[0].scan(rows[at]) == both[1].scan(rows[at]) == rows[at : at + SCAN_ROWS]

    def repeat(call, some):
        return lambda: list(map(call, some))

    gets = [repeat(each.get, wanted) for each in both]
    times = race(*gets, *(repeat(each.scan, wanted[:SCANS]) for each in both))
    before, after = both[0].size(), both[1].size() + ours.overhead
    report("Stores: MB", store, {f"{name}, plain": before / 1e6, f"{name}, ours": after / 1e6})
    report("Stores: times smaller", store, {name: before / after})
    report("Stores: a lookup, times as long", store, {name: times[1] / times[0]})
    report("Stores: a scan, times as long", store, {name: times[3] / times[2]})
    for each in both:
        each.close()
