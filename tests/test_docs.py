"""Runs the examples in the README and the manual."""

import doctest
import inspect
import os
import re
import shutil
import subprocess
import sys
import zlib
from pathlib import Path

import pytest

import alphafast as af
from alphafast._keys.base import StoredCodec
from alphafast._keys.rows.types import TYPES

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
MODULES = (af, af.bounds, af.explain, af.variations)


def pages_with(language):
    found = {}
    for page in PAGES:
        blocks = re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        if blocks:
            found[page.name] = "".join(blocks)
    return pytest.mark.parametrize("text", found.values(), ids=found)


@pytest.fixture(autouse=True)
def in_a_copy_of_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples", copy_function=shutil.copy)
    shutil.copy(ROOT / "LICENSE", tmp_path)
    monkeypatch.chdir(tmp_path)


def check_session(text, **names):
    test = doctest.DocTestParser().get_doctest(text, names, "page", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert (failed, attempted) == (0, text.count(">>> "))


@pytest.mark.slow
@pages_with("pycon")
def test_sessions(text):
    check_session(text)


def docstring_examples():
    for module in MODULES:
        names = {name: getattr(module, name) for name in module.__all__}
        tests = doctest.DocTestFinder(recurse=False).find(module, globs=names)
        for item in names.values():
            if callable(item):
                # Without module=False, doctest skips methods: they belong to private modules.
                for part in [item, StoredCodec] if item is af.KeyCodec else [item]:
                    title = f"{module.__name__}.{part.__name__}"
                    tests += doctest.DocTestFinder().find(part, title, module=False, globs=names)
        yield from (test for test in tests if test.examples)


EXAMPLES = {test.name: test for test in docstring_examples()}
FUNCTIONS = {
    f"{module.__name__}.{name}": item
    for module in MODULES
    for name in module.__all__
    if inspect.isroutine(item := getattr(module, name)) or item is af.SearchTree
}


@pytest.mark.slow
@pytest.mark.parametrize("test", EXAMPLES.values(), ids=EXAMPLES)
def test_docstrings(test):
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_docstring_lacks_a_parameter_an_example_or_a_source(name):
    function = FUNCTIONS[name]
    _, *parts = re.split(r"^(\w+)\n-{3,}$", inspect.getdoc(function), flags=re.M)
    sections = dict(zip(parts[::2], parts[1::2]))
    described = re.findall(r"^(\w.*)\n    \S", sections.get("Parameters", ""), re.M)
    assert ", ".join(described) == ", ".join(inspect.signature(function).parameters)
    assert function is af.get_include or sections["References"].strip()
    assert f"{function.__name__}(" in sections["Examples"]
    assert name in EXAMPLES


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="the examples are for a POSIX shell")
@pages_with("console")
def test_commands(text):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for example in re.split(r"^\$ ", text, flags=re.M)[1:]:
        command, _, expected = example.partition("\n")
        output = subprocess.check_output(
            command, shell=True, text=True, env=os.environ | {"PATH": path}
        )
        assert doctest.OutputChecker().check_output(expected, output, FLAGS), (command, output)


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page, target)


def test_the_readme_picture_is_current():
    code = af.optimal_code([24, 12, 9, 8, 4, 2, 3, 6, 14, 11, 7], symbols="abcdefghijk")
    assert (ROOT / "docs" / "tree.svg").read_text("utf-8") == code.to_svg()


def test_the_tutorials_picture_is_current():
    page = (ROOT / "docs" / "tutorial.md").read_text("utf-8").partition("![")[0]
    check_session("".join(re.findall(r"^```pycon\n(.*?)^```", page, re.M | re.S)))
    assert Path("vowels.svg").read_text("utf-8") == (ROOT / "docs/vowels.svg").read_text("utf-8")


def test_the_api_page_has_every_public_name():
    text = (ROOT / "docs" / "api.md").read_text("utf-8")
    assert [name for name in af.__all__ if f"`{name}`" not in text] == []


def test_the_excerpts_of_callers_are_from_the_examples():
    page = (ROOT / "docs" / "compiled.md").read_text("utf-8").partition("**Cython**")[2]
    excerpts = re.findall(r"^```\w+\n(.*?)^```", page.partition("\n## ")[0], re.M | re.S)
    for excerpt, name in zip(excerpts, ["cython.pyx", "c.c", "numba.py"], strict=True):
        assert excerpt in (ROOT / "examples" / "capi" / f"from_{name}").read_text()


def public_objects():
    """Functions and classes, with their methods and properties."""
    for module in MODULES:
        for name in (name for name in module.__all__ if callable(getattr(module, name))):
            yield f"{module.__name__}.{name}", (item := getattr(module, name))
            ours = [base for base in getattr(item, "__mro__", ()) if "alphafast" in base.__module__]
            for member in {key for base in ours for key in vars(base) if not key.startswith("_")}:
                found = inspect.getattr_static(item, member)
                if inspect.isroutine(found) or isinstance(found, property):
                    yield f"{module.__name__}.{name}.{member}", getattr(item, member)


def test_every_public_name_has_an_example_that_is_run():
    run, objects = {test.docstring for test in EXAMPLES.values()}, dict(public_objects())
    assert {"alphafast.Code.cost", "alphafast.RowCodec.save", "alphafast.Bits"} < set(objects)
    assert [name for name, item in objects.items() if item.__doc__ not in run] == []


def test_the_formats_page_names_every_stored_type_and_its_checksum():
    page = (ROOT / "docs" / "formats.md").read_text("utf-8")
    assert [name for name in TYPES if f"`{name}`" not in page] == []
    assert f"`{zlib.crc32(b'123456789'):X}`" in page


@pytest.mark.parametrize("top", ["alphafast", "src"])
def test_each_folders_map_names_all_its_files(top):
    unnamed = []
    for opening in (ROOT / top).glob("*/**/__init__.p*[yd]"):
        text = opening.read_text("utf-8").split('"""')[1]
        parts = (p for p in opening.parent.iterdir() if p.suffix in (".py", ".pyx", ".pxd"))
        unnamed += [p for p in parts if p != opening and p.stem.lstrip("_") not in text]
    assert unnamed == []
