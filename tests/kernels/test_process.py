"""Backend choice, interrupts and failed allocations, each in a process of its own."""

import sys

import pytest
from backends import run_python

REPORT = "import alphafast as af; print(af.BACKEND, af.optimal_code([1, 2, 3]).cost)"
WITHOUT_KERNELS = "import sys; sys.modules['alphafast._kernels.linear'] = None; " + REPORT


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


@pytest.mark.skipif(sys.platform != "linux", reason="needs an enforced address-space limit")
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
print(len(af.optimal_lengths(weights[: 2 * 10**6])))
""")
    assert result.stdout.count("bytes of working memory") == 4
    assert result.stdout.endswith("2000000\n")
