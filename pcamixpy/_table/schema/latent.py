"""An ordinal variable that stands for the normal one behind it."""

import math
from collections.abc import Collection, Hashable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np
from scipy.special import ndtri

from pcamixpy._shared.arrays import along
from pcamixpy._shared.typing import Array, Floats
from pcamixpy._table.columns.text import ranks_in

from .categorical import Categorical
from .ordinal import Ordinal
from .values import decode_array
from .variable import Record, Variable


@dataclass(frozen=True, kw_only=True)
class Latent(Ordinal):
    """Its x is a rank's *normal score*: the mean of a standard normal between its thresholds."""

    saved_as: ClassVar[str] = "latent"

    shares: tuple[float, ...] = ()

    def with_shares(self, shares: Floats) -> "Latent":
        """Measure by each rank's share of the rows that it is measured on."""
        if np.count_nonzero(shares) < 2:
            return replace(self, weight=0.0)
        centred = replace(self, shares=tuple(shares.tolist()), origin=0.0, offset=0.0)
        step = float(np.diff(centred.scores).mean())
        return replace(centred, scale=math.sqrt(shares @ centred.scores**2), step=step)

    @cached_property
    def scores(self) -> Floats:
        """Each rank's normal score. One that no row has lies in line with its neighbours."""
        used = np.flatnonzero(self.shares)
        shares = np.array(self.shares)[used] / sum(self.shares)
        density = np.exp(-(ndtri(shares.cumsum()[:-1]) ** 2) / 2) / math.sqrt(2 * math.pi)
        return along(np.arange(len(self.shares)), used, -np.diff(np.pad(density, 1)) / shares)

    @property
    def attenuation(self) -> float:
        return self.scale

    @property
    def is_item(self) -> bool:
        return True

    @property
    def summed(self) -> Variable:
        head: Record = {"name": self.name, "weight": self.weight, "answered": self.answered}
        return Ranks(**head, levels=self.levels, frequencies=self.shares, positions={}, of=self)

    def as_summed(self, coded: Array) -> Array:
        codes = np.zeros(len(coded), np.min_scalar_type(-len(self.levels)))
        for edge in (self.scores[1:] + self.scores[:-1]) / 2:
            codes += coded > edge
        codes[np.isnan(coded)] = -1
        return codes

    def values_of(self, values: Collection[Hashable]) -> Floats:
        return along(super().values_of(values) - 1, np.arange(len(self.scores)), self.scores)

    def in_own_units(self, coded: Array) -> Array:
        return along(coded, self.scores, np.arange(1, len(self.scores) + 1)).round(9)

    def likeliest(self, raw: Floats) -> Floats:
        # What scores predict of a latent variable is already on the scale of its normal scores.
        return self.in_own_units(raw[:, 0])

    def dump(self) -> Record:
        return super().dump() | {"shares": self.shares}

    @classmethod
    def fields_of(cls, record: Record) -> Record:
        shares = decode_array(record["shares"], len(record["order"]))
        return super().fields_of(record) | {"shares": tuple(shares.tolist())}


@dataclass(frozen=True, kw_only=True)
class Ranks(Categorical):
    """A latent variable while its rows are summed, since its correlations need cross-tables."""

    of: Latent

    def locate(self, values: Collection[Hashable]) -> list[int]:
        return [int(rank) - 1 for rank in np.nan_to_num(ranks_in(self.levels, values))]

    @cached_property
    def analysed(self) -> Latent:
        return replace(self.of, weight=self.weight).with_shares(np.array(self.frequencies))

    @property
    def coefficients(self) -> Floats:
        return self.analysed.scores[None] / self.analysed.scale
