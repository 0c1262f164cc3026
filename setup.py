"""Builds each src/NAME/bindings.pyx as alphafast._kernels.NAME."""

import os
import sys
from pathlib import Path

import numpy
from setuptools import Extension, setup

sys.path.insert(0, "src")
from building import BuildAfresh, BuildKernels

given = os.environ.get("CFLAGS", "")
# These come after the user's flags, and undo those that would change how floats round. The linker
# needs them too, or it adds code that makes the whole process flush tiny numbers to zero.
exact = ["-fno-fast-math", "-fno-unsafe-math-optimizations", "-ffp-contract=off"]
exact += ["-O3"] if "-O" not in given or "-Ofast" in given else []
# The first lets float loops vectorise. Debug information would cost a fifth of the build.
quick = ["-fno-trapping-math"] + ([] if "-g" in given else ["-g0"])
# Cython's short cuts for Python objects take long to compile, and the kernels have few of those.
short_cuts = ["USE_PYLONG_INTERNALS", "USE_UNICODE_INTERNALS", "USE_TYPE_SLOTS", "COMPRESS_STRINGS"]
plain = [(f"CYTHON_{name}", "0") for name in short_cuts]
plain += [("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")]

extensions = [
    Extension(
        f"alphafast._kernels.{source.parent.name}",
        [source.as_posix()],
        include_dirs=["src", numpy.get_include()],
        define_macros=[*plain, ("AF_WIDE", None)] if source.parent.name == "wide" else plain,
        # Microsoft's compiler needs C11 for a standard preprocessor.
        extra_compile_args=["/std:c11"] if sys.platform == "win32" else exact + quick,
        extra_link_args=[] if sys.platform == "win32" else exact,
    )
    for source in sorted(Path("src").glob("*/bindings.pyx"))
]

setup(ext_modules=extensions, cmdclass={"build": BuildAfresh, "build_ext": BuildKernels})
