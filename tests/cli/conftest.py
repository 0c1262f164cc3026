import json
from decimal import Decimal

import pytest

from alphafast._cli import main


@pytest.fixture
def build(tmp_path, capsys):
    """The weights that `alphafast build` read, or its one line of error."""

    def run(content, *options):
        path = tmp_path / "weights"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        status = main(["build", str(path), "--format", "json", *options])
        output, run.messages = capsys.readouterr()
        if status:
            assert (status, output, run.messages.count("\n")) == (2, "", 1)
            return run.messages.removeprefix(f"alphafast: {path}: ")
        result = json.loads(output, parse_float=Decimal)
        return list(zip(result["symbols"], result["weights"]))

    return run
