"""The palette, which the pictures and the interactive page share."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pcamixpy._interpret.classes.classes import Classes
from pcamixpy._shared.messages import listing
from pcamixpy._table.columns.cells import Cells
from pcamixpy._table.schema.variable import Added

# Okabe and Ito's colours, then two of Tol's: all safe for colour-blind readers.
COLOURS = (
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255",
    "#DDCC77",
)  # fmt: skip
BLUE, RED, GREEN = COLOURS[:3]
GREY = "#999999"
# A few numbered categories, such as clusters, are likelier to be names than steps.
_MAX_CODES = 5
# For coloured text, which must be dark, beside the red of supplementary variables.
INKS = (BLUE, GREEN, "#B0578A", "#332288", "#A87400", "#882255", "#2A8FA8", "#5C6B1F", "#555555")


def are_amounts(cells: Cells) -> bool:
    """Tell whether any order among some classes is meant. Numbered categories are mere codes."""
    return cells.ordered or cells.source != "categories"


def needs_shapes(classes: Classes) -> bool:
    """Tell whether a legend has more classes than colours alone can tell apart."""
    n_named = sum(level is not Added.MISSING for level in classes.levels)
    return n_named > len(COLOURS) and not classes.needs_colour_bar


def class_colours(classes: Classes, palette: Any = None, amounts: bool = False) -> list[Any]:
    """Give each class a colour, and missing values grey.

    Ordered classes get a ramp: from three if they are `amounts`, such as doses, and else from six.
    """
    named = [level for level in classes.levels if level is not Added.MISSING]
    most_distinct = len(COLOURS)
    if classes.ordered:
        most_distinct = 2 if amounts else _MAX_CODES
    if isinstance(palette, Mapping):
        if lacking := [v for v in named if v not in palette and v is not Added.OTHER]:
            raise ValueError(f"palette has no colour for {listing(lacking)}. Add them.")
        colours = [palette.get(level, "black") for level in named]
    elif palette is None and len(named) <= most_distinct:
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
