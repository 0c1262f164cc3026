import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest
from backends import run_python

import alphafast as af

EXAMPLES = Path(__file__).parents[2] / "examples" / "capi"
on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs pthreads and RLIMIT_AS")


@pytest.mark.slow
def test_the_cython_and_c_examples(tmp_path):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    subprocess.run([sys.executable, "setup.py", "-q", "build_ext", "-i"], cwd=tmp_path, check=True)
    assert b"agree" in subprocess.check_output([sys.executable, "check.py"], cwd=tmp_path)


@pytest.mark.slow
def test_the_numba_example():
    coded_bits = runpy.run_path(str(EXAMPLES / "from_numba.py"))["coded_bits"]
    blocks = np.random.default_rng(0).geometric(0.1, (20, 3000)).astype(np.uint8)
    counts = np.array([np.bincount(block, minlength=256) for block in blocks])
    assert coded_bits(blocks, 11) == (counts * af.optimal_lengths(counts, max_length=11)).sum()
    with pytest.raises(ValueError, match="no code"):
        coded_bits(blocks, 7)


@pytest.fixture(scope="module", params=[["cc", "-std=c99"], ["c++", "-xc++"]], ids=["c", "c++"])
def preamble(request, tmp_path_factory):
    """A PyDLL keeps the GIL, so a thread that wanted it would hang until the timeout."""
    library = tmp_path_factory.mktemp("caller") / "caller.so"
    source = Path(__file__).with_name("without_the_gil.c")
    includes = [f"-I{af.get_include()}", f"-isystem{sysconfig.get_path('include')}"]
    flags = ["-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-pthread", *includes]
    subprocess.run([*request.param, *flags, source, "-o", library], check=True)
    return f"""
import ctypes, resource, numpy as np, alphafast as af
caller = ctypes.PyDLL({str(library)!r})
def on_threads(weights, limit, lengths):
    return caller.on_threads(weights.ctypes, ctypes.c_ssize_t(len(weights)), limit, lengths.ctypes)
"""


@pytest.mark.slow
@on_linux
def test_long_calls_on_many_threads_never_want_the_gil(preamble):
    result = run_python(f"""{preamble}
weights = np.random.default_rng(0).integers(0, 10**6, 2_200_000)
lengths = np.empty((4, len(weights)), np.int32)
print(on_threads(weights, 0, lengths), caller.import_it(), on_threads(weights, 23, lengths))
print((lengths == af.optimal_lengths(weights, max_length=23)).all())
""")
    assert (result.stdout, result.stderr) == ("-6 0 0\nTrue\n", "")


@pytest.mark.slow
@on_linux
@pytest.mark.parametrize("capsules", ['{"codewords": words}', "dict.fromkeys(offered, words)"])
def test_a_missing_or_changed_function_is_an_import_error(preamble, capsules):
    result = run_python(f"""{preamble}
from alphafast import capi
offered, words = capi.__pyx_capi__, capi.__pyx_capi__["codewords"]
capi.__pyx_capi__ = {capsules}
caller.import_it()
""")
    assert "ImportError: the installed alphafast has no optimal_lengths of type" in result.stderr


@pytest.mark.slow
@on_linux
def test_a_failed_allocation_is_a_code_and_leaves_nothing_behind(preamble):
    result = run_python(
        f"""{preamble}
weights = np.arange(10**7) % 1000
lengths = np.empty((4, len(weights)), np.int32)
caller.import_it()
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 400 * 10**6,) * 2)
print([on_threads(weights, 0, lengths) for _ in range(3)], on_threads(weights[:10**5], 0, lengths))
""",
        MALLOC_ARENA_MAX="1",
    )
    assert (result.stdout, result.stderr) == ("[-4, -4, -4] 0\n", "")
