"""The one step between a column's numbers and its term: a log, or normal scores."""

import abc
from collections.abc import Hashable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.special import ndtri
from typing_extensions import Self

from pcamixpy._shared.messages import counted, quoted
from pcamixpy._shared.typing import Floats

from .overrides import TransformName

# Between so many knots, evenly spaced in score, a straight line is off by under 0.03.
_MAX_KNOTS = 400


@dataclass(frozen=True)
class Transform(abc.ABC):
    """A rising function of a column's values. It sends NaN to NaN."""

    name: ClassVar[TransformName]
    # What a caption adds to the column's name.
    caption: ClassVar[str]
    # Whether it is fitted to all the rows at once, which chunks cannot do.
    needs_rows: ClassVar[bool] = False

    # The values and their scores, between which normal scores are interpolated.
    knots: tuple[tuple[float, float], ...] = ()

    @classmethod
    def fitted(cls, values: Floats, weights: Floats | None) -> Self:
        """Fit the transform to a column."""
        return cls()

    @abc.abstractmethod
    def apply(self, column: Hashable, values: Floats) -> Floats:
        """Transform a column's values, or refuse by its name those that cannot be."""

    @abc.abstractmethod
    def invert(self, transformed: Floats) -> Floats:
        """Go back to the column's own units."""


class Log(Transform):
    """The natural logarithm."""

    name = "log"
    caption = "log"

    def apply(self, column: Hashable, values: Floats) -> Floats:
        if (values <= 0).any():
            other = "normal" if (values < 0).any() else "log1p"
            raise _refusal(column, self.name, values[values <= 0], "above 0", other)
        return np.log(values)

    def invert(self, transformed: Floats) -> Floats:
        return np.exp(transformed)


class Log1p(Transform):
    """The logarithm of 1 + x, for counts and amounts that may be 0."""

    name = "log1p"
    caption = "log of 1 + x"

    def apply(self, column: Hashable, values: Floats) -> Floats:
        if (values <= -1).any():
            raise _refusal(column, self.name, values[values <= -1], "above -1", "normal")
        return np.log1p(values)

    def invert(self, transformed: Floats) -> Floats:
        return np.expm1(transformed)


class NormalScores(Transform):
    """Φ⁻¹ of the weighted mid-ranks. Past the fitted ends, the score stays that of the end."""

    name = "normal"
    caption = "normal scores"
    needs_rows = True

    @classmethod
    def fitted(cls, values: Floats, weights: Floats | None) -> Self:
        """Score each distinct value, and keep a few hundred as knots."""
        weights = np.ones(len(values)) if weights is None else weights
        counted_rows = (weights > 0) & ~np.isnan(values)
        distinct, codes = np.unique(values[counted_rows], return_inverse=True)
        shares = np.bincount(codes, weights[counted_rows]) / weights[counted_rows].sum()
        # The last mid-rank of very uneven weights can round to 1.
        scores = ndtri(np.minimum(shares.cumsum() - shares / 2, 1 - 1e-16))
        if len(distinct) > _MAX_KNOTS:
            above = np.searchsorted(scores, np.linspace(scores[0], scores[-1], _MAX_KNOTS))
            # The value below is kept too, since the score jumps at one that many rows share.
            kept = np.unique(np.clip([above - 1, above], 0, len(scores) - 1))
            distinct = distinct[kept]
            scores = scores[kept]
        return cls(tuple(zip(distinct.tolist(), scores.tolist(), strict=True)))

    def apply(self, column: Hashable, values: Floats) -> Floats:
        knots, scores = np.transpose(self.knots)
        return np.where(np.isnan(values), np.nan, np.interp(values, knots, scores))

    def invert(self, transformed: Floats) -> Floats:
        knots, scores = np.transpose(self.knots)
        return np.asarray(np.interp(transformed, scores, knots))


TRANSFORMS: dict[str, type[Transform]] = {kind.name: kind for kind in (Log, Log1p, NormalScores)}


def _refusal(column: Hashable, name: str, bad: Floats, needs: str, other: str) -> ValueError:
    return ValueError(
        f"The transform {name!r} takes only values {needs}, but {quoted(column)} has "
        f"{counted(len(bad), 'value')} as low as {bad.min():g}. Fit with the transform {other!r} "
        "for it, or list any code for no answer as missing."
    )
