import pytest
from samples import trained

KINDS = [("prefix", 0), ("prefix", 1), ("prefix", 4), ("arithmetic", 0), ("arithmetic", "auto")]
KINDS += [("intervals", "auto")]


@pytest.fixture(scope="module", params=KINDS, ids=lambda kind: "{}-{}".format(*kind))
def codec(request, backend):
    method, context = request.param
    return trained(context, backend, method)
