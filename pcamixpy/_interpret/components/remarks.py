"""What a reader should be told of sparse or oblique components: which are long, or correlated."""

import itertools
from typing import NamedTuple

import numpy as np

from pcamixpy._core.model.records import Model
from pcamixpy._core.solvers.groups import Groups

from . import tables

# A list of variables that no longer fits a page, so that nobody reads it.
MAX_READABLE = 50
# Past this they share about a tenth of their variance, the textbooks' line for an oblique rotation.
_CORRELATED = 0.3


class CorrelatedPair(NamedTuple):
    """The positions of two components, and the correlation of their scores."""

    first: int
    second: int
    correlation: float


def longest(model: Model) -> int:
    """Count the variables in a sparse fit's longest component. A group counts as one."""
    assert model.run is not None
    norms = Groups(np.array(model.run.groups)).norms(model.loadings)
    return int(np.count_nonzero(norms, axis=0).max())


def is_too_long(model: Model) -> bool:
    """Tell whether `retain` left a component with more variables than anyone would read."""
    run = model.run
    return run is not None and run.goal in ("retain", "fewest") and longest(model) > MAX_READABLE


def is_ordered(model: Model) -> bool:
    """Tell whether the components come by decreasing variance."""
    return bool((np.diff(model.by_variance) > 0).all())


def correlated_pairs(model: Model) -> list[CorrelatedPair]:
    """List the components that are clearly correlated, the strongest pair first."""
    correlations = tables.component_correlations(model).to_numpy()
    pairs = [
        CorrelatedPair(first, second, float(correlations[first, second]))
        for first, second in itertools.combinations(range(model.n_components), 2)
        if abs(correlations[first, second]) > _CORRELATED
    ]
    return sorted(pairs, key=lambda pair: -abs(pair.correlation))
