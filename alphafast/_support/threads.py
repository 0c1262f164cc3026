"""Runs independent pieces of work on threads, and stops them all when one fails or on Ctrl-C."""

import os
import threading
from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from .options import integer
from .types import Integer

T = TypeVar("T")
R = TypeVar("R")

_PIECES_PER_WORKER = 16
_this_thread = threading.local()


def worker_count(workers: Integer) -> int:
    """Checks a `workers=` argument; -1 means every core."""
    workers = integer("workers", workers)
    if workers == -1:
        affinity = getattr(os, "sched_getaffinity", None)
        return len(affinity(0)) if affinity else os.cpu_count() or 1
    if workers < 1:
        raise ValueError(f"workers must be positive, or -1 for every core, not {workers}")
    return workers


def raise_if_cancelled() -> None:
    """Kernels call this now and then, since signals reach only the main thread."""
    cancelled = getattr(_this_thread, "cancelled", None)
    if cancelled is not None and cancelled.is_set():
        raise InterruptedError("the call that started this work has ended")


def map_threads(work: Callable[[T], R], items: Sequence[T], workers: int) -> list[R]:
    """`map` on this thread and `workers` - 1 others. Raises the error of the first item to fail.

    The caller works too, unlike with a ThreadPoolExecutor, so a short call starts fewer threads.
    """
    if min(workers, len(items)) <= 1:
        return [work(item) for item in items]
    results: list[Any] = [None] * len(items)
    errors: dict[int, Exception] = {}
    pending, cancelled = deque(range(len(items))), threading.Event()

    def take_items() -> None:
        while not errors and not cancelled.is_set():
            try:
                i = pending.popleft()
            except IndexError:
                return
            try:
                results[i] = work(items[i])
            except Exception as error:
                errors[i] = error

    def help_out() -> None:
        _this_thread.cancelled = cancelled
        take_items()

    helpers = []
    try:
        for _ in range(min(workers, len(items)) - 1):
            helper = threading.Thread(target=help_out)
            helper.start()
            helpers.append(helper)
        take_items()
        for helper in helpers:
            # Windows does not deliver Ctrl-C to an untimed wait.
            while helper.is_alive():
                helper.join(0.2)
    finally:
        cancelled.set()
        for helper in helpers:
            helper.join()
    if errors:
        raise errors[min(errors)]
    return results


def slices(count: int, workers: int) -> list[slice]:
    """Covers range(count) in enough pieces to keep the workers evenly busy."""
    pieces = min(count, workers * _PIECES_PER_WORKER if workers > 1 else 1)
    return [slice(count * i // pieces, count * (i + 1) // pieces) for i in range(pieces)]
