"""The hints say what the code does. `.ci/run` gives program.py to mypy."""

import inspect
import re
import runpy
import typing
from pathlib import Path

import pytest

import alphafast as af

CALLS = [
    getattr(module, name) for module in (af, af.explain, af.variations) for name in module.__all__
]
WITH_METHOD = [
    call
    for call in [*filter(inspect.isfunction, CALLS), af.KeyCodec.train]
    if "method" in inspect.signature(call).parameters
]


def test_the_typed_program_runs(capsys):
    runpy.run_path(str(Path(__file__).with_name("program.py")))
    assert capsys.readouterr().out.endswith("True [(1,), (2,)]\n")


@pytest.mark.parametrize("call", WITH_METHOD, ids=lambda call: call.__name__)
def test_the_hint_lists_the_methods_that_are_taken(call):
    parameters = inspect.signature(call).parameters
    needed = sum(parameter.default is parameter.empty for parameter in parameters.values())
    with pytest.raises(ValueError, match="method must be one of") as refusal:
        call(*[[1, 2], 2][:needed], method="?")
    listed = re.findall(r"'([\w-]+)'", str(refusal.value))
    assert sorted(typing.get_args(parameters["method"].annotation)) == sorted(listed)
