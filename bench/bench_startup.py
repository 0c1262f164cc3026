import subprocess
import sys

PROGRAM = """
from time import perf_counter as now
start = now()
import numpy
middle = now()
import alphafast
print(middle - start, now() - middle)
"""


def test_import_time(report):
    runs = [subprocess.check_output([sys.executable, "-c", PROGRAM]).split() for _ in range(20)]
    numpy, ours = (min(map(float, times)) for times in zip(*runs))
    report("Other measures", "import alphafast ÷ import numpy", {"result": ours / numpy})
