"""The palette, which the pictures and the interactive page share."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pcamixpy._interpret.classes.classes import Classes
from pcamixpy._shared.messages import listing
from pcamixpy._table.schema.variable import Added

# Okabe and Ito's colours, then two of Tol's: all safe for colour-blind readers.
COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255",
    "#DDCC77",
)  # fmt: skip
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#999999"
# For coloured text, which must be dark, beside the red of supplementary variables.
INKS = (BLUE, GREEN, "#B0578A", "#332288", "#A87400", "#882255", "#2A8FA8", "#5C6B1F", "#555555")


def class_colours(classes: Classes, palette: Any = None) -> list[Any]:
    """Give each class a colour, and missing values grey. Many ordered classes get a ramp."""
    named = [level for level in classes.levels if level is not Added.MISSING]
    if isinstance(palette, Mapping):
        if lacking := [v for v in named if v not in palette and v is not Added.OTHER]:
            raise ValueError(f"palette has no colour for {listing(lacking)}. Add them.")
        colours = [palette.get(level, "black") for level in named]
    elif palette is None and len(named) <= (5 if classes.ordered else len(COLOURS)):
        colours = list(COLOURS[: len(named)])
    else:
        colours = _from_palette(palette, len(named), classes.ordered)
    return [*colours, *[GREY] * (len(classes.levels) - len(named))]


def _from_palette(palette: Any, count: int, ordered: bool) -> list[Any]:
    # Slow to import, and the interactive page seldom needs them.
    import seaborn as sns
    from matplotlib.colors import Colormap

    if isinstance(palette, Colormap):
        return list(palette(np.linspace(0, 1, count)))
    if palette is None:
        return list(sns.color_palette("viridis" if ordered else "husl", count).as_hex())
    return list(sns.color_palette(palette, count))
