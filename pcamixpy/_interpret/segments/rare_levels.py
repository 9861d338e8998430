"""The rare levels, which put a row far from the others though nothing is wrong with it.

A level with frequency f adds about 1 / f to the squared distances of its rows: 25 for a level of
4 %, where a number adds 1 on average. So a row may be judged without its rarest level.
"""

from typing import NamedTuple

import numpy as np

from pcamixpy._core.model.cutoffs import MAX_WILD_SHARE, USUAL_ALPHA
from pcamixpy._shared.typing import Floats, Ints, Mask
from pcamixpy._table.schema.numeric import Numeric
from pcamixpy._table.schema.terms import Terms

_ROUNDING = 1e-9


class RareLevels(NamedTuple):
    """By term: the weighted value that it has in the rows at a rare level, or NaN if it has none.

    The rarer value of a number that has only two, such as 0 and 1, is a level too.
    """

    terms: Terms
    marks: Floats

    @classmethod
    def of(cls, terms: Terms) -> "RareLevels":
        """Find the rare levels from their frequencies in the fit."""
        frequency = np.where(terms.is_level, terms.centre, np.nan)
        raw = np.ones(len(terms))
        for variable, term in zip(terms.variables, terms.starts, strict=True):
            if isinstance(variable, Numeric) and _has_two_values(variable):
                ends = (
                    np.array(variable.bounds) - variable.origin - variable.offset
                ) / variable.scale
                raw[term] = ends[np.abs(ends).argmax()]
                frequency[term] = np.abs(ends).min() / np.ptp(ends)

        in_order = np.sort(frequency)
        n_as_rare = np.searchsorted(in_order, frequency + _ROUNDING, side="right")
        share_as_rare = np.cumsum(in_order)[n_as_rare - 1]
        # The very rarest may be typos, and are few enough to flag. A common level cannot pass for
        # wild rows, so the cut-offs allow for it anyway.
        may_be_typo = share_as_rare < USUAL_ALPHA - _ROUNDING
        is_rare = ~may_be_typo & (frequency < MAX_WILD_SHARE + _ROUNDING)
        return cls(terms, np.where(is_rare, (raw - terms.centre) * terms.gain, np.nan))

    @property
    def exist(self) -> bool:
        """Whether there are any."""
        return not np.isnan(self.marks).all()

    def held(self, values: Floats) -> Mask:
        """Mark the rare levels that some rows are at. Both are rows × terms, as `values` is."""
        return np.asarray(np.isclose(values, self.marks) & (values != 0))

    def rarest(self, values: Floats) -> Ints:
        """Give the term of each row's rarest level, or −1 if it is at no rare one."""
        sizes = np.where(self.held(values), np.abs(values), 0)
        return np.where(sizes.any(axis=1), sizes.argmax(axis=1), -1)

    def variables_of(self, rarest: Ints) -> Mask:
        """Mark in each row all the terms of the variable that has its `rarest` level."""
        owner = self.terms.owner
        return np.asarray((owner == owner[rarest, None]) & (rarest[:, None] >= 0))


def _has_two_values(variable: Numeric) -> bool:
    return variable.step > 0 and bool(np.isclose(np.ptp(variable.bounds), variable.step))
