"""What every kind of variable does: read cells, give terms, rebuild a column, and save itself."""

import abc
import enum
from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd
from typing_extensions import Self

from pcamixpy._shared.typing import Array, Floats, Ints
from pcamixpy._table.columns.cells import Cells, read_cells
from pcamixpy._table.columns.overrides import Kind
from pcamixpy._table.columns.transforms import Transform

Record: TypeAlias = dict[str, Any]


class Added(enum.Enum):
    """Levels that the analysis adds. Not being text, they cannot clash with a real level."""

    OTHER = "(other)"
    MISSING = "(missing)"

    def __str__(self) -> str:
        return self.value


@dataclass(frozen=True, kw_only=True)
class Variable(abc.ABC):
    """A column as the analysis sees it.

    It is measured on a share `answered` of the rows' weight. That is 1 if its missing values are
    filled, since they then count as rows. Its *coded* column holds floats with NaN for a missing
    value or, if it goes `by_level`, positions in `levels` with -1.
    """

    kind: ClassVar[Kind]
    saved_as: ClassVar[str]
    by_level: ClassVar[bool] = False

    name: Hashable
    weight: float = 1.0
    answered: float = 1.0
    levels: tuple[Hashable, ...] = ()
    # The rows at each level that is a term, whatever their weights; none in an older saved file.
    counts: tuple[int, ...] = ()
    # Values that the fit saw and took for missing values.
    off_scale: tuple[Hashable, ...] = ()
    # A companion shows the levels of a column that another variable stands for.
    companion: bool = False
    passive: tuple[Hashable, ...] = ()
    transform: Transform | None = None

    @property
    def column(self) -> Hashable:
        """The name under which the cells were read."""
        return self.name

    @property
    def missing_count(self) -> bool:
        """Whether rows with a missing value are compared with the others, and not skipped."""
        return False

    def read(self, series: "pd.Series[Any]") -> Cells:
        """Read a column of new rows."""
        cells = read_cells(self.name, series, as_levels=bool(self.levels))
        return cells.split(self.passive)[0] if self.passive else cells

    @property
    @abc.abstractmethod
    def term_levels(self) -> Sequence[Hashable]:
        """Each term's level, or None for a term that stands for the whole variable."""

    @property
    def n_terms(self) -> int:
        """The number of its terms."""
        return len(self.term_levels)

    @property
    @abc.abstractmethod
    def centre(self) -> Sequence[float]:
        """The mean of each raw term."""

    @property
    def units(self) -> tuple[float, ...]:
        """The origin, offset and scale that standardise coded floats; nothing for levels."""
        return ()

    @property
    def stretch(self) -> float:
        """The standard deviation of a number that is not to be standardised, and else 1."""
        return 1.0

    @property
    def missing_position(self) -> int:
        """Where missing cells go: a level of their own, or -1 if they stay missing values."""
        return -1

    @property
    def ranked(self) -> tuple[int, ...]:
        """The positions of the terms from lowest to highest, if they have a known order."""
        return ()

    @property
    @abc.abstractmethod
    def share_of_ones(self) -> float:
        """The share of ones or True in a complete column of those two values, and otherwise 0."""

    @property
    def coarseness(self) -> float:
        """The step between neighbouring coded values, if there are few in a known order; else 0."""
        return float(len(self.ranked) > 2)

    @property
    def farthest(self) -> float:
        """How many standard deviations a number's farthest value lies from its mean; else 0."""
        return 0.0

    @property
    def attenuation(self) -> float:
        """The correlation of a latent item's scores with the normal variable behind it, or 1."""
        return 1.0

    @property
    def summed(self) -> "Variable":
        """The variable whose products are summed: a latent item's are those of its ranks."""
        return self

    def as_summed(self, coded: Array) -> Array:
        """Recode a column for the `summed` variable."""
        return coded

    @property
    def analysed(self) -> "Variable":
        """The way back from a `summed` variable to the one that is analysed."""
        return self

    @property
    def coefficients(self) -> Floats:
        """The `analysed` variable's raw terms, as rows of coefficients on this one's."""
        return np.eye(len(self.term_levels))

    def in_own_units(self, coded: Array) -> Array:
        """Undo a number's transform, or turn a latent item's scores back into ranks."""
        return coded

    @property
    def direction(self) -> int | None:
        """The term that rises with the variable, if it can be an item of a scale."""
        return 0

    @property
    @abc.abstractmethod
    def endorsed(self) -> float:
        """How far up its few steps an item's mean lies, from 0 to 1; 0 for any other variable."""

    @property
    def is_item(self) -> bool:
        """Whether it has a few steps in a known order, as an item of a questionnaire does."""
        return self.endorsed > 0

    @abc.abstractmethod
    def as_item(self, coded: Array) -> tuple[Floats, tuple[float, ...]]:
        """Give the answers in their own units, and the ends of their scale if those are known."""

    def stray_codes(self, cells: Cells) -> list[float]:
        """Find likely codes for no answer among new measured cells."""
        return []

    def measure(self, cells: Cells) -> Cells:
        """Restate cells so that their missing values are this variable's."""
        return cells

    @abc.abstractmethod
    def code(self, cells: Cells) -> Array:
        """Turn measured cells into the coded column."""

    @abc.abstractmethod
    def place(self, values: Collection[Hashable]) -> tuple[Ints, Floats]:
        """Give the term that each of some values falls in, or -1, and what it adds to it raw."""

    @abc.abstractmethod
    def classes(self, cells: Cells) -> Cells:
        """Restate cells in the fit's own levels, from lowest to highest, if there are any."""

    @abc.abstractmethod
    def moved(self, means: Floats, variances: Floats) -> Self:
        """Measure again, from new moments of the raw terms. A constant gets a weight of zero."""

    @abc.abstractmethod
    def reweighted(self, coded: Array, weights: Floats) -> Self:
        """Measure again under other row weights. A constant gets a weight of zero."""

    @abc.abstractmethod
    def rebuild(self, raw: Floats) -> Any:
        """Turn rows of predicted raw terms into a column."""

    @abc.abstractmethod
    def likeliest(self, raw: Floats) -> Floats:
        """Turn rows of predicted raw terms into the nearest values, ranks or levels' positions."""

    @abc.abstractmethod
    def dump(self) -> Record:
        """Give the keys of the saved format that belong to this kind."""

    @classmethod
    @abc.abstractmethod
    def fields_of(cls, record: Record) -> Record:
        """Read back the fields that `dump` wrote."""
