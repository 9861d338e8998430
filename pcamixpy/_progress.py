"""Progress bars that appear only once work has proved long."""

from collections.abc import Iterable
from typing import TypeVar

from tqdm import tqdm

T = TypeVar("T")

DELAY_SECONDS = 2.0


def track(items: Iterable[T], label: str, show: bool) -> Iterable[T]:
    """Iterate over items, behind a bar if `show` is set and the loop outlasts the delay."""
    return tqdm(items, desc=label, delay=DELAY_SECONDS, leave=False) if show else items
