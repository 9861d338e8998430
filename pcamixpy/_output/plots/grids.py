"""The rows in several panels."""

from collections.abc import Sequence
from typing import Any

import matplotlib as mpl
import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.layout_engine import ConstrainedLayoutEngine

from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.classes import Classes, read_classes, sample_rows
from pcamixpy._shared.captions import distinct
from pcamixpy._shared.messages import shorten, warn
from pcamixpy._shared.typing import Dims, Floats

from . import canvas
from .canvas import LITERAL
from .cloud import Cloud
from .ellipses import ClassMarks

# More panels than these are too small to read.
_MAX_PAIRED = 5
_MAX_FACETS = 12
_BACKGROUND_POINTS = 5_000
# Seaborn lays its grids out at once, and must not read users' names as mathematics.
_LITERAL_STYLE: Any = {"text.parse_math": False, "text.usetex": False}


def plot_pairs(
    fit: Fit, hue: Any, dims: Sequence[int | str] | None, figsize: Any, title: Any, **options: Any
) -> Any:
    """Draw every pair of some components, with each one's histogram on the diagonal."""
    model = fit.model
    alive = np.flatnonzero(model.alive).tolist()
    shown = alive[:_MAX_PAIRED] if dims is None else list(dict.fromkeys(map(model.position, dims)))
    if len(shown) < 2:
        raise ValueError("Pairs need two or more components. Fit more, or use plot.loadings().")
    _drop_axes(options)
    class_marks = ClassMarks.taken_from(options)
    cloud = Cloud(fit, hue, **{"max_points": 10_000, **options})
    with mpl.rc_context(_LITERAL_STYLE):
        scores = model.by_dim(cloud.scores, cloud.rows.index).iloc[:, shown]
        grid = sns.PairGrid(scores, corner=True, height=max(2.1, 6 / len(shown)), diag_sharey=False)
    for i, j in zip(*np.tril_indices(len(shown)), strict=True):
        ax = grid.axes[i, j]
        points = cloud.scores[:, [shown[j], shown[i]]]
        if i == j:
            _histogram(ax, cloud, points[:, 0])
        else:
            cloud.draw(ax, points, piles=len(shown) == 2)
            class_marks.draw(ax, cloud, points)
        ax.set_xlabel(
            canvas.component_label(model, shown[j]) if i == len(shown) - 1 else "", **LITERAL
        )
        ax.set_ylabel(canvas.component_label(model, shown[i]) if i and not j else "", **LITERAL)
    cut = canvas.shown(len(shown), len(alive), "components") if dims is None else ""
    return _finish(grid, cloud, figsize, title, [cut, *class_marks.remarks], loc="upper right")


def _drop_axes(options: dict[str, Any]) -> None:
    if options.pop("ax", None) is not None:
        warn("This plot has several panels, so it draws a figure of its own and ignores ax=.")


def _histogram(ax: Any, cloud: Cloud, values: Any) -> None:
    twin = ax.twinx()
    edges = np.histogram_bin_edges(values, int(np.clip(len(values) ** 0.5, 8, 40)))
    for code, colour in enumerate(cloud.colours):
        heights, _ = np.histogram(
            values, edges, weights=cloud.rows.sample.shares * (cloud.classes.codes == code)
        )
        twin.stairs(
            heights, edges, fill=True, facecolor=(colour, 0.2), edgecolor=colour, linewidth=1
        )
    twin.set_axis_off()
    ax.tick_params(left=False, labelleft=False)
    ax.spines["left"].set_visible(False)


def plot_facets(
    fit: Fit,
    hue: Any,
    by: dict[str, Any],
    dims: Dims,
    col_wrap: int | None,
    figsize: Any,
    title: Any,
    **options: Any,
) -> Any:
    """Draw one plane for each class, over a faint cloud of all the rows."""
    model = fit.model
    _drop_axes(options)
    class_marks = ClassMarks.taken_from(options)
    plane = canvas.plane_of(model, dims)
    cloud = Cloud(fit, hue, **{"max_points": 10_000, **options})
    classes = {
        side: read_classes(side, value, cloud.rows, model.schema, _MAX_FACETS)
        for side, value in by.items()
        if value is not None
    }
    if not classes:
        raise ValueError("Say what to split by, as in plot.facets(col='region').")
    if col_wrap is None and list(classes) == ["col"]:
        col_wrap = _panels_a_row(len(classes["col"].levels))

    points = cloud.scores[:, plane]
    data = pd.DataFrame(
        {"x": points[:, 0], "y": points[:, 1]}
        | {side: of_side.codes for side, of_side in classes.items()}
    )
    grid = sns.FacetGrid(data, **{side: side for side in classes}, col_wrap=col_wrap, height=3.1)
    background = points[sample_rows(np.zeros(len(points), dtype=int), _BACKGROUND_POINTS)]
    bounds = [points]
    for key, ax in grid.axes_dict.items():
        sides = list(zip(classes.values(), np.atleast_1d(key), strict=True))
        among = np.all([of_side.codes == code for of_side, code in sides], axis=0)
        ax.plot(*background.T, ".", color="#DDDDDD", markersize=3, zorder=0, rasterized=True)
        cloud.draw(ax, points, among)
        bounds.append(class_marks.draw(ax, cloud, points, among))
        names = "\n".join(_panel_name(of_side, code) for of_side, code in sides)
        ax.set_title(f"{names} ({among.sum():,})", fontsize="medium", **LITERAL)

    _frame_panels(grid, model, plane, np.vstack(bounds))
    if hue is not None:  # The legend needs room.
        grid.figure.set_figwidth(grid.figure.get_figwidth() + 1.3)
    return _finish(grid, cloud, figsize, title, class_marks.remarks, loc="outside right center")


def _finish(
    grid: Any, cloud: Cloud, figsize: Any, title: Any, remarks: list[str], **place: Any
) -> Any:
    figure = grid.figure
    figure.set_layout_engine(ConstrainedLayoutEngine())
    if figsize is not None:
        figure.set_size_inches(figsize)
    cloud.legend([ax for ax in grid.axes.flat if ax is not None], figure, **place)
    if title is not None:
        figure.suptitle(title, **LITERAL)
    if note := "; ".join(filter(None, [cloud.remark, *remarks])):
        figure.supxlabel(note, fontsize="small", alpha=0.7, wrap=True, **LITERAL)
    return grid


def _panels_a_row(count: int) -> int | None:
    """Choose the width that leaves the fewest places empty. Up to four panels share one row."""
    if count <= 4:
        return None
    return 3 if count in (5, 6, 9) else 4


def _panel_name(classes: Classes, code: int) -> str:
    level = distinct(classes.labels, 30)[code]
    return f"{shorten(classes.title, 24)} = {level}" if classes.title else level


def _frame_panels(grid: Any, model: Model, plane: list[int], points: Floats) -> None:
    """Give all panels the same limits, and name an axis only where it shows its numbers."""
    for ax in grid.axes_dict.values():
        canvas.frame_plane(ax, model, plane, points, 0.04)
        for axis in (ax.xaxis, ax.yaxis):
            axis.label.set_visible(axis.get_major_ticks()[0].label1.get_visible())
