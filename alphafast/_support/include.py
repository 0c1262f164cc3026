"""Where compilers find the package's header."""

from pathlib import Path

from .public import public


@public
def get_include() -> str:
    """The folder of alphafast.h and alphafast_keys.h, for a compiler's search path.

    Examples
    --------
    >>> import os
    >>> sorted(os.listdir(get_include()))
    ['alphafast.h', 'alphafast_keys.h']
    """
    return str(Path(__file__).parents[1] / "include")
