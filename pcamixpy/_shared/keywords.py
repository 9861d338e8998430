"""Options that many calls share, declared once as a TypedDict of `Annotated[type, default]`."""

import difflib
import functools
import inspect
import typing
from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from .docstrings import spliced
from .messages import listing
from .progress import showing

F = TypeVar("F", bound=Callable[..., Any])


@functools.cache
def _parameters(options: Any) -> list[inspect.Parameter]:
    hints = typing.get_type_hints(options, include_extras=True)
    return [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=hint.__metadata__[0])
        for name, hint in hints.items()
    ]


def with_defaults(options: Any, given: Mapping[str, Any]) -> dict[str, Any]:
    """Give the value of each key of a TypedDict: the one given, or its default."""
    return {
        parameter.name: given.get(parameter.name, parameter.default)
        for parameter in _parameters(options)
    }


def spelt_out(function: F) -> F:
    """Show `**options: Unpack[...]` as keywords to completion and `help`, and refuse others.

    The call runs with the progress bars that it asks for.
    """
    signature = inspect.signature(function)
    *explicit, rest = signature.parameters.values()
    signature = signature.replace(
        parameters=explicit + _parameters(*typing.get_args(rest.annotation))
    )
    names = [name for name in signature.parameters if name != "self"]
    n_positional = sum(parameter.kind is parameter.POSITIONAL_OR_KEYWORD for parameter in explicit)

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        if len(arguments) > n_positional:
            n_named = n_positional - ("self" in signature.parameters)
            name = "sparsity" if "sparsity" in names else names[n_named]
            raise TypeError(
                f"The options of {function.__name__} go by name, as in {name}=. "
                f"Got {arguments[n_positional]!r} without one."
            )
        if unknown := [name for name in keywords if name not in names]:
            close = difflib.get_close_matches(unknown[0], names, n=1)
            raise TypeError(
                f"Unexpected keyword {unknown[0]!r}. "
                + (f"Did you mean {close[0]}=? " if close else "")
                + f"The options are {listing(names, str, len(names))}."
            )
        with showing(keywords.get("progress", True)):
            return function(*arguments, **keywords)

    checked.__signature__ = signature  # type: ignore[attr-defined]
    return cast(F, spliced(checked))
