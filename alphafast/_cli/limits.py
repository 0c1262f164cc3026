"""The limits on what the command line reads, since a small file can stand for a huge one."""

from contextvars import ContextVar

# Of a weight file after gzip, and of the keys that `keys decode` writes.
MAX_BYTES = 1 << 31
MAX_ROWS = 100_000_000
# Of JSON, a workbook, or the columns of Parquet that are used: a symbol and a weight a row, or so.
MAX_CELLS = 1 << 28
# Sample lines are parsed several times over, and a key takes ten times its size to print.
MAX_LINE_BYTES = 1 << 26

ARE_LIFTED = ContextVar("ARE_LIFTED", default=False)


class OverLimit(ValueError):
    pass


def check_limit(count: int, limit: int, what: str, opening: str = "more") -> None:
    if count > limit and not ARE_LIFTED.get():
        raise OverLimit(f"{opening} than the limit of {limit:,} {what}; --no-limits lifts it")
