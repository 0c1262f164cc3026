"""Only `_columns` knows the libraries of data frames."""

import ast
from pathlib import Path

import pytest
from backends import run_python

import alphafast

LIBRARIES = {"pandas", "polars", "pyarrow", "dask", "xarray"}
# What only their objects have.
ATTRIBUTES = {"asm8", "iloc", "isna", "map_partitions", "null_count", "as_py", "chunks", "nlevels"}
ATTRIBUTES |= {"to_numpy", "to_pylist", "to_arrow", "to_series", "compute", "collect"}
PACKAGE = Path(alphafast.__file__).parent


def names_in(source):
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.partition(".")[0]
        elif isinstance(node, ast.Attribute):
            yield node.attr
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            yield node.value.partition(".")[0]


@pytest.mark.parametrize(
    "source",
    ["import polars as pl", "from dask.base import x", "modules['pandas']", "getattr(x, 'asm8')"],
)
def test_the_check_sees_each_way_to_name_one(source):
    assert set(names_in(source)) & (LIBRARIES | ATTRIBUTES)


def test_no_other_folder_names_them():
    found = {
        (path.name, name)
        for path in PACKAGE.rglob("*.py")
        if path.parent.name != "_columns"
        for name in set(names_in(path.read_text("utf-8"))) & (LIBRARIES | ATTRIBUTES)
    }
    # This opens the file, and hands its columns over.
    assert found == {("parquet_file.py", name) for name in ("pyarrow", "chunks")}


def test_the_package_imports_none_of_them():
    result = run_python(f"""
import sys, alphafast as af
af.optimal_code([1, 2]), af.SearchTree([1]).search([2]), af.KeyCodec.train(["a"]).encode_many(["b"])
af.RowCodec.train([("a", 1)]).encode_many([("b", 2)])
print(sorted({LIBRARIES} & set(sys.modules)))
""")
    assert result.stdout == "[]\n", result.stderr
