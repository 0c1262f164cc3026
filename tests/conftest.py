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
