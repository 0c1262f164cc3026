"""Builds each src/NAME.pyx as alphafast._kernels.NAME. A failed build leaves the fallback."""

import os
import sys
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup

# The first keeps rounding the same on every platform; the second lets float loops vectorise.
flags = ["-ffp-contract=off", "-fno-trapping-math"]
if "-O" not in os.environ.get("CFLAGS", ""):
    flags.append("-O3")

extensions = cythonize(
    [
        Extension(
            f"alphafast._kernels.{source.stem}",
            [source.as_posix()],
            include_dirs=["src", numpy.get_include()],
            depends=["src/portable.h"],
            define_macros=[("NPY_NO_DEPRECATED_API", "NPY_1_7_API_VERSION")],
            extra_compile_args=[] if sys.platform == "win32" else flags,
        )
        for source in sorted(Path("src").glob("*.pyx"))
    ],
    build_dir="build",
    include_path=["src", "."],
    compiler_directives={
        "language_level": 3,
        "binding": False,
        "cdivision": True,
    },
)
for extension in extensions:
    extension.optional = os.environ.get("ALPHAFAST_BACKEND") != "cython"

setup(ext_modules=extensions, options={"build_ext": {"parallel": os.cpu_count()}})
