"""Parallel workers each collect the tests, and the run fails unless they find the same ones."""

from pathlib import Path

import pytest
from backends import run_python

# The second process is a day ahead, besides having other hashes, addresses and random seeds.
COLLECT = """
import sys, time, pytest
now = time.time
time.time = lambda: now() + {seconds}
sys.exit(pytest.main(["--collect-only", "-q", "-p", "no:cacheprovider", {tests!r}]))
"""


@pytest.mark.slow
def test_no_id_depends_on_time_chance_or_hash_order(request):
    def ids(seconds):
        program = COLLECT.format(seconds=seconds, tests=str(Path(__file__).parent))
        result = run_python(program, PYTHONHASHSEED=str(seconds))
        assert result.returncode == 0, result.stdout[-2000:]
        return [line for line in result.stdout.splitlines() if "::" in line]

    first = ids(1)
    assert any(request.node.name in line for line in first)
    assert first == ids(86_401)
