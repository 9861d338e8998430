"""The columns whose cross-products a tally holds, and the linear maps between them.

The *slots* are a constant, each level's indicator and, for a numeric column, its standardised
value and whether it is present. Whatever is learnt later (the overall mean, a new level, pooling,
text that proves numeric) is a linear map of those slots.
"""

from collections.abc import Hashable, Iterator, Mapping

import numpy as np

from pcamixpy._table.codebook.decide import is_set_aside
from pcamixpy._table.columns import text
from pcamixpy._table.columns.cells import Cells, recode
from pcamixpy._table.columns.limits import MAX_STREAMED_TERMS, check_terms
from pcamixpy._table.columns.options import Options
from pcamixpy._table.columns.profile import Profile
from pcamixpy._table.schema.variable import Variable

from .matrix import Scaled
from .packing import Coded
from .products import Entry

_Entries = Iterator[Entry]
# The first two slots mark the rows that have an answer, and those that have none.
ANSWERING, BLANK = ROWS = 0, 1


def presence(profile: Profile, start: int, variable: Variable) -> list[int]:
    """List the slots that add up to a variable's presence."""
    if variable.missing_position >= 0:
        return [ANSWERING]
    if profile.levels is None:
        return [start + 1]
    return (start + np.flatnonzero(variable.place(profile.levels)[0] >= 0)).tolist()


def layout(
    profiles: Mapping[Hashable, Profile], options: Options
) -> tuple[dict[Hashable, int], int]:
    """Give the first slot of each column that has any, and the number of slots."""
    held = {
        name: profile
        for name, profile in profiles.items()
        if profile.n_present and not is_set_aside(profile, options)
    }
    sizes = {name: 1 if p.levels is None else len(p.levels) for name, p in held.items()}
    check_terms(sizes, MAX_STREAMED_TERMS, "chunks and Dask")
    starts = {}
    size = len(ROWS)
    for name, profile in held.items():
        starts[name] = size
        size += 2 if profile.levels is None else len(profile.levels)
    return starts, size


def _scale(profile: Profile) -> float:
    return profile.spread.std or 1.0


def slots_of(cells: Cells, profile: Profile) -> list[Scaled | Coded]:
    if profile.levels is None:
        spread = profile.spread
        transform = profile.transform
        values = transform.apply(cells.name, cells.values) if transform else cells.values
        value = Scaled(values, spread.origin, spread.offset, _scale(profile))
        return [value, Coded(-cells.is_missing().astype(np.int8), 1)]
    slots = {level: slot for slot, level in enumerate(profile.levels)}
    targets = [slots.get(level, -1) for level in cells.levels or ()]
    return [Coded(recode(cells.values, targets), len(slots))]


def to_slots(old: Profile, start: int, new: Profile, target: int) -> _Entries:
    """Express a column's slots in a merged tally through its slots in one part."""
    if new.levels is not None:
        slots = {level: slot for slot, level in enumerate(new.levels, target)}
        for slot, level in enumerate(old.levels or (), start):
            yield slot, slots[level], 1.0
    elif old.levels is None:
        yield start, target, old.spread.std / _scale(new)
        yield start + 1, target, old.spread.mean_above(new.spread) / _scale(new)
        yield start + 1, target + 1, 1.0
    else:
        for slot, level in enumerate(old.levels, start):
            number = text.to_measurement(level)
            if number is not None and not np.isnan(number):
                yield slot, target, (number - new.spread.origin - new.spread.offset) / _scale(new)
                yield slot, target + 1, 1.0


def to_terms(profile: Profile, start: int, variable: Variable, target: int) -> _Entries:
    """Express a variable's raw terms through its slots."""
    if profile.levels is None and variable.units:
        yield start, target, _scale(profile) / variable.units[2]
        return
    missing_code = variable.missing_position
    if missing_code >= 0:
        for slot in ROWS if variable.answered == 1 else [ANSWERING]:
            yield slot, target + missing_code, 1.0
    # A number that never varies is one level, whose slot is its presence.
    terms, values = variable.place(profile.as_tick().levels or ())
    for position in np.flatnonzero(terms >= 0).tolist():
        slot = start + (profile.levels is None) + position
        yield slot, target + terms[position], values[position]
        if missing_code >= 0:
            yield slot, target + missing_code, -1.0
