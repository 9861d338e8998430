"""Groups of terms, which enter and leave a component together."""

import numpy as np

from pcamixpy._core.factor.interface import Factor
from pcamixpy._shared.typing import Floats, Ints


class Groups:
    """A partition of the terms. `index` numbers each term's group from 0, in any order."""

    def __init__(self, index: Ints) -> None:
        self.index = index
        self.sizes = np.bincount(index)
        self._order = np.argsort(index, kind="stable")
        self._starts = np.cumsum(self.sizes) - self.sizes
        self._adjacent = bool((np.diff(index) >= 0).all())

    def sum(self, values: Floats) -> Floats:
        """Add up the rows of each group."""
        ordered = values if self._adjacent else values[self._order]
        if len(self.sizes) == len(values):  # reduceat is slow even on groups of one
            return ordered
        return np.add.reduceat(ordered, self._starts)

    def norms(self, values: Floats) -> Floats:
        """Take each group's Euclidean norm in each column."""
        return np.sqrt(self.sum(values * values))

    def members(self) -> list[Ints]:
        """List the terms of each group."""
        return list(np.split(self._order, self._starts[1:]))

    def largest_norm(self, factor: Factor) -> float:
        """Find the paper's γ_max: the largest spectral norm of a group's columns."""
        return max(factor.norm(terms) for terms in self.members())
