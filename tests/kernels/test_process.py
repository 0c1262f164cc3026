"""Backend choice, interrupts and failed allocations, each in a process of its own."""

import sys

import pytest
from backends import run_python

REPORT = "import alphafast as af; print(af.BACKEND, af.optimal_code([1, 2, 3]).cost)"
WITHOUT_KERNELS = "import sys; sys.modules['alphafast._kernels.linear'] = None; " + REPORT


@pytest.mark.slow
@pytest.mark.parametrize(("forced", "used"), [("", "cython"), *[("cython",) * 2, ("python",) * 2]])
def test_backend_choice(forced, used):
    result = run_python(REPORT, ALPHAFAST_BACKEND=forced)
    assert (result.stdout, result.stderr) == (f"{used} 9\n", "")


def test_missing_kernels_warn_once_with_the_reason():
    result = run_python(WITHOUT_KERNELS)
    assert result.stdout == "python 9\n"
    assert result.stderr.count("RuntimeWarning") == 1
    assert "_kernels.linear" in result.stderr
    assert "--no-cache-dir" in result.stderr


@pytest.mark.parametrize("forced", ["cython", "rust"])
def test_a_forced_backend_must_exist(forced):
    assert (
        "ImportError: ALPHAFAST_BACKEND"
        in run_python(WITHOUT_KERNELS, ALPHAFAST_BACKEND=forced).stderr
    )


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_ctrl_c_stops_a_kernel(workers):
    # Left alone, this call would outlast run_python's timeout many times over.
    result = run_python(f"""
import _thread, signal, threading, numpy as np, alphafast as af
# A shell starts its background jobs with SIGINT ignored.
signal.signal(signal.SIGINT, signal.default_int_handler)
weights = np.ones((8000, 3000), np.int64)
threading.Timer(0.5, _thread.interrupt_main).start()
try:
    af.optimal_lengths(weights, method="gilbert-moore", workers={workers})
except KeyboardInterrupt:
    print("stopped", af.optimal_code([1, 2, 3]).cost)
""")
    assert result.stdout == "stopped 9\n"


@pytest.mark.slow
@pytest.mark.parametrize("scale", [1, 3**15], ids=["narrow", "wide"])
def test_ctrl_c_stops_the_threads_of_one_problem(scale):
    result = run_python(f"""
import _thread, signal, threading, traceback, numpy as np, alphafast as af
signal.signal(signal.SIGINT, signal.default_int_handler)
weights = np.tile(np.random.default_rng(0).lognormal(4, 2, 10**6).astype(np.int64) * {scale}, 16)
expected = af.optimal_lengths(weights)
for attempt in range(100):
    try:
        threading.Timer(0.01 * attempt, _thread.interrupt_main).start()
        while True:
            af.optimal_lengths(weights, workers=2)
    except KeyboardInterrupt:
        if "share_out" in traceback.format_exc():
            print("stopped", np.array_equal(af.optimal_lengths(weights, workers=2), expected))
            break
""")
    assert result.stdout == "stopped True\n"


needs_a_limit = pytest.mark.skipif(sys.platform != "linux", reason="needs RLIMIT_AS enforced")


@pytest.mark.slow
@needs_a_limit
def test_short_of_memory_for_threads_a_call_is_right_or_a_memory_error():
    result = run_python("""
import resource, numpy as np, alphafast as af
counts = np.random.default_rng(0).lognormal(1, 2, 10**6).astype(np.int64)
for weights in (counts, counts * 3**20):
    expected = af.optimal_lengths(weights).tobytes()
    for megabytes in range(0, 200, 3):
        in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (in_use + megabytes * 10**6, -1))
        try:
            lengths = af.optimal_lengths(weights, workers=8)
        except MemoryError:
            lengths = None
        resource.setrlimit(resource.RLIMIT_AS, (-1, -1))
        print("refused" if lengths is None else lengths.tobytes() == expected)
""")
    assert (result.returncode, set(result.stdout.split())) == (0, {"refused", "True"})


@needs_a_limit
def test_a_failed_allocation_is_a_memory_error():
    result = run_python("""
import resource, numpy as np, alphafast as af
weights = np.arange(10**7) % 1000
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 200 * 10**6,) * 2)
for method in ("auto", "garsia-wachs-tree", "hu-tucker", "knuth"):
    try:
        af.optimal_lengths(weights[: 20_000 if method == "knuth" else None], method=method)
    except MemoryError as error:
        print(error)
print(len(af.optimal_lengths(weights[: 3 * 10**6])))
""")
    assert result.stdout.count("bytes of working memory") == 4
    assert result.stdout.endswith("3000000\n")
