"""Point labels that do not overlap."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import textalloc
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke

from pcamixpy._shared.typing import Floats

from .canvas import LITERAL, note

# A label nearer to its point than this needs no line to it.
_NEAR_INCHES = 0.13


class _Settled:
    """Some axes as textalloc needs them: in a whole figure, which it need not lay out again."""

    def __init__(self, ax: Axes) -> None:
        self._ax = ax
        self.canvas = ax.figure.canvas

    def get_figure(self) -> "_Settled":
        return self

    def draw_without_rendering(self) -> None:
        pass

    def get_size_inches(self) -> Any:
        return self.canvas.figure.get_size_inches()

    def __getattr__(self, name: str) -> Any:
        return getattr(self._ax if hasattr(self._ax, name) else self.canvas.figure, name)


def place_labels(
    ax: Axes,
    points: Floats,
    labels: Sequence[str],
    colours: Sequence[Any],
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
    note(ax, ax.get_title("right") or " ")
    figure = ax.figure.canvas.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    ax.apply_aspect()
    _, leaders, texts, _ = textalloc.allocate(
        _Settled(ax),
        points[:, 0],
        points[:, 1],
        list(labels),
        x_scatter=points[:, 0],
        y_scatter=points[:, 1],
        textsize=8,
        textcolor=list(colours),
        draw_lines=False,
        path_effects=[withStroke(linewidth=2, foreground=ax.get_facecolor(), alpha=0.8)],
        xlims=_inset(*ax.get_xlim()),
        ylims=_inset(*ax.get_ylim()),
        margin=0.006,
        min_distance=0.01,
        max_distance=0.45,
        nbr_candidates=1500,
        draw_all=False,
        in_layout=False,
        zorder=5,
        **lines,
        **LITERAL,
    )
    for leader, colour in zip(leaders, colours, strict=True):
        if leader is not None:
            start, end = ax.transData.transform(np.transpose(leader[:2]))
            if np.linalg.norm(end - start) > _NEAR_INCHES * figure.dpi:
                ax.plot(*leader[:2], color=colour, linewidth=0.5, alpha=0.6, zorder=1)
    lost = len(labels) - sum(text is not None for text in texts)
    return f"no room for {lost} of the labels" if lost else ""


def _inset(low: float, high: float) -> tuple[float, float]:
    """Leave a margin, since text is a little wider at some resolutions."""
    return low + 0.02 * (high - low), high - 0.02 * (high - low)
