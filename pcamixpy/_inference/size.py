"""The effective sample size: how many rows of equal weight are as precise as some weighted rows.

It allows for the weights alone. The loss from sampling in clusters differs from one statistic to
the next, and `Design` estimates it.
"""

import sys
from typing import TypeVar

import numpy as np

from pcamixpy._shared.typing import Floats

Sums = TypeVar("Sums", float, Floats)


def effective_size(weights: Floats) -> float:
    """Give the effective size of some rows. It is 0 if none has any weight."""
    return float(effective_size_of_sums(float(weights.sum()), float(np.square(weights).sum())))


def effective_size_of_sums(weight: Sums, squared_weight: Sums) -> Sums:
    """Give (Σw)² / Σw², from Kish (1965), for one sample or for an array of them."""
    size: Sums = weight**2 / np.maximum(squared_weight, sys.float_info.min)
    return size
