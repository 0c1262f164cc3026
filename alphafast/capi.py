"""Optimal lengths and codewords for compiled callers, with no Python objects and no GIL.

Cython reads `capi.pxd`, and C includes `alphafast.h` from `alphafast.get_include()`. Both take the
functions from this module's `__pyx_capi__`, as Numba's `get_cython_function_address` does.
"""

from ._backend import BACKEND, kernels

if BACKEND != "cython":
    raise ImportError(
        "alphafast.capi needs the compiled kernels, and alphafast is running in pure Python. "
        "Unset ALPHAFAST_BACKEND, or reinstall with a C compiler and pip's --no-cache-dir."
    )

__all__: list[str] = []
__pyx_capi__: dict[str, object] = vars(kernels.optimal)["__pyx_capi__"]
