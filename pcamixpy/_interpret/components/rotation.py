"""A PCAmix fit with its components rotated."""

from dataclasses import replace

import numpy as np

from pcamixpy._core.model.records import Fit
from pcamixpy._core.solvers.geometry import signs, unit_columns
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.rotation import turn
from pcamixpy._interpret.diagnostics.components import diagnosed
from pcamixpy._shared.messages import warn


def rotate(fit: Fit, count: int, method: str, normalize: bool) -> Fit:
    """Rotate the leading components, and order them by the variance that they then explain."""
    model = fit.model
    if count > model.n_components:
        raise ValueError(
            f"Cannot rotate {count} components of a fit that has {model.n_components}. "
            "Fit with a larger n_components."
        )
    sigma = np.sqrt(model.variance[:count])
    pattern = model.loadings[:, :count] * sigma
    rotation, settled = turn(pattern, Groups(model.terms.owner), method, normalize)
    if not settled:
        warn("The rotation did not settle, so it is approximate. Rotate fewer components.")
    rotation *= signs(pattern @ rotation)
    factors = np.linalg.inv(rotation).T
    # Loadings times correlations, summed: these shares add up even if the factors correlate.
    variance = sigma**2 @ (rotation * factors)
    order = np.argsort(-variance, kind="stable")
    rotation = rotation[:, order]
    factors = factors[:, order]
    variance = variance[order]

    rotated = fit.mixed(
        np.eye(model.n_components, count) @ (factors / sigma[:, None] * np.sqrt(variance)),
        loadings=unit_columns(pattern @ rotation),
        kind="rotated",
        variance=variance,
        eigenvalues=None,
        renamed=None,
        rotation=method + (", with Kaiser's normalisation" if normalize else ""),
    )
    # What was found in the table still holds. So does what only the fit can see.
    kept = [
        finding
        for finding in model.findings
        if finding.component is None or finding.check in ("duplicates", "difficulty")
    ]
    carried = list(dict.fromkeys(replace(finding, component=None) for finding in kept))
    return diagnosed(rotated, carried)
