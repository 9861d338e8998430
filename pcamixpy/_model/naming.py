"""A fit with its components turned round or named."""

import re
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from .._messages import listing
from .records import Fit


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
    if not isinstance(mapping, Mapping):
        raise ValueError("rename takes a mapping of components to names, as in {1: 'trust'}.")
    names = list(fit.model.names)
    for dim, name in mapping.items():
        position = fit.model.locate(dim)
        if not isinstance(name, str) or not name.strip():
            raise ValueError(f"A component's name must be text; got {name!r} for {dim!r}.")
        if re.fullmatch(r"dim\d+", name) and name != f"dim{position + 1}":
            raise ValueError(f"{name!r} stands for another component's number. Choose a word.")
        names[position] = name
    if repeated := {name for name in names if names.count(name) > 1}:
        raise ValueError(f"Two components would be called {listing(repeated)}. Change one name.")
    return replace(fit, model=replace(fit.model, renamed=tuple(names)))
