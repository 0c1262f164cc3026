"""A compiled module, its stub and its twin must offer the same calls."""

import ast
import inspect
from pathlib import Path

import pytest

from alphafast import _kernels, _reference


def offered(module):
    names = (name for name in vars(module) if not name.startswith("_"))
    return {name for name in names if not inspect.ismodule(getattr(module, name))}


def signatures(node):
    if isinstance(node, ast.FunctionDef):
        return {node.name: (ast.unparse(node.args).removesuffix(", /"), ast.unparse(node.returns))}
    methods = (each for each in node.body if isinstance(each, ast.FunctionDef))
    return {m.name: signatures(m) for m in methods if m.name == "__init__" or m.name[0] != "_"}


@pytest.mark.parametrize("group", _kernels.__all__)
def test_stub_twin_and_kernel_agree(group):
    compiled, twin = getattr(_kernels, group), getattr(_reference, group)
    stub = ast.parse(Path(*_kernels.__path__, f"{group}.pyi").read_text()).body
    calls = {node.name: node for node in stub if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    constants = {node.target.id for node in stub if isinstance(node, ast.AnnAssign)}
    assert offered(compiled) == offered(twin) == {*calls, *constants}
    for name, node in calls.items():
        (written,) = ast.parse(inspect.getsource(getattr(twin, name))).body
        assert signatures(node) == signatures(written)
