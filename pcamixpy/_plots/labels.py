"""Point labels that do not overlap."""

from collections.abc import Sequence

import numpy as np
import textalloc
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from .._typing import Floats
from .canvas import LITERAL, note


def place_labels(
    ax: Axes,
    points: Floats,
    labels: Sequence[str],
    colours: Sequence[str],
    rays: Floats | None = None,
) -> str:
    """Label points, most important first, and word how many labels found no room.

    Labels keep clear of each other, of the points, and of `rays` drawn from the origin.
    """
    if not len(labels):
        return ""
    lines = {}
    if rays is not None and len(rays):
        ends = np.stack([np.zeros_like(rays), rays], axis=-1)
        lines = {"x_lines": list(ends[:, 0]), "y_lines": list(ends[:, 1])}
    # The layout must settle, with room for a note, before positions are measured.
    note(ax, " ")
    ax.figure.canvas.draw()
    _, _, texts, _ = textalloc.allocate(
        ax,
        points[:, 0],
        points[:, 1],
        list(labels),
        x_scatter=points[:, 0],
        y_scatter=points[:, 1],
        textsize=8,
        textcolor=list(colours),
        linecolor=list(colours),
        linewidth=0.5,
        plot_kwargs={"alpha": 0.6},
        path_effects=[withStroke(linewidth=2, foreground=ax.get_facecolor(), alpha=0.8)],
        xlims=_inset(*ax.get_xlim()),
        ylims=_inset(*ax.get_ylim()),
        margin=0.01,
        min_distance=0.012,
        max_distance=0.45,
        nbr_candidates=1500,
        draw_all=False,
        in_layout=False,
        zorder=5,
        **lines,
        **LITERAL,
    )
    lost = len(labels) - sum(text is not None for text in texts)
    return f"no room for {lost} of the labels" if lost else ""


def _inset(low: float, high: float) -> tuple[float, float]:
    """Leave a margin, since text is a little wider at some resolutions."""
    return low + 0.02 * (high - low), high - 0.02 * (high - low)
