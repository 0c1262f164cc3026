import os
import subprocess
import sys

PROGRAM = """
from time import perf_counter as now
start = now()
import numpy
middle = now()
import alphafast
imported = now()
alphafast.optimal_code([1, 2])
print(middle - start, imported - middle, now() - middle)
"""


def test_import_time(report):
    # With byte code, as an installed package has it.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, "-c", PROGRAM]
    runs = [subprocess.check_output(command, env=environment).split() for _ in range(20)]
    numpy, ours, used = (min(map(float, times)) for times in zip(*runs))
    report(
        "Other measures",
        "`import alphafast`: times as long as `import numpy`",
        {"result": ours / numpy},
    )
    report("Other measures", "the same, with a first call", {"result": used / numpy})
