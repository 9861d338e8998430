"""Numbers that are likely to be codes: for no answer, or for a respondent."""

import math
import re
from collections.abc import Hashable
from dataclasses import dataclass, field

import numpy as np

from .._typing import Floats
from . import text

_LONG = [10**digits - 1 - less for digits in range(2, 10) for less in range(4)]
_LONG += [int(digit * count) for digit in "78" for count in range(2, 7)]
_CODES = frozenset([8, 9, -1, -7, -8, -9, 999.9, -99.9, -999.9, *_LONG, *(-n for n in _LONG)])
_ID_NAME = re.compile(
    r"(?i:(^|[^a-z])(id|identifier|(case|subj|subject|resp|hh|user)id|seqn))$|[a-z](ID|Id)$"
)


@dataclass(slots=True)
class Extremes:
    """The counts of the usual codes at either end of a column, and the range between them."""

    codes: dict[float, int] = field(default_factory=dict)
    low: float = math.inf
    high: float = -math.inf

    @classmethod
    def of(cls, values: Floats, low: float, high: float) -> "Extremes":
        """Peel the codes off values that run from `low` to `high`."""
        codes = {}
        while low in _CODES or high in _CODES:
            code = high if high in _CODES else low
            marked = values == code
            codes[code], values = int(np.count_nonzero(marked)), values[~marked]
            low = float(np.fmin.reduce(values, initial=math.inf))
            high = float(np.fmax.reduce(values, initial=-math.inf))
        return cls(codes, low, high)

    def __add__(self, other: "Extremes") -> "Extremes":
        low, high = min(self.low, other.low), max(self.high, other.high)
        both = self.codes | other.codes
        return Extremes({c: self.codes.get(c, 0) + other.codes.get(c, 0) for c in both}, low, high)

    def far_codes(self, least: int = 3) -> dict[float, int]:
        """Give the codes that lie far from every other value. 8 and 9 must come `least` times."""
        low, high = self.low, self.high
        if not self.codes or low > high:
            return {}
        # A scale may run up to 8 and 9, below a longer code.
        if high >= 7 and self.codes.keys() & {8, 9}:
            high = max(high, 9)

        def is_far(code: float, count: int) -> bool:
            if code in (8, 9):  # a count may well skip from 5 to 9, once or twice
                return count >= least and low in (0, 1) and high <= 5 and code - high >= high - low
            if code == -1:
                return low >= 1 and high >= 4
            if code < 0:
                return low >= 0 or low - code > 2 * (high - low)
            return code - high > max(high - low, high / 2)

        return {code: count for code, count in sorted(self.codes.items()) if is_far(code, count)}


def is_usual_code(value: Hashable) -> bool:
    """Tell whether a value is one that surveys use for no answer."""
    return text.to_number(value) in _CODES


def is_named_like_id(name: Hashable) -> bool:
    """Tell whether a column's name says that it identifies something."""
    return _ID_NAME.search(str(name).strip()) is not None


def are_serials(values: Floats) -> bool:
    """Tell whether values are whole, all different, and too close together to be so by chance."""
    if len(values) < 20 or (np.floor(values) != values).any():
        return False
    if len(np.unique(values)) < len(values):
        return False
    width, low = float(np.ptp(values)), float(values.min())
    # Measurements would have collided ten times; or long numbers share their first digits.
    return len(values) ** 2 > 20 * width or (low >= 1e9 and width < 0.01 * low)
