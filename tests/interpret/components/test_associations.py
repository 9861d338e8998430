"""How many rows lie behind a variable's link with a component."""

import numpy as np

from pcamixpy._inference.links import shared_rows
from pcamixpy._interpret.components.associations import AssociationsRecord
from tests.support import assert_close, items


def test_each_variables_part_is_its_weight_times_its_correlation():
    frame = items(300, 3)
    frame.iloc[:100, 0] = frame.iloc[220:, 1] = np.nan
    result = frame.pcamix.fit(1, missing="pairwise", variable_weights={"q0": 3})
    has = frame.notna().to_numpy(float)
    pairs = has.T @ has
    unit = result.weighted_loadings.to_numpy() * np.sqrt(
        [[3], [1], [1]] / result.eigenvalues.iloc[0]
    )
    rows = shared_rows(pairs, pairs, unit * result.correlations.to_numpy(), unit**2)
    overlap = AssociationsRecord.active(result._fit.model).overlap()
    assert_close(overlap, np.minimum(rows / pairs.diagonal()[:, None], 1))
