"""`save` goes where open(path, "w") would, atomically."""

import errno
import os
import signal
import stat
import struct
import sys
import tempfile
import threading
from pathlib import Path

import pytest
from backends import run_python

import alphafast as af

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's files")
on_posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX owners, errors or folders")

CODE = af.optimal_code([1, 2])
NOBODY = 65534


def test_saving_over_a_file_that_stays_open(tmp_path):
    (tmp_path / "code").write_text("old")
    with open(tmp_path / "code", "rb"):
        CODE.save(tmp_path / "code")
    assert (os.listdir(tmp_path), af.Code.load(tmp_path / "code")) == (["code"], CODE)


def test_a_brief_reader_sees_the_old_file_whole(tmp_path):
    (tmp_path / "code").write_text("old")
    saver = threading.Thread(target=CODE.save, args=[tmp_path / "code"])
    with open(tmp_path / "code", "rb") as reader:
        saver.start()
        saver.join(0.1)
        assert reader.read() == b"old"
    saver.join()
    assert (os.listdir(tmp_path), af.Code.load(tmp_path / "code")) == (["code"], CODE)


@pytest.mark.parametrize("name", ["größe 数.code", "x" * 150])
def test_any_name_that_open_takes(tmp_path, name):
    for _ in range(2):
        CODE.save(tmp_path / name)
    assert (os.listdir(tmp_path), af.Code.load(tmp_path / name)) == ([name], CODE)


def test_a_folder_is_refused_and_the_null_device_is_not(tmp_path):
    CODE.save(os.devnull)
    for path in tmp_path, f"{tmp_path}{os.sep}new{os.sep}", tmp_path / "absent" / "code":
        with pytest.raises(OSError, match=tmp_path.name):
            CODE.save(path)
    assert os.listdir(tmp_path) == []


@on_linux
def test_a_link_under_dev_is_an_ordinary_link():
    with tempfile.TemporaryDirectory(dir="/dev/shm") as folder:
        Path(folder, "target").write_text("old")
        Path(folder, "link").symlink_to("target")
        CODE.save(Path(folder, "link"))
        assert Path(folder, "link").is_symlink()
        assert Path(folder, "target").read_bytes() == CODE.to_bytes()


@on_linux
def test_a_link_to_a_descriptor_is_a_stream(tmp_path):
    with open(tmp_path / "log", "wb", buffering=0) as log:
        log.write(b"earlier\n")
        (tmp_path / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        CODE.save(tmp_path / "link")
    assert (tmp_path / "log").read_bytes() == b"earlier\n" + CODE.to_bytes()


@on_posix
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


@on_posix
def test_the_owner_and_the_mode_stay(tmp_path):
    path, owner = tmp_path / "code", os.getuid() or NOBODY
    path.write_text("old")
    path.chmod(0o640)
    os.chown(path, owner, -1)
    CODE.save(path)
    assert (path.stat().st_uid, stat.S_IMODE(path.stat().st_mode)) == (owner, 0o640)


@on_posix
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


@on_linux
def test_a_killed_process_leaves_no_part_file(tmp_path):
    (tmp_path / "code").write_text("old")
    result = run_python(f"""
import os, signal, alphafast as af
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGTERM)
af.optimal_code([1, 2]).save({str(tmp_path / "code")!r})
""")
    assert result.returncode == -signal.SIGTERM
    assert (os.listdir(tmp_path), (tmp_path / "code").read_text()) == (["code"], "old")


@on_posix
@pytest.mark.parametrize("has_unnamed_files", [True, False])
def test_the_file_and_then_its_folder_are_synced(tmp_path, monkeypatch, has_unnamed_files):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda handle: synced.append(os.fstat(handle).st_ino))
    if not has_unnamed_files:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    CODE.save(tmp_path / "code")
    assert synced == [(tmp_path / "code").stat().st_ino, tmp_path.stat().st_ino]
    assert os.listdir(tmp_path) == ["code"]


@on_linux
def test_a_file_does_not_gain_its_folders_access_list(tmp_path):
    # Version 2, then the tag, permissions and id of: owner, a user, group, mask and others.
    entries = [(1, 6, -1), (2, 6, NOBODY), (4, 4, -1), (16, 6, -1), (32, 0, -1)]
    listed = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    for name in "plain", "listed":
        (tmp_path / name).write_text("old")
    (tmp_path / "plain").chmod(0o640)
    try:
        os.setxattr(tmp_path, "system.posix_acl_default", listed)
    except OSError:
        pytest.skip("this file system has no access lists")
    os.setxattr(tmp_path / "listed", "system.posix_acl_access", listed)
    for name in "plain", "listed":
        CODE.save(tmp_path / name)
    assert "system.posix_acl_access" not in os.listxattr(tmp_path / "plain")
    assert stat.S_IMODE((tmp_path / "plain").stat().st_mode) == 0o640
    assert os.getxattr(tmp_path / "listed", "system.posix_acl_access") == listed


def test_a_mount_point_is_overwritten_in_place(tmp_path, monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "busy")

    monkeypatch.setattr(os, "replace", busy)
    (tmp_path / "code").write_text("old")
    CODE.save(tmp_path / "code")
    assert (os.listdir(tmp_path), af.Code.load(tmp_path / "code")) == (["code"], CODE)


@on_linux
def test_a_failed_write_names_its_file(tmp_path):
    for stored in CODE, af.KeyCodec.train(["a"]), af.RowCodec.plain([int]):
        with pytest.raises(OSError, match="No space") as raised:
            stored.save("/dev/full")
        assert raised.value.filename == "/dev/full"
    result = run_python(f"""
import resource, alphafast._cli as cli
resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9))
cli.main(["build", "3,1,4", "-o", {str(tmp_path / "out")!r}])
""")
    assert (result.stderr, os.listdir(tmp_path)) == (
        f"alphafast: {tmp_path}/out: File too large\n",
        [],
    )
