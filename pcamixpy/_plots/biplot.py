"""Rows, levels and numeric variables in one plane."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend

from .._model.records import Fit
from .._typing import Dims
from . import canvas, maps
from .observations import MAX_POINTS, Cloud


def plot_biplot(
    fit: Fit, hue: Any, dims: Dims, top: int | None, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw the rows, with levels at their means and stretched correlations as arrows."""
    model = fit.model
    plane = canvas.plane_of(model, dims)
    cloud = Cloud(fit, plane, hue, None)
    every = maps.term_marks(model, plane, numbers=True, levels=True)
    stretch = float(f"{2.5 * model.score_std[plane].max():.1g}")
    marks = every.top(top).stretched(stretch)
    width, height = maps.figure_size(marks)
    ax = canvas.axes(ax, (width + 2.5, height + 0.5))
    faint = {"alpha": 0.25} if hue is not None else {"alpha": 0.3, "color": canvas.GREY}
    cloud.draw(ax, MAX_POINTS, {**faint, **kwargs})
    ink = canvas.ink()
    colours, entries = maps.draw_marks(ax, marks, True, {}, (ink, ink, canvas.COLOURS[7]))
    canvas.frame_plane(ax, model, plane, np.vstack([cloud.points, marks.points]), 0.05)
    rows_legend = ax.get_legend()
    canvas.legend(ax, entries, below=True)
    if isinstance(rows_legend, Legend):
        ax.add_artist(rows_legend).set_clip_on(False)
    remarks = [cloud.remark, canvas.shown(len(marks.labels), len(every.labels), "terms")]
    remarks.append(f"arrows are correlations × {stretch:g}" if marks.numeric.any() else "")
    canvas.note(ax, *remarks, maps.label_marks(ax, marks, colours, arrows=True))
    return ax
