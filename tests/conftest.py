"""The tests are grouped like the package. A file named ..._with_LIBRARY needs that library.

oracles    independent answers          samples    seeded inputs
backends   runs a call on the twins     released   what releases gave, as kept in golden/
"""

import contextlib

import pytest
from backends import reference_backend
from hypothesis import settings

import alphafast

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_sessionstart():
    if alphafast.BACKEND != "cython":
        raise pytest.UsageError("the tests need the compiled backend: pip install -e '.[test]'")


@pytest.fixture(scope="module", params=["cython", "python"])
def backend(request):
    with reference_backend() if request.param == "python" else contextlib.nullcontext():
        yield request.param
