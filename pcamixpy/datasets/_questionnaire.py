"""A made-up questionnaire, for examples."""

import numpy as np
import pandas as pd

from pcamixpy._shared.messages import check_count
from pcamixpy._shared.random import generator
from pcamixpy._shared.typing import Seed

_ANSWERS = ["Strongly disagree", "Disagree", "Neutral", "Agree", "Strongly agree"]
# Each scale's items, with their correlation to it.
_SCALES = [
    {
        "trust neighbours": 0.85,
        "trust council": 0.8,
        "trust police": 0.8,
        "trust doctors": 0.7,
        "people cheat": -0.7,
    },
    {"fear burglary": 0.8, "fear job loss": 0.75, "fear illness": 0.7, "sleep well": -0.7},
    {"walk daily": 0.75, "play sport": 0.75, "cycle to work": 0.7},
]
_REGIONS = {"city": (-0.5, 0.5, 0.2), "suburb": (0.0, 0.0, -0.3), "village": (0.6, -0.4, 0.0)}


def make_questionnaire(n_samples: int = 600, *, random_state: Seed = None) -> pd.DataFrame:
    """Make up answers to twelve agreement items on trust, worry and exercise.

    Parameters
    ----------
    n_samples : int, default 600
        The number of rows.
    random_state : int or Generator, optional
        Seeds the random draws, so that the table repeats.

    Returns
    -------
    DataFrame of shape (n_samples, 13)
        The items as text, with about 4 % skipped, and the `region`, which bears on them.

    Examples
    --------
    >>> pcamixpy.datasets.make_questionnaire(random_state=0).shape
    (600, 13)
    """
    size = check_count("n_samples", n_samples)
    rng = generator(random_state)
    regions = rng.integers(len(_REGIONS), size=size)
    traits = np.array(list(_REGIONS.values()))[regions] + rng.normal(size=(size, len(_SCALES)))
    columns = {}
    for trait, items in zip(traits.T, _SCALES, strict=True):
        for name, link in items.items():
            opinion = link * trait + np.sqrt(1 - link**2) * rng.normal(size=size)
            answers = np.array(_ANSWERS)[np.searchsorted([-1.3, -0.5, 0.2, 1.1], opinion)]
            columns[name] = pd.Series(answers).mask(rng.random(size) < 0.04)
    return pd.DataFrame(columns).assign(region=np.array(list(_REGIONS))[regions])
