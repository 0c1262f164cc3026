"""The command line.

parser         the arguments
codes, keys    the commands
inputs         their weights and lengths
reading/       weight files in
code_formats   codes out
sources        gzip and binary formats
limits         on size
files          standard streams, messages and progress
"""

import errno
import os
import re
import sys
from collections.abc import Sequence

from .files import say
from .limits import ARE_LIFTED
from .parser import make_parser

# As a shell reports a process that the signal ended.
_INTERRUPTED, _CLOSED_PIPE = 130, 141
_ERROR = 2
_WINDOWS = sys.platform == "win32"


def main(argv: Sequence[str] | None = None) -> int:
    options = make_parser().parse_args(argv)
    ARE_LIFTED.set(getattr(options, "no_limits", False))
    try:
        return int(options.run(options) or 0)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            _abandon_output()
            return _CLOSED_PIPE
        # Every other file is named where it is read or written.
        say(f"{error.filename or 'standard output'}: {error.strerror or error}")
        if not error.filename:
            _abandon_output()
    except MemoryError:
        say("out of memory")
    except (ValueError, TypeError, ImportError) as error:
        # The library names its arguments; here they are options.
        say(re.sub(r"^max_(length|memory)\b", r"--max-\1", str(error)))
    return _ERROR


def _is_closed_pipe(error: OSError) -> bool:
    # Windows reports one as an invalid argument. So it does a bad path, but then with the name.
    on_windows = _WINDOWS and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def _abandon_output() -> None:
    """Python would otherwise try to flush it again at exit, and complain."""
    if sys.stdout is not None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
