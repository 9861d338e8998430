"""Progress bars that appear only once work has proved long."""

import warnings
from collections.abc import Iterable
from typing import Any, TypeVar

from tqdm import TqdmWarning, tqdm

T = TypeVar("T")

DELAY_SECONDS = 2.0


def track(items: Iterable[T], label: str, show: bool) -> Iterable[T]:
    """Iterate over items, behind a bar if `show` is set and the loop outlasts the delay."""
    return tqdm(items, desc=label, delay=DELAY_SECONDS, leave=False) if show else items


def dask_bar(label: str) -> Any:
    """Make a context in which work on Dask's local schedulers shows the same bar."""
    with warnings.catch_warnings():
        # In a notebook, the import asks for widgets that a text bar does not need.
        warnings.simplefilter("ignore", TqdmWarning)
        from tqdm.dask import TqdmCallback
    return TqdmCallback(tqdm_class=tqdm, desc=label, delay=DELAY_SECONDS, leave=False)
