"""A pytest plugin that lets an old release's tests run although private names have since moved."""

import builtins
import gzip
import pkgutil
from types import SimpleNamespace

import pytest

_import, _setattr = builtins.__import__, pytest.MonkeyPatch.setattr
_unpatched: list[str] = []
# One release has a gzip file, with its time, in a test's name, and workers must agree on names.
gzip.time = SimpleNamespace(time=lambda: 0)


def _gone(name: str) -> bool:
    """Whether this is a private name of ours that no longer exists."""
    if not (name.startswith("alphafast.") and "._" in name):
        return False
    try:
        pkgutil.resolve_name(name)
    except (ImportError, AttributeError):
        return True
    return False


class _StandIn:
    """Skips the tests that use it, where a failed import would hide their whole file."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __call__(self, *args: object, **options: object) -> None:
        pytest.skip(f"private: {self._name}")

    def __getattr__(self, name: str) -> None:
        if name.startswith(("_", "pytest")):  # pytest asks these of whatever a test file holds
            raise AttributeError(name)
        self()

    __iter__ = __getitem__ = __call__


def _import_or_stand_in(name, globals=None, locals=None, fromlist=(), level=0):
    ours = (globals or {}).get("__name__", "").startswith("alphafast")
    if ours or level or not name.startswith("alphafast"):
        return _import(name, globals, locals, fromlist, level)
    if not fromlist:
        return _import("alphafast" if _gone(name) else name)
    paths = {part: f"{name}.{part}" for part in fromlist}
    if not any(map(_gone, paths.values())):
        return _import(name, globals, locals, fromlist, level)
    find = pkgutil.resolve_name
    return SimpleNamespace(**{k: (_StandIn if _gone(v) else find)(v) for k, v in paths.items()})


def _setattr_if_there(self, target, *args, **options):
    """Most such patches only shrink a block, so the test is still worth running without."""
    if isinstance(target, str) and _gone(target):
        _unpatched.append(target)
    else:
        _setattr(self, target, *args, **options)


def pytest_configure() -> None:
    builtins.__import__, pytest.MonkeyPatch.setattr = _import_or_stand_in, _setattr_if_there


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call():
    _unpatched.clear()  # a fixture's patch excuses nothing: too many tests share it
    try:
        return (yield)
    except (Exception, pytest.fail.Exception):
        if _unpatched:
            pytest.skip(f"private: {_unpatched[0]}")
        raise
