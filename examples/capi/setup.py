"""Builds the Cython caller and the C caller: python setup.py build_ext --inplace"""

from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

import alphafast

# Cython finds an installed capi.pxd by itself, but not that of an editable install.
beside_alphafast = str(Path(alphafast.__file__).parents[1])
setup(
    ext_modules=[
        *cythonize("from_cython.pyx", include_path=[beside_alphafast]),
        Extension("from_c", ["from_c.c"], include_dirs=[alphafast.get_include()]),
    ]
)
