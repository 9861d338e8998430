"""The codebook: the one record of what each column means, as arrays over the columns."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pcamixpy._shared.typing import Ints, Mask

from .entry import Entry


@dataclass(frozen=True, eq=False)
class Codebook(Mapping[Hashable, Entry]):
    """Each column's entry by its name, in the order of the table.

    `which` has each column's place among the `entries`, so twenty thousand plain measurements
    share one role, kind and reason. `n_levels` is 0 for a column that has none.
    """

    names: Sequence[Hashable]
    entries: tuple[Entry, ...]
    which: Ints
    n_missing: Ints
    n_levels: Ints

    def __getitem__(self, name: Hashable) -> Entry:
        return self.entries[int(self.which[self.positions[name]])]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self.names)

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def positions(self) -> dict[Hashable, int]:
        """Each column's position in the table."""
        return dict(zip(self.names, range(len(self.names)), strict=True))

    def where(self, test: Callable[[Entry], object]) -> Mask:
        """Mark the columns whose entry passes a test."""
        marks: Mask = np.array([bool(test(entry)) for entry in self.entries], bool)[self.which]
        return marks

    def select(self, test: Callable[[Entry], object]) -> dict[Hashable, Entry]:
        """Give the columns whose entry passes a test, without a look at each of the others."""
        positions = np.flatnonzero(self.where(test)).tolist()
        return {self.names[position]: self.entries[self.which[position]] for position in positions}

    def with_entries(self, by_position: Mapping[int, Entry]) -> "Codebook":
        """Give some columns other entries."""
        which = self.which.copy()
        which[list(by_position)] = len(self.entries) + np.arange(len(by_position))
        return replace(self, entries=(*self.entries, *by_position.values()), which=which)
