"""Peak resident memory of one call, measured in a fresh process (Linux)."""

import subprocess
import sys
from pathlib import Path

_PROGRAM = """
import re, time, numpy as np, alphafast as af
from families import family
def kilobytes(field):
    return int(re.search(field + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
weights = {weights}
af.optimal_lengths([1, 2])  # loads the modules
with open("/proc/self/clear_refs", "w") as control:
    control.write("5")  # resets the peak
before, start = kilobytes("VmRSS"), time.perf_counter()
{call}
print(1024 * (kilobytes("VmHWM") - before), time.perf_counter() - start)
"""


def peak_bytes_and_seconds(weights, call):
    """Both arguments are Python source; the memory of `weights` is not counted."""
    program = _PROGRAM.format(weights=weights, call=call)
    output = subprocess.check_output([sys.executable, "-c", program], cwd=Path(__file__).parent)
    return map(float, output.split())
