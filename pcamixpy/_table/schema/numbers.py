"""Many variables of plain numbers, as arrays over the variables."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from pcamixpy._shared.typing import Floats, Ints, Mask

from .numeric import Numeric, share_of_ones
from .variable import Variable


@dataclass(frozen=True)
class Numbers:
    """The fields of some `Numeric` variables, with `low` and `high` for their bounds."""

    name: Any  # an array of objects
    weight: Floats
    answered: Floats
    origin: Floats
    offset: Floats
    scale: Floats
    standardize: Mask
    low: Floats
    high: Floats
    step: Floats

    # What is the same for them all.
    kind: ClassVar[str] = "numeric"
    transform: ClassVar[None] = None
    n_terms: ClassVar[int] = 1
    by_level: ClassVar[bool] = False
    companion: ClassVar[bool] = False
    attenuation: ClassVar[float] = 1.0

    @classmethod
    def measured(
        cls,
        names: Sequence[Hashable],
        spreads: Floats,
        missing_weight: Floats,
        step: Floats,
        weight: Floats,
        skip_missing: bool,
        standardize: bool,
    ) -> "Numbers":
        """Standardise columns, given the fields of their `Spread` as rows.

        Unless they `skip_missing` values, those take the mean, which shrinks the spread.
        """
        present, origin, offset, std, low, high = spreads
        total = present + missing_weight
        measured = present if skip_missing else total
        return cls(
            name=objects(names),
            weight=weight,
            answered=measured / total,
            origin=origin,
            offset=offset,
            scale=std * np.sqrt(present / measured),
            standardize=np.full(len(names), standardize),
            low=low,
            high=high,
            step=step,
        )

    @classmethod
    def of(cls, variables: Sequence[Numeric]) -> "Numbers":
        """Gather variables that each `can_hold`."""

        def each(field: str, dtype: type = float) -> Any:
            return np.array([getattr(variable, field) for variable in variables], dtype)

        low, high = each("bounds").reshape(-1, 2).T
        return cls(
            name=objects([variable.name for variable in variables]),
            weight=each("weight"),
            answered=each("answered"),
            origin=each("origin"),
            offset=each("offset"),
            scale=each("scale"),
            standardize=each("standardize", bool),
            low=low,
            high=high,
            step=each("step"),
        )

    @staticmethod
    def can_hold(variable: Variable) -> bool:
        """Tell whether a variable is numbers that are read as they are."""
        if type(variable) is not Numeric or variable.transform:
            return False
        return variable.source == "numbers" and bool(variable.bounds) and not variable.passive

    @classmethod
    def joined(cls, parts: Sequence["Numbers"]) -> "Numbers":
        """Put some side by side."""
        parts = parts or [cls.of([])]
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.name)

    def take(self, places: Ints | Mask | slice) -> "Numbers":
        """Keep some of the variables."""
        return Numbers(*(getattr(self, field.name)[places] for field in fields(self)))

    def one(self, place: int) -> Numeric:
        """Give one of the variables."""
        return Numeric(
            name=self.name[place],
            weight=float(self.weight[place]),
            answered=float(self.answered[place]),
            origin=float(self.origin[place]),
            offset=float(self.offset[place]),
            scale=float(self.scale[place]),
            standardize=bool(self.standardize[place]),
            bounds=(float(self.low[place]), float(self.high[place])),
            step=float(self.step[place]),
        )

    @property
    def stretch(self) -> Floats:
        """The standard deviation of each that is not to be standardised, and else 1."""
        return np.where(self.standardize, 1.0, self.scale)

    @property
    def farthest(self) -> Floats:
        """How many standard deviations each one's farthest value lies from its mean."""
        return np.maximum(self.high - self.origin, self.origin - self.low) / self.scale

    @property
    def share_of_ones(self) -> Floats:
        """The share of ones in each complete column of zeros and ones, and otherwise 0."""
        return share_of_ones(self.origin + self.offset, self.scale)


def objects(items: Sequence[Any]) -> Any:
    """Make a flat array of any objects, even of tuples."""
    return np.fromiter(items, dtype=object, count=len(items))
