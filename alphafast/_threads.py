"""Runs independent pieces of work on threads, and stops them all when one fails or on Ctrl-C."""

import os
import threading
from collections.abc import Callable
from itertools import pairwise
from typing import TypeVar

from ._options import integer

T = TypeVar("T")

_PIECES_PER_WORKER = 8
_this_thread = threading.local()


def worker_count(workers: int) -> int:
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


def map_slices(work: Callable[[slice], T], count: int, workers: int) -> list[T]:
    """Calls `work` on slices that cover range(count), and returns the results in order."""
    workers = min(workers, count)
    if workers <= 1:
        return [work(slice(0, count))]
    from concurrent.futures import ThreadPoolExecutor, wait

    pieces = min(count, workers * _PIECES_PER_WORKER)
    cuts = [count * piece // pieces for piece in range(pieces + 1)]
    cancelled = threading.Event()
    pool = ThreadPoolExecutor(
        workers, initializer=setattr, initargs=(_this_thread, "cancelled", cancelled)
    )
    try:
        futures = [pool.submit(work, slice(*ends)) for ends in pairwise(cuts)]
        # Windows does not deliver Ctrl-C to an untimed wait.
        while wait(futures, timeout=0.2).not_done:
            pass
        return [future.result() for future in futures]
    finally:
        cancelled.set()
        pool.shutdown(cancel_futures=True)
