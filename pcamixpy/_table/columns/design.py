"""The sampling design, read from the columns of strata and PSUs."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._inference.design import Design
from pcamixpy._shared.messages import counted, few_names, quoted, warn
from pcamixpy._shared.typing import Ints

from .cells import read_cells


def read_design(given: Mapping[str, "pd.Series[Any]"], n_rows: int) -> Design | None:
    """Read the options `strata` and `psu`; None if neither is given.

    Rows of weight 0 count too. They mark a subpopulation, whose errors depend on every PSU.
    """
    if "strata" not in given and "psu" not in given:
        return None

    strata: Ints = np.zeros(n_rows, np.intp)
    names: list[Hashable] = [None]
    if "strata" in given:
        strata, names = _read_codes("strata", given["strata"])
    clusters: Ints = np.arange(n_rows)
    if "psu" in given:
        clusters, _ = _read_codes("psu", given["psu"])

    design = Design.of_codes(strata, clusters)
    return replace(design, lonely=tuple(names[code] for code in np.flatnonzero(design.sizes == 1)))


def warn_of_lonely_psus(design: Design) -> None:
    """Say what is done about the strata that have one PSU."""
    if not design.lonely:
        return
    which = "the sample" if design.lonely == (None,) else few_names(map(quoted, design.lonely))
    warn(
        f"A stratum with one PSU has no variance of its own: {which}. Its PSU is measured "
        "from the overall mean, and kept in every resample. Join it to a similar stratum."
    )


def _read_codes(option: str, series: "pd.Series[Any]") -> tuple[Ints, list[Hashable]]:
    """Code a column's values from 0, and list them in that order."""
    cells = read_cells(series.name, series, as_levels=True)
    missing = cells.is_missing()
    if missing.any():
        raise ValueError(
            f"{option} ({series.name!r}) is missing in {counted(int(missing.sum()), 'row')}, "
            "first at "
            f"index {series.index[missing].tolist()[0]!r}. Complete it, or drop those rows."
        )
    codes, used = pd.factorize(cells.values)
    levels = cells.levels or []
    return codes, [levels[code] for code in used]
