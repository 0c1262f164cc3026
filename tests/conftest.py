"""The tests are grouped like the package. A file named ..._with_LIBRARY needs that library.

oracles    independent answers          samples    seeded inputs
backends   runs a call on the twins     released   what releases gave, as kept in golden/
interval_codes   the intervals method, by its specification
"""

import pytest
from backends import using
from hypothesis import settings

import alphafast

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


def pytest_sessionstart():
    if alphafast.BACKEND != "cython":
        raise pytest.UsageError("the tests need the compiled backend: pip install -e '.[test]'")


@pytest.fixture(scope="module", params=["cython", "python"])
def backend(request):
    """A test that asks for this runs on each backend in turn."""
    return request.param


@pytest.fixture(autouse=True)
def _switch_backend(request):
    # For one test at a time, or the twins would stay on for a module's other tests.
    asked = "backend" in request.fixturenames
    with using(request.getfixturevalue("backend") if asked else "cython"):
        yield
