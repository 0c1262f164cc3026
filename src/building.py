"""The build commands of setup.py: all the kernels or none, and each compiled only when it changes.

pip builds in fresh folders, with freshly installed tools, so timestamps say nothing. Instead a
built module is kept in build/kernels under a digest of all that went into it.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import Cython
import numpy
from Cython.Build import cythonize
from setuptools import Extension
from setuptools.command.build import build
from setuptools.command.build_ext import build_ext
from setuptools.errors import BaseError, CCompilerError

CACHE = Path("build", "kernels")
SUFFIX = sysconfig.get_config_var("EXT_SUFFIX")
DIRECTIVES = {
    "language_level": 3,
    "auto_pickle": False,
    "binding": False,
    "cdivision": True,
    "freethreading_compatible": True,
    "optimize.unpack_method_calls": False,
}
# Intel's cores from Skylake to Comet Lake slow down where a jump crosses a 32-byte boundary, so a
# tight loop's speed would change by a third with any edit. This pads the jumps: for GCC, for Clang.
PAD_JUMPS = ["-Wa,-mbranches-within-32B-boundaries", "-mbranches-within-32B-boundaries"]


def sources_of(bindings: Path) -> list[Path]:
    """Every file whose name its imports mention, and so on from those.

    Cython's own scan misses `from folder cimport file`, which would leave stale kernels.
    """
    found, candidates = [bindings], sorted(Path("src").rglob("*.px[di]"))
    for source in found:
        imports = re.findall(
            r"^(?:.*\bcimport (?:\([^)]*\)|.*)|include .*)", source.read_text("utf-8"), re.M
        )
        words = set(re.findall(r"\w+", " ".join(imports)))
        found += [each for each in candidates if each.stem in words and each not in found]
    return found


class BuildAfresh(build):
    def run(self) -> None:
        # Files that an earlier build left there would go into the wheel.
        shutil.rmtree(Path(self.build_lib, "alphafast"), ignore_errors=True)
        super().run()


class BuildKernels(build_ext):
    def run(self) -> None:
        if self.inplace:
            for old in Path("alphafast", "_kernels").glob(f"*{SUFFIX}"):
                old.unlink()
        try:
            super().run()
        except (BaseError, CCompilerError) as error:
            if os.environ.get("ALPHAFAST_BACKEND") == "cython":
                raise
            self.warn(f"alphafast will use its pure-Python kernels: {error}")
            for name in self.get_outputs():
                Path(name).unlink(missing_ok=True)
            self.extensions = []

    def build_extensions(self) -> None:
        padding = next(([flag] for flag in PAD_JUMPS if self._accepts(flag)), [])
        for each in self.extensions:
            each.extra_compile_args = [*each.extra_compile_args, *padding]
        kept = {each.name: CACHE / f"{each.name}-{self._digest(each)}" for each in self.extensions}
        changed = [each for each in self.extensions if not kept[each.name].exists()]
        CACHE.mkdir(parents=True, exist_ok=True)
        self.force = True
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            # One module compiles while the next is translated.
            jobs = [pool.submit(self._compile, self._translate(e), kept[e.name]) for e in changed]
            for job in jobs:
                job.result()
        for name, module in kept.items():
            self.mkpath(os.path.dirname(self.get_ext_fullpath(name)))
            shutil.copy(module, self.get_ext_fullpath(name))

    def _accepts(self, flag: str) -> bool:
        command = getattr(self.compiler, "compiler_so", None)
        if command is None or not shutil.which(command[0]):
            return False
        with tempfile.TemporaryDirectory() as folder:
            source = Path(folder, "trial.c")
            source.write_text("int trial;\n")
            trial = [*command, "-Werror", flag, "-c", source, "-o", source.with_suffix(".o")]
            return subprocess.run(trial, capture_output=True).returncode == 0

    def _digest(self, extension: Extension) -> str:
        headers = [*Path("src").rglob("*.h"), *Path("alphafast", "include").glob("*.h")]
        files = sorted({*sources_of(Path(extension.sources[0])), *headers})
        tools = [sys.version, SUFFIX, Cython.__version__, numpy.__version__, DIRECTIVES]
        commands = [getattr(self.compiler, name, None) for name in ("compiler_so", "linker_so")]
        flags = [extension.define_macros, extension.extra_compile_args, extension.extra_link_args]
        inputs = [tools, commands, flags, self.debug, self.define, [f.read_bytes() for f in files]]
        return hashlib.sha256(repr(inputs).encode()).hexdigest()[:20]

    def _translate(self, extension: Extension) -> Extension:
        options = {"include_path": ["src"], "compiler_directives": DIRECTIVES, "force": True}
        (translated,) = cythonize([extension], build_dir=f"build/{extension.name}", **options)
        translated._needs_stub = False
        return translated

    def _compile(self, extension: Extension, kept: Path) -> None:
        self.build_extension(extension)
        for older in CACHE.glob(f"{extension.name}-*"):
            older.unlink()
        # In two steps, so that a build which is stopped leaves no half file to be reused.
        shutil.copy(self.get_ext_fullpath(extension.name), f"{kept}.part")
        os.replace(f"{kept}.part", kept)
