"""Warnings, wording, and the argument checks that every call words in the same way."""

import importlib
import inspect
import itertools
import numbers
import os
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from types import ModuleType
from typing import Any, Literal, TypeAlias

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep
# Warnings of which a record keeps the content: a codebook's remarks, and a fit's findings.
Recorded: TypeAlias = Literal["remarks", "findings"]
_collected: ContextVar[tuple[list[str], Collection[Recorded]] | None] = ContextVar(
    "warnings", default=None
)


class PCAmixWarning(UserWarning):
    """The analysis ran, but made a choice or met a condition that you should know about.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", pcamixpy.PCAmixWarning)
    ...     result = pcamixpy.datasets.load_acs().pcamix.fit()
    """


class UnavailableError(ValueError, AttributeError):
    """Something was asked of a result that does not have it. `hasattr` may probe for it."""


def warn(message: str, topic: Recorded | None = None) -> None:
    """Warn at the first line of the call stack that is outside this package."""
    if (collector := _collected.get()) is not None:
        messages, unwanted = collector
        if topic not in unwanted:
            messages.append(message)
        return
    frame = inspect.currentframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level = level + 1
    warnings.warn(message, PCAmixWarning, stacklevel=level)


@contextmanager
def collecting(without: Collection[Recorded] = ()) -> Iterator[list[str]]:
    """Keep the warnings of some work in a list, for a report to show in their place.

    Those on the topics in `without` are dropped.
    """
    messages: list[str] = []
    token = _collected.set((messages, without))
    try:
        yield messages
    finally:
        _collected.reset(token)


def listing(
    items: Iterable[Any], show: Callable[[Any], str] = repr, limit: int = 8, sep: str = ", "
) -> str:
    """Join the first few items with commas, and count the rest."""
    items = list(items)
    text = sep.join(show(item) for item in items[:limit])
    return text if len(items) <= limit else f"{text} and {len(items) - limit:,} more"


def few_names(names: Iterable[str]) -> str:
    """Join as many names as fit a short warning, up to five, and count the rest."""
    names = list(names)
    lengths = itertools.accumulate(len(name) + 2 for name in names[:5])
    return listing(names, str, max(sum(length <= 150 for length in lengths), 1))


def shorten(name: Any, width: int = 60) -> str:
    """Cut the middle out of a long name: questions often differ only at one end."""
    text = " ".join(str(name).splitlines())
    if len(text) <= width:
        return text
    head = text[: width * 2 // 5]
    tail = text[-(width * 3 // 5 - 2) :]
    return f"{head.rpartition(' ')[0] or head} … {tail.partition(' ')[2] or tail}"


def quoted(name: Any) -> str:
    """Quote a name for a message, shortened if it is long text."""
    return repr(shorten(name) if isinstance(name, str) else name)


def rounded(value: float) -> str:
    """Write a number with three digits, or with all its whole ones."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value + 0.0:.3g}"


def fixed(value: float, digits: int = 2) -> str:
    """Write a number with some decimals, and no minus sign before a zero."""
    return f"{round(value, digits) + 0.0:.{digits}f}"


def counted(number: int, noun: str) -> str:
    """Write a number with its noun, as in "1 row" or "2,000 rows"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def check_choice(name: str, value: object, allowed: Sequence[str]) -> None:
    """Refuse a value that is not one of the allowed words."""
    if not isinstance(value, str) or value not in allowed:
        raise ValueError(f"{name} must be one of {listing(allowed)}; got {value!r}.")


def check_count(name: str, value: object, least: int = 1) -> int:
    """Return a whole number of at least `least`, or refuse it."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}; got {value!r}.")
    return int(value)


def check_share(name: str, value: object, allow_one: bool = False) -> float:
    """Return a number strictly between 0 and 1 (or 1, if allowed), or refuse it."""
    if isinstance(value, numbers.Real) and (0 < float(value) < 1 or (allow_one and value == 1)):
        return float(value)
    top = "at most" if allow_one else "below"
    raise ValueError(f"{name} must be above 0 and {top} 1; got {value!r}.")


def check_fraction(name: str, value: object) -> float:
    """Return a number from 0 to 1, or refuse it."""
    if isinstance(value, numbers.Real) and 0 <= float(value) <= 1:
        return float(value)
    raise ValueError(f"{name} must be a number from 0 to 1; got {value!r}.")


def require(module: str, extra: str) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f'This needs {module}, which is not installed. Run: pip install "pcamixpy[{extra}]"'
        ) from error
