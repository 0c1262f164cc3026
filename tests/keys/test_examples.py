import runpy
import sqlite3
from contextlib import closing
from pathlib import Path

from samples import sample_keys

ROOT = Path(__file__).parents[2]


def test_sqlite_index(tmp_path, capsys):
    example, keys = runpy.run_path(ROOT / "examples" / "sqlite_index.py"), sample_keys(20_000)
    paths = tmp_path / "plain.db", tmp_path / "compressed.db"
    with closing(sqlite3.connect(paths[0])) as plain, closing(sqlite3.connect(paths[1])) as small:
        example["fill"](plain, keys)
        example["CompressedIndex"].create(small, keys)
        index = example["CompressedIndex"](small)
        for low, high in [(b"", b"\xff"), (b"caf", b"item/2"), (keys[7], keys[99]), (b"q", b"r")]:
            assert index.between(low, high) == example["scan"](plain, low, high)
        for prefix in (b"", b"user/", b"caf\xc3", keys[500], b"\xff"):
            assert index.starting_with(prefix) == [key for key in keys if key.startswith(prefix)]
    assert paths[1].stat().st_size < 0.7 * paths[0].stat().st_size

    (tmp_path / "keys.txt").write_bytes(b"\n".join(keys))
    example["main"](tmp_path / "keys.txt")
    assert f"compressed.db: {paths[1].stat().st_size:,} bytes" in capsys.readouterr().out
