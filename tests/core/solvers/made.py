"""A small random problem for the solvers."""

from dataclasses import replace

import numpy as np

from pcamixpy._core.factor.dense import Dense
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.gsmv import Problem, Settings

GROUPS = Groups(np.arange(18) * 2 // 3)


def problem(seed, **changes):
    rng = np.random.default_rng(seed)
    factor = Dense(rng.normal(size=(10, 18)) * rng.uniform(0.5, 3, 18))
    settings = Settings("block", 1 / np.arange(1, 4), False, False, 1e-4, 1000)
    return Problem(factor, factor.leading(3), GROUPS, replace(settings, **changes))
