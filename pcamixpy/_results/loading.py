"""`pcamixpy.load`."""

import os
from typing import Any

from pcamixpy._core.model.records import Fit
from pcamixpy._output.storage.format import load_model

from .mfa import MFAmixResult
from .pcamix import PCAmixResult, RotatedResult
from .result import Result
from .sparse import SparseResult

_CLASSES = {
    "pcamix": PCAmixResult,
    "rotated": RotatedResult,
    "sparse": SparseResult,
    "mfa": MFAmixResult,
}


def result_of(fit: Fit) -> Result:
    """Give a fit the public class of its kind."""
    return _CLASSES[fit.model.kind](fit)


def load(path: str | os.PathLike[str]) -> Any:
    """Read a result that `result.save` wrote. No code in the file is ever run.

    Parameters
    ----------
    path : str or path
        A file that `result.save` wrote, in this or any earlier release.

    Returns
    -------
    PCAmixResult, SparseResult, MFAmixResult or RotatedResult
        With the tables of variables and the same `transform`, but no row tables.

    Examples
    --------
    >>> heart = pcamixpy.datasets.load_heart()
    >>> result = heart.pcamix.sparse(3, sparsity=0.35, supplementary="heart_disease")
    >>> result.save("heart.json")
    >>> pcamixpy.load("heart.json").transform(heart).equals(result.transform(heart))
    True
    """
    return result_of(Fit(load_model(path)))
