"""`save` goes where open(path, "w") would, atomically."""

import errno
import os
import signal
import stat
import sys
import tempfile
from pathlib import Path

import pytest
from backends import run_python

import alphafast as af

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's files")

CODE = af.optimal_code([1, 2])
NOBODY = 65534


def test_a_link_under_dev_is_an_ordinary_link():
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        Path(folder, "target").write_text("old")
        Path(folder, "link").symlink_to("target")
        CODE.save(Path(folder, "link"))
        assert Path(folder, "link").is_symlink()
        assert Path(folder, "target").read_bytes() == CODE.to_bytes()


def test_a_link_to_a_descriptor_is_a_stream(tmp_path):
    with open(tmp_path / "log", "wb", buffering=0) as log:
        log.write(b"earlier\n")
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        CODE.save(tmp_path / "link")
    assert (tmp_path / "log").read_bytes() == b"earlier\n" + CODE.to_bytes()


@pytest.mark.parametrize(
    ("name", "error"), [("file/", errno.ENOTDIR), ("new/", errno.EISDIR), ("loop", errno.ELOOP)]
)
def test_bad_paths(tmp_path, name, error):
    (tmp_path / "file").write_text("old")
    (tmp_path / "loop").symlink_to("loop")
    with pytest.raises(OSError, match=name) as raised:
        CODE.save(f"{tmp_path}/{name}")
    assert raised.value.errno == error
    assert (sorted(os.listdir(tmp_path)), (tmp_path / "file").read_text()) == (
        ["file", "loop"],
        "old",
    )


def test_the_owner_and_the_mode_stay(tmp_path):
    path, owner = tmp_path / "code", os.getuid() or NOBODY
    path.write_text("old")
    path.chmod(0o640)
    os.chown(path, owner, -1)
    CODE.save(path)
    assert (path.stat().st_uid, stat.S_IMODE(path.stat().st_mode)) == (owner, 0o640)


@pytest.mark.parametrize("folder_mode", [0o777, 0o555])
def test_as_an_ordinary_user(folder_mode):
    with tempfile.TemporaryDirectory() as folder:
        for name, mode in (("read-only", 0o444), ("shared", 0o666)):
            Path(folder, name).write_text("old")
            Path(folder, name).chmod(mode)
        os.chmod(folder, folder_mode)
        result = run_python(f"""
import os, shutil, tempfile, alphafast as af
code = af.optimal_code([1, 2])
code.to_bytes()
os.chdir({folder!r})
if os.getuid() == 0:
    os.setuid({NOBODY})
code.save("shared")
code.save("read-only")
""")
        assert result.stderr.endswith("Permission denied: 'read-only'\n")
        assert Path(folder, "read-only").read_text() == "old"
        assert Path(folder, "shared").read_bytes() == CODE.to_bytes()
        assert Path(folder, "shared").stat().st_uid == os.getuid()
        assert sorted(os.listdir(folder)) == ["read-only", "shared"]


def test_a_killed_process_leaves_no_part_file(tmp_path):
    (tmp_path / "code").write_text("old")
    result = run_python(f"""
import os, signal, alphafast as af
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGTERM)
af.optimal_code([1, 2]).save({str(tmp_path / "code")!r})
""")
    assert result.returncode == -signal.SIGTERM
    assert (os.listdir(tmp_path), (tmp_path / "code").read_text()) == (["code"], "old")


@pytest.mark.parametrize("has_unnamed_files", [True, False])
def test_the_file_and_then_its_folder_are_synced(tmp_path, monkeypatch, has_unnamed_files):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda handle: synced.append(os.fstat(handle).st_ino))
    if not has_unnamed_files:
        monkeypatch.delattr(os, "O_TMPFILE")
    CODE.save(tmp_path / "code")
    assert synced == [(tmp_path / "code").stat().st_ino, tmp_path.stat().st_ino]
    assert os.listdir(tmp_path) == ["code"]
