"""Where compilers find the package's header."""

from pathlib import Path

from .public import public


@public
def get_include() -> str:
    """The folder of alphafast.h, for an extension's `include_dirs`.

    Examples
    --------
    >>> import os
    >>> os.listdir(get_include())
    ['alphafast.h']
    """
    return str(Path(__file__).parents[1] / "include")
