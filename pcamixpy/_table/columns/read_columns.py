"""A table's columns once they are read, and the rows that count."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from pcamixpy._shared.typing import Floats, Ints, Mask

from .block import Block
from .cells import Cells
from .options import Options
from .profile import Profile
from .profiles import Profiles
from .sample import Sample
from .spread import Spread
from .transforms import TRANSFORMS


@dataclass(frozen=True)
class ReadColumns:
    """The cells and profiles of a sample's rows. `own` has the cells that are in no block."""

    own: Mapping[Hashable, Cells]
    profiles: Profiles
    sample: Sample

    def cells(self, name: Hashable) -> Cells:
        """Give a column's cells."""
        if name in self.own:
            return self.own[name]
        block, place = self.profiles.place(self.profiles.locate([name])[0])
        return block.cells(place)

    def numbers(self) -> Iterator[tuple[Ints, Floats]]:
        """Yield the positions of all the columns of numbers, and their values as columns × rows."""
        for block in self.profiles.blocks:
            yield block.positions, block.values
        for name, cells in self.own.items():
            if cells.levels is None and cells.source in ("numbers", "text"):
                yield np.array(self.profiles.locate([name])), cells.values[None]

    def with_cells(self, changed: Mapping[Hashable, Cells]) -> "ReadColumns":
        """Give some columns other cells, and measure those columns again."""
        old = self.profiles
        profiles = {name: Profile.of(cells, self.sample) for name, cells in changed.items()}
        return ReadColumns(
            {**self.own, **changed},
            Profiles(old.names, {**old.own, **profiles}, old.blocks, self.sample),
            self.sample,
        )

    def transformed(self, chosen: Mapping[Hashable, str]) -> "ReadColumns":
        """Fit the named transform of each of some columns, and measure its values anew."""
        old = self.profiles
        profiles = dict(old.own)
        for name, kind in chosen.items():
            if not old[name].n_present:
                continue
            cells = self.cells(name)
            transform = TRANSFORMS[kind].fitted(cells.values, self.sample.weights)
            values = transform.apply(name, cells.values)
            positive = self.sample.positive
            rows = slice(None) if positive is None else positive
            spread = Spread.of(values[rows], self.sample.take(rows).weights)
            profiles[name] = replace(old[name], spread=spread, transform=transform)
        return replace(self, profiles=Profiles(old.names, profiles, old.blocks, self.sample))

    def complete_in(self, missing: Iterable[Mask]) -> "ReadColumns":
        """Drop the rows that lack any of some columns, whose missing cells are marked."""
        kept = complete_rows(missing)
        if kept is None:
            return self
        sample = self.sample.keeping(kept)
        blocks = [
            Block.of(block.names, block.positions, block.values[:, kept], sample)
            for block in self.profiles.blocks
        ]
        in_blocks = ReadColumns({}, Profiles(self.profiles.names, {}, blocks, sample), sample)
        return in_blocks.with_cells({name: cells.take(kept) for name, cells in self.own.items()})

    def blank_in(self, missing: Iterable[Mask], options: Options) -> "ReadColumns":
        """Mark the rows that lack all of some columns, and hide their supplementary cells."""
        blank = blank_rows(missing)
        if blank is None:
            return self
        others = [name for name in self.profiles if options.role(name) == "supplementary"]
        hidden = self.with_cells({name: self.cells(name).without(blank) for name in others})
        return replace(hidden, sample=replace(self.sample, blank=blank))


def blank_rows(missing: Iterable[Mask]) -> Mask | None:
    """Mark the rows that are missing in every column; None if there is no such row.

    Each mask is of one column, or of a block's columns × rows.
    """
    blank = None
    for marks in missing:
        lacks_all = np.atleast_2d(marks).all(axis=0)
        blank = lacks_all if blank is None else blank & lacks_all
        if not blank.any():
            return None
    return blank


def complete_rows(missing: Iterable[Mask]) -> Mask | None:
    """Mark the rows that are missing in no column; None if that is all of them."""
    lacks_any: Mask = np.zeros((), dtype=bool)
    for marks in missing:
        lacks_any = lacks_any | np.atleast_2d(marks).any(axis=0)
    return ~lacks_any if lacks_any.any() else None
