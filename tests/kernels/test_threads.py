"""Objects fill their caches on first use, which may come from many threads at once."""

import sys
import sysconfig
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from backends import run_python
from samples import sample_keys

import alphafast as af


def test_first_uses_may_race():
    text, keys = "a first use " * 50, sample_keys(50)
    stored = af.KeyCodec.train(keys, context=1).to_bytes()

    def fresh():
        code = af.optimal_code({letter: text.count(letter) for letter in set(text)})
        return code, af.SearchTree(range(99), range(100)), af.KeyCodec.from_bytes(stored)

    def use(objects, gate=None):
        code, tree, codec = objects
        if gate:
            gate.wait()
        decoded = code.decode(code.encode(text), into=str)
        found = [tree.search(np.arange(120, dtype=kind)).tolist() for kind in "qQd"]
        return decoded, dict(code), code.cost, found, codec.encode_many(keys)

    expected = use(fresh())
    with ThreadPoolExecutor(8) as pool:
        for _ in range(30):
            results = pool.map(use, [fresh()] * 8, [threading.Barrier(8)] * 8)
            assert list(results) == [expected] * 8


@pytest.mark.skipif(not sysconfig.get_config_var("Py_GIL_DISABLED"), reason="this build has a GIL")
def test_importing_leaves_the_gil_off():
    result = run_python("import sys, alphafast; print(alphafast.BACKEND, sys._is_gil_enabled())")
    assert (result.stdout, result.stderr) == ("cython False\n", "")


@pytest.mark.slow
@pytest.mark.skipif(sys.version_info >= (3, 12), reason="Python then knows the right interpreter")
def test_a_long_call_in_a_subinterpreter():
    program = """import numpy as np, alphafast as af
print(af.optimal_lengths(np.ones(2**23, int), method="garsia-wachs").max(), flush=True)"""
    result = run_python(
        f"import _xxsubinterpreters as s; s.run_string(s.create(isolated=False), {program!r})"
    )
    assert result.stdout == "23\n", result.stderr
