"""Progress bars that appear only once work has proved long."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any, TypeVar

from tqdm import TqdmWarning, tqdm

T = TypeVar("T")

# For shorter work, a bar would only flicker.
DELAY_SECONDS = 2.0

_shown: ContextVar[object] = ContextVar("progress", default=False)


@contextmanager
def showing(progress: object) -> Iterator[None]:
    """Allow or forbid bars for the work done inside. Each entry point does this."""
    token = _shown.set(progress)
    try:
        yield
    finally:
        _shown.reset(token)


def is_shown() -> bool:
    """Tell whether bars are allowed, so that work put off until later can ask for the same."""
    return bool(_shown.get())


def track(items: Iterable[T], label: str) -> Iterable[T]:
    """Iterate over items, behind a bar if those are allowed and the loop outlasts the delay."""
    wanted = label and is_shown()
    return tqdm(items, desc=label, delay=DELAY_SECONDS, leave=False) if wanted else items


def dask_bar(label: str) -> Any:
    """Make a context in which work on Dask's local schedulers shows the same bar."""
    if not is_shown():
        return nullcontext()
    with warnings.catch_warnings():
        # In a notebook, the import asks for widgets that a text bar does not need.
        warnings.simplefilter("ignore", TqdmWarning)
        from tqdm.dask import TqdmCallback
    return TqdmCallback(tqdm_class=tqdm, desc=label, delay=DELAY_SECONDS, leave=False)
