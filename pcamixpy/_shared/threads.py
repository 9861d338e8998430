"""Array work on a few threads. NumPy and SciPy release the interpreter lock while they compute."""

import functools
import math
import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController

from .progress import track

T = TypeVar("T")
R = TypeVar("R")
S = TypeVar("S")

# Memory bandwidth limits the gain from more threads, and each one needs its own scratch space.
_MAX_THREADS = 4
# With fewer terms than this, BLAS takes longer to wake its threads than to work alone.
BLAS_TERMS = 400
_MIN_ROWS = 50_000
# On a few columns, NumPy's calls are so brief that threads would queue for the interpreter lock.
_MIN_NARROW_ROWS = 200_000

_blas_limited = threading.Lock()


@functools.cache
def _libraries() -> Any:
    return ThreadpoolController()


@contextmanager
def serial_blas(wanted: bool = True) -> Iterator[None]:
    """Keep BLAS from waking its threads, which go on spinning and take the cores from ours."""
    # The setting is global, so only one caller at a time may change and restore it.
    if not wanted or not _blas_limited.acquire(blocking=False):
        yield
        return
    try:
        with _libraries().limit(limits=1, user_api="blas"):
            yield
    finally:
        _blas_limited.release()


def thread_count() -> int:
    """Count the threads to use: OMP_NUM_THREADS, which Dask and joblib set, or the cores."""
    wanted = os.environ.get("OMP_NUM_THREADS", "")
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return max(min(int(wanted) if wanted.isdigit() else cores or 1, _MAX_THREADS), 1)


def stripes(n_rows: int, width: int = 1, cells: int = 1 << 18, least: int = 256) -> list[slice]:
    """Cut rows into even stripes of about `cells` cells. No rows make one empty stripe."""
    n_rows = max(n_rows, 1)
    step = math.ceil(n_rows / math.ceil(n_rows / max(cells // max(width, 1), least)))
    return [slice(start, start + step) for start in range(0, n_rows, step)]


def map_rows(
    work: Callable[[T], R],
    items: Sequence[T],
    n_rows: int,
    gather: Callable[[Iterator[R]], S],
    label: str = "",
    narrow: bool = False,
) -> S:
    """Apply `work` to each item, on threads if the table is long, and gather the results in order.

    This is no generator, since one left unfinished by an error would keep BLAS on one thread.
    """
    if n_rows < (_MIN_NARROW_ROWS if narrow else _MIN_ROWS):
        with serial_blas(narrow):
            return gather(map(work, track(items, label)))
    with serial_blas(), ThreadPoolExecutor(thread_count()) as pool:
        pairs = zip(track(items, label), pool.map(work, items), strict=True)
        return gather(result for _, result in pairs)
