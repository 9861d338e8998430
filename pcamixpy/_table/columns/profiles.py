"""The profiles of a table's columns."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from pcamixpy._shared.typing import Ints

from .block import Block
from .cells import PassiveCells
from .profile import Profile
from .sample import Sample


class Profiles(Mapping[Hashable, Profile]):
    """Each column's profile, and that of its passive cells if it has any.

    Columns of plain numbers stand in `blocks`, and get a `Profile` only when one is asked for.
    """

    def __init__(
        self,
        names: Sequence[Hashable],
        own: Mapping[Hashable, Profile],
        blocks: Sequence[Block] = (),
        sample: Sample | None = None,
    ) -> None:
        self.names = names
        self.own = own
        self.blocks = blocks
        self._sample = sample
        self._of_blocks: dict[Hashable, Profile] = {}

    @classmethod
    def of(cls, profiles: Mapping[Hashable, Profile]) -> "Profiles":
        """Take a profile of each column, as chunks have."""
        return cls([name for name in profiles if not isinstance(name, PassiveCells)], profiles)

    def __getitem__(self, name: Hashable) -> Profile:
        if name in self.own:
            return self.own[name]
        if name not in self._of_blocks:
            assert self._sample is not None
            block, place = self.place(self._positions[name])
            self._of_blocks[name] = block.profile(place, self._sample)
        return self._of_blocks[name]

    def __iter__(self) -> Iterator[Hashable]:
        yield from self.names
        yield from (name for name in self.own if isinstance(name, PassiveCells))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def locate(self, names: Iterable[Hashable]) -> list[int]:
        """Give the positions of those of some columns that the table has."""
        return [self._positions[name] for name in names if name in self._positions]

    def place(self, position: int) -> tuple[Block, int]:
        """Find a column's block, and its place there."""
        number, place = self._places[position].tolist()
        return self.blocks[number], place

    @property
    def n_missing(self) -> Ints:
        """The missing values of each column."""
        counts = np.zeros(len(self.names), dtype=np.int64)
        for block in self.blocks:
            counts[block.positions] = block.n_missing
        for position in self.locate(self.own):
            counts[position] = self.own[self.names[position]].n_missing
        return counts

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return dict(zip(self.names, range(len(self.names)), strict=True))

    @cached_property
    def _places(self) -> Ints:
        places = np.zeros((len(self.names), 2), dtype=np.intp)
        for number, block in enumerate(self.blocks):
            places[block.positions, 0] = number
            places[block.positions, 1] = np.arange(len(block.positions))
        return places
