"""MkDocs' hooks. They keep the pages plain Markdown, which reads as well in the repository."""

import ast
import re
from pathlib import Path

import griffe
from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]


class Tidy(griffe.Extension):
    def on_class_members(self, *, cls, **_):
        if "__init__" in cls.members and "kwargs" in cls["__init__"].parameters:
            del cls["__init__"]  # which only refuses to be called

    def on_instance(self, *, obj, **_):
        # Markdown would take an example under no heading for a quotation.
        if obj.docstring and "Examples\n---" not in obj.docstring.value:
            example = re.compile(r"^>>> .*(?:\n.+)*", re.M)
            obj.docstring.value = example.sub(r"```pycon\n\g<0>\n```", obj.docstring.value)


def on_files(files, config):
    """The README is the first page, and the files that pages link to come along."""
    readme = (ROOT / "README.md").read_text("utf-8").replace("](docs/", "](")
    files.append(File.generated(config, "index.md", content=readme))
    for path in [ROOT / "LICENSE", *ROOT.glob("examples/**/*.*"), *ROOT.glob("bench/*.py")]:
        name = path.relative_to(ROOT).as_posix()
        files.append(File.generated(config, name, abs_src_path=str(path)))
    return files


def public_names():
    source = (ROOT / "alphafast" / "__init__.py").read_text("utf-8")
    names = ast.literal_eval(re.search(r"__all__ = (\[.*?\])", source, re.S)[1])
    modules = ["bounds", "explain", "variations"]
    return sorted(set(names) - {"BACKEND", *modules}) + modules


def on_page_markdown(markdown, page, **_):
    if page.file.src_uri == "api.md":
        markdown += "".join(f"\n::: alphafast.{name}\n" for name in public_names())
    return markdown.replace("](../", "](")
