"""Seeds."""

import numpy as np

from .typing import Seed


def generator(seed: Seed) -> np.random.Generator:
    """Make a random generator from any of the usual kinds of seed."""
    if isinstance(seed, np.random.RandomState):
        seed = int(seed.randint(2**31))
    return np.random.default_rng(seed)
