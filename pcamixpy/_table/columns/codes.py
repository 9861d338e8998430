"""Numbers that are likely to be codes: for no answer, or for a respondent."""

import math
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field

import numpy as np

from pcamixpy._shared.typing import Floats

from . import text

_LONG = [10**digits - 1 - less for digits in range(2, 10) for less in range(4)]
_LONG += [int(digit * count) for digit in "78" for count in range(2, 7)]
USUAL_CODES = frozenset(
    [7, 8, 9, -1, -7, -8, -9, 999.9, -99.9, -999.9, *_LONG, *(-n for n in _LONG)]
)
_ID_NAME = re.compile(
    r"(?i:(^|[^a-z])(id|identifier|uid|(case|subj|subject|resp|respondent|hh|user)id|seqn|serial"
    r"|(case|respondent|response|participant|record)([ _.]?(no|nr|num|number))|respondent))$"
    r"|[a-z](ID|Id)$|^(?i:id)[ _.]"
)
# Every such name has one of these.
_ID_HINT = re.compile("id|se[qr]|case|respon|participant|record")
_CONTACT_NAME = re.compile(
    r"(?i)(^|[^a-z])((tele|cell)?phone|mobile|tel|t[eé]l[eé](fono?|phone)|celular|whatsapp|e-?mail"
    r"|correo|address|(first|last|full|sur|your)[ _]?name)([ _]?(no|nr|number|nummer))?([^a-z]|$)"
)
# Ratings have 11 points at most. Longer lists of codes are names.
MAX_POINTS = 11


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
        while low in USUAL_CODES or high in USUAL_CODES:
            code = high if high in USUAL_CODES else low
            marked = values == code
            codes[code] = int(np.count_nonzero(marked))
            values = values[~marked]
            low = float(np.fmin.reduce(values, initial=math.inf))
            high = float(np.fmax.reduce(values, initial=-math.inf))
        return cls(codes, low, high)

    def __add__(self, other: "Extremes") -> "Extremes":
        low = min(self.low, other.low)
        high = max(self.high, other.high)
        both = self.codes | other.codes
        return Extremes({c: self.codes.get(c, 0) + other.codes.get(c, 0) for c in both}, low, high)

    def far_codes(self, least: int = 3) -> dict[float, int]:
        """Give the codes that lie far from the other values. 8 and 9 must come `least` times."""
        low = self.low
        high = self.high
        if not self.codes or low > high:
            return {}
        # A scale may run up to 7, 8 and 9, below a longer code.
        while high < 9 and high + 1 in self.codes:
            high += 1
        far = {code for code, count in self.codes.items() if _is_far(code, count, low, high, least)}
        # A count may well skip to 7, so that is a code only beside 8 or 9.
        if far & {8, 9} and 7 in self.codes:
            far.add(7)
        return {code: self.codes[code] for code in sorted(far)}


def _is_far(code: float, count: int, low: float, high: float, least: int) -> bool:
    if code in (7, 8, 9):  # a count may well skip from 5 to 9, once or twice
        is_short_scale = low in (0, 1) and high <= 5
        return code > 7 and count >= least and is_short_scale and code - high >= high - low
    if code == -1:
        return low >= 1 and high >= 4
    if code < 0:
        return low >= 0 or low - code > 2 * (high - low)
    return code - high > max(high - low, high / 2)


def scale_of_numbers(answers: Sequence[Hashable]) -> tuple[Hashable, ...]:
    """Sort numbers, take off codes such as 99, and fill in a step that nobody chose."""
    by_number = {text.to_number(answer) or 0.0: answer for answer in answers}
    numbers = np.array(sorted(by_number))
    if len(numbers) > 2:
        codes = list(Extremes.of(numbers, numbers[0], numbers[-1]).far_codes(least=1))
        # Doses of 1, 2, 4 and 8 are no scale with a code.
        if (np.diff(numbers[~np.isin(numbers, codes)]) != 1).any():
            codes = [code for code in codes if code not in (7, 8, 9)]
        numbers = numbers[~np.isin(numbers, codes)]
    levels = tuple(by_number[number] for number in numbers)
    if len(levels) > 2 and all(type(level) is int for level in levels):
        n_steps = numbers[-1] - numbers[0] + 1
        if n_steps <= MAX_POINTS and len(levels) > 2 / 3 * n_steps:
            return tuple(range(int(numbers[0]), int(numbers[-1]) + 1))
    return levels


def is_usual_code(value: Hashable) -> bool:
    """Tell whether a value is one that surveys use for no answer."""
    return text.to_number(value) in USUAL_CODES


def is_named_like_id(name: Hashable) -> bool:
    """Tell whether a column's name says that it identifies something."""
    return _ID_NAME.search(str(name).strip()) is not None


def named_like_ids(names: Sequence[Hashable]) -> list[int]:
    """Give the positions of such names among many, of which a quick look clears most."""
    hinted = (place for place, name in enumerate(names) if _ID_HINT.search(str(name).lower()))
    return [place for place in hinted if is_named_like_id(names[place])]


def is_named_like_contact(name: Hashable) -> bool:
    """Tell whether a column's name says that it holds a way to reach someone."""
    return _CONTACT_NAME.search(str(name)) is not None


def never_repeats(name: Hashable, values: Floats) -> bool:
    """Tell whether a column named like an identifier or a telephone number has no number twice."""
    if not (is_named_like_id(name) or is_named_like_contact(name)):
        return False
    present = values[~np.isnan(values)]
    return bool((present % 1 == 0).all()) and len(np.unique(present)) == len(present)


def are_serials(values: Floats) -> bool:
    """Tell whether values are whole, all different, and too close together to be so by chance."""
    if len(values) < 20 or (np.floor(values) != values).any():
        return False
    if len(np.unique(values)) < len(values):
        return False
    width = float(np.ptp(values))
    low = float(values.min())
    # Measurements would have collided ten times; or long numbers share their first digits.
    return len(values) ** 2 > 20 * width or (low >= 1e9 and width < 0.01 * low)
