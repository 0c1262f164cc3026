"""Runs public calls on the twins, in this process or a new one."""

import contextlib
import os
import subprocess
import sys

import pytest

from alphafast import _kernels, _reference


@contextlib.contextmanager
def reference_backend():
    with pytest.MonkeyPatch.context() as patch:
        for name in _kernels.__all__:
            patch.setattr(_kernels, name, getattr(_reference, name))
        yield


def using(backend):
    return reference_backend() if backend == "python" else contextlib.nullcontext()


def on_both(call):
    """The compiled result and the twin's."""
    compiled = call()
    with reference_backend():
        return compiled, call()


def run_python(program, **environment):
    return subprocess.run(
        [sys.executable, "-c", program],
        env={**os.environ, "ALPHAFAST_BACKEND": "", **environment},
        capture_output=True,
        text=True,
        timeout=300,
    )
