"""Runs the examples in the README and the manual."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import alphafast as af

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def pages_with(language):
    found = {}
    for page in PAGES:
        blocks = re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)
        if blocks:
            found[page.name] = "".join(blocks)
    return pytest.mark.parametrize("text", found.values(), ids=found)


@pytest.fixture(autouse=True)
def in_a_copy_of_the_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    shutil.copy(ROOT / "LICENSE", tmp_path)
    monkeypatch.chdir(tmp_path)


def check_session(text, **names):
    test = doctest.DocTestParser().get_doctest(text, names, "page", None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=FLAGS).run(test)
    assert (failed, attempted) == (0, text.count(">>> "))


@pages_with("pycon")
def test_sessions(text):
    check_session(text)


def docstring_examples():
    for module in (af, af.bounds, af.explain, af.variations):
        names = {name: getattr(module, name) for name in module.__all__}
        yield from (
            test for test in doctest.DocTestFinder().find(module, globs=names) if test.examples
        )


@pytest.mark.parametrize("test", list(docstring_examples()), ids=lambda test: test.name)
def test_docstrings(test):
    assert doctest.DocTestRunner(optionflags=FLAGS).run(test).failed == 0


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


def test_the_api_page_has_every_public_name():
    text = "".join(
        (ROOT / "docs" / page).read_text("utf-8") for page in ("api.md", "variations.md")
    )
    names = [*af.__all__, *af.bounds.__all__, *af.explain.__all__, *af.variations.__all__]
    for kind in (af.Code, af.KeyCodec, af.SearchTree):
        names += [name for name in vars(kind) if not name.startswith("_")]
    assert [name for name in names if not re.search(rf"[`.]{name}\b", text)] == []
