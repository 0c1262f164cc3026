import pytest
from samples import trained


@pytest.fixture(scope="module", params=[0, 1, 4])
def codec(request, backend):
    return trained(request.param, backend)
