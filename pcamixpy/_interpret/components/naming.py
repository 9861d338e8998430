"""A fit with its components flipped or named."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pcamixpy._core.model.records import Fit
from pcamixpy._shared.messages import listing


def flip(fit: Fit, dims: Iterable[Hashable]) -> Fit:
    """Change the sign of some components."""
    model = fit.model
    if not (positions := [model.locate(dim) for dim in dims]):
        raise ValueError("Say which components to flip, as in flip(1) or flip('dim1', 'dim3').")
    signs = np.ones(model.n_components)
    signs[positions] = -1
    return fit.mixed(np.diag(signs), loadings=model.loadings * signs + 0.0)


def rename(fit: Fit, mapping: Any) -> Fit:
    """Give some components other names."""

    def locate(dim: Hashable) -> int:
        position = fit.model.locate(dim)
        name = mapping[dim]
        if re.fullmatch(r"dim\d+", str(name)) and name != f"dim{position + 1}":
            raise ValueError(f"{name!r} stands for another component's number. Choose a word.")
        return position

    names = with_names(fit.model.names, mapping, locate, "component", "trust")
    return replace(fit, model=replace(fit.model, renamed=names))


def with_names(
    present: Iterable[Any], mapping: Any, locate: Callable[[Any], int], noun: str, example: str
) -> tuple[Any, ...]:
    """Replace some names of components or clusters by text, keeping them all distinct."""
    if not isinstance(mapping, Mapping):
        raise ValueError(f"rename takes a mapping of {noun}s to names, as in {{1: {example!r}}}.")
    names = list(present)
    for key, name in mapping.items():
        position = locate(key)
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"A {noun}'s name must be text; got {name!r} for {key!r}.")
        names[position] = name
    if repeated := [text for text, count in Counter(map(str, names)).items() if count > 1]:
        raise ValueError(f"Two {noun}s would be called {listing(repeated)}. Change one name.")
    return tuple(names)
