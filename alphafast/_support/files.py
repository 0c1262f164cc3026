"""Writes where `open(path, "wb")` would, but leaves no half file where that can be helped."""

import contextlib
import errno
import os
import re
import stat
import time
from collections.abc import Iterator
from typing import BinaryIO, TypeAlias

PathLike: TypeAlias = str | os.PathLike[str]
# Of another owner's file, one in a folder that may not be written, and one that is a mount point.
_NOT_REPLACEABLE = errno.EACCES, errno.EPERM, errno.EROFS, errno.EBUSY
_PAUSES = [2**k / 1000 for k in range(10)] if os.name == "nt" else []
_ACCESS_LIST = "system.posix_acl_access"


@contextlib.contextmanager
def write_atomically(path: PathLike) -> Iterator[BinaryIO]:
    """The file appears, or replaces an older one, only if the block ends without an error.

    One that may be written but not replaced is overwritten in place, once all is ready.
    """
    name = os.fsdecode(path)
    with naming(name), _writing(name) as file:
        yield file


@contextlib.contextmanager
def naming(name: str) -> Iterator[None]:
    """A failed read or write does not say which file it was."""
    try:
        yield
    except OSError as error:
        if error.filename is None and error.errno is not None:
            error.filename = name
        raise


@contextlib.contextmanager
def _writing(name: str) -> Iterator[BinaryIO]:
    try:
        older = os.stat(name)
    except FileNotFoundError:
        older = None
    if name and not os.path.basename(name):
        raise OSError(errno.EISDIR, os.strerror(errno.EISDIR), name)
    target = _follow_links(name) if name else None
    if target is None or (older and not stat.S_ISREG(older.st_mode)):
        # A pipe, a device or an open stream such as /dev/stdout must not be replaced.
        with open(name, "ab") as file:
            yield file
        return

    with contextlib.ExitStack() as stack:
        if older:
            os.close(os.open(name, os.O_WRONLY))  # fails for a file that may not be written
        try:
            draft = stack.enter_context(_replacing(target, older))
        except OSError as error:
            if not (older and error.errno in _NOT_REPLACEABLE):
                raise OSError(error.errno, error.strerror, name) from None
            draft = stack.enter_context(_overwriting(target))
        yield draft


def _follow_links(name: str) -> str | None:
    """None for a file descriptor, whose link leads to a file that someone holds open."""
    while True:
        folder = os.path.realpath(os.path.dirname(name))
        if re.fullmatch(r"/dev/fd|/proc/.+/fd", folder):
            return None
        name = os.path.join(folder, os.path.basename(name))
        if not os.path.islink(name):
            return name
        name = os.path.join(folder, os.readlink(name))


@contextlib.contextmanager
def _replacing(target: str, older: os.stat_result | None) -> Iterator[BinaryIO]:
    folder = os.path.dirname(target)
    draft = os.path.join(folder, f".{os.urandom(8).hex()}.part")
    with contextlib.ExitStack() as stack:
        stack.callback(_remove, draft)
        handle = _open_folder(folder, stack)
        unnamed = _open_unnamed(folder) if handle is not None else None
        with open(draft, "xb") if unnamed is None else open(unnamed, "wb") as file:
            source = draft if unnamed is None else f"/proc/self/fd/{unnamed}"
            if older:
                _inherit(source, target, older)
            yield file
            file.flush()
            os.fsync(file.fileno())
            if unnamed is not None:
                os.link(source, os.path.basename(draft), dst_dir_fd=handle)
        try:
            _rename(draft, target)
        except OSError as error:
            if not (older and error.errno in _NOT_REPLACEABLE):
                raise OSError(error.errno, error.strerror, target) from None
            with open(draft, "rb") as whole:
                _copy_over(whole, target)
        if handle is not None:
            with contextlib.suppress(OSError):  # some file systems cannot sync a folder
                os.fsync(handle)


def _rename(draft: str, target: str) -> None:
    """Windows refuses while either file is open, as it briefly is for a reader or a virus scan."""
    for pause in _PAUSES:
        with contextlib.suppress(PermissionError):
            return os.replace(draft, target)
        time.sleep(pause)
    return os.replace(draft, target)


def _remove(path: str) -> None:
    with contextlib.suppress(OSError):
        os.unlink(path)


def _open_folder(folder: str, stack: contextlib.ExitStack) -> int | None:
    try:
        handle = os.open(folder, os.O_RDONLY)
    except OSError:  # as on Windows
        return None
    stack.callback(os.close, handle)
    return handle


def _open_unnamed(folder: str) -> int | None:
    """A file with no name yet leaves nothing behind when the process is killed. Linux has them."""
    with contextlib.suppress(OSError):
        if (flag := getattr(os, "O_TMPFILE", 0)) and os.path.isdir("/proc/self/fd"):
            return os.open(folder, flag | os.O_WRONLY, 0o666)
    return None


def _inherit(draft: str, target: str, older: os.stat_result) -> None:
    """The owner, the permissions and any access list."""
    import shutil

    made = os.stat(draft)
    if (made.st_uid, made.st_gid) != (older.st_uid, older.st_gid):
        os.chown(draft, older.st_uid, older.st_gid)
    # The folder may have given the draft a list that the older file does not have.
    if hasattr(os, "removexattr"):
        with contextlib.suppress(OSError):
            os.removexattr(draft, _ACCESS_LIST)
    shutil.copystat(target, draft)
    os.utime(draft)


@contextlib.contextmanager
def _overwriting(target: str) -> Iterator[BinaryIO]:
    """For a file that we may write but not replace. It is touched only once all is ready."""
    import tempfile

    with tempfile.TemporaryFile() as draft:
        yield draft
        draft.seek(0)
        _copy_over(draft, target)


def _copy_over(draft: BinaryIO, target: str) -> None:
    import shutil

    with open(target, "wb") as file:
        shutil.copyfileobj(draft, file)
        file.flush()
        os.fsync(file.fileno())
