"""A PCAmix fit with its components rotated."""

from dataclasses import replace

import numpy as np

from .._messages import warn
from .._solvers.geometry import signs, unit_columns
from .._solvers.groups import Groups
from .._solvers.rotation import varimax
from .diagnostics import diagnosed
from .records import Fit


def rotate(fit: Fit, count: int) -> Fit:
    """Rotate the leading components, and order them by the variance that they then explain."""
    model = fit.model
    if count > model.n_components:
        raise ValueError(
            f"Cannot rotate {count} components of a fit that has {model.n_components}. "
            "Fit with a larger n_components."
        )
    sigma = np.sqrt(model.variance[:count])
    pattern = model.loadings[:, :count] * sigma
    rotation, settled = varimax(pattern, Groups(model.terms.owner))
    if not settled:
        warn("The rotation did not settle, so it is approximate. Rotate fewer components.")
    rotation = rotation[:, np.argsort(-(sigma**2 @ rotation**2), kind="stable")]
    rotation *= signs(pattern @ rotation)
    variance = sigma**2 @ rotation**2

    mixing = np.eye(model.n_components, count) @ (rotation / sigma[:, None] * np.sqrt(variance))
    rotated = model.mixed(mixing, unit_columns(pattern @ rotation), variance)
    # What was found in the table still holds. So do duplicates, which only the fit can see.
    kept = [one for one in model.findings if one.component is None or one.check == "duplicates"]
    carried = list(dict.fromkeys(replace(one, component=None) for one in kept))
    scores = None if fit.scores is None else fit.scores @ mixing
    return diagnosed(replace(fit, model=rotated, scores=scores), carried)
