"""The blocks of a multiple factor analysis."""

from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes

from pcamixpy._core.model.records import Blocks, Fit, Model
from pcamixpy._interpret.classes.classes import MAX_CLASSES, read_classes
from pcamixpy._interpret.components import tables
from pcamixpy._shared.captions import distinct
from pcamixpy._shared.messages import shorten
from pcamixpy._shared.typing import Dims

from . import canvas
from .colours import BLUE, COLOURS
from .labels import place_labels
from .maps import keep_to_shares

# The stars of more rows than this cross each other.
_ROWS = 6


@canvas.framed
def plot_blocks(
    model: Model, blocks: Blocks, *, ax: Axes | None, dims: Dims, **options: Any
) -> Axes:
    """Draw each block at its part of each eigenvalue, which is at most 1."""
    plane = canvas.plane_of(model, dims)
    shares = tables.block_contributions(model, blocks)
    points = (shares.to_numpy() * model.variance)[:, plane]
    ax = canvas.axes(ax, (5.6, 5.4))
    look = {"color": BLUE, "s": 70, "marker": "^", **options}
    sns.scatterplot(x=points[:, 0], y=points[:, 1], ax=ax, **look)
    canvas.frame_plane(ax, model, plane, np.ones((1, 2)), 0.07)
    keep_to_shares(ax, "link with")
    labels = distinct(shares.index, 36)
    canvas.note(ax, place_labels(ax, points, labels, [look["color"]] * len(labels)))
    return ax


@canvas.framed
def plot_partial(
    fit: Fit, blocks: Blocks, hue: Any, *, ax: Axes | None, dims: Dims, **options: Any
) -> Axes:
    """Draw each class's mean, with a spoke to where each block alone would place it."""
    model = fit.model
    rows, _ = fit.answering("This plot")
    plane = canvas.plane_of(model, dims)
    partial = tables.partial_scores(Fit(model, rows), blocks)
    views = np.array([scores.to_numpy()[:, plane] for scores in partial.values()])
    if hue is None:
        hue = next(
            (v.name for v in model.schema.supplementary.variables if v.levels),
            None,
        )
    if hue is None:
        shown = canvas.strongest(views.var(axis=0).sum(axis=1), _ROWS)
        views = views[:, shown]
        labels = [shorten(name, 30) for name in rows.index[shown]]
        remark = f"the {len(shown)} rows on which the blocks differ most"
    else:
        classes = read_classes("hue", hue, rows, model.schema, MAX_CLASSES)
        members = (classes.codes == np.arange(len(classes.levels))[:, None]) * rows.sample.shares
        kept = np.flatnonzero(members.any(axis=1))
        views = members[kept] / members[kept].sum(axis=1, keepdims=True) @ views
        labels = distinct((classes.labels[code] for code in kept), 30)
        remark = f"means by {shorten(classes.title or 'class')}"
    centres = views.mean(axis=0)
    entries = []
    ax = canvas.axes(ax, (7.6, 5.2))
    colours = sns.color_palette(options.pop("palette", COLOURS), len(views))
    for name, ends, colour in zip(partial, views, colours, strict=True):
        ax.plot(*np.stack([centres.T, ends.T], axis=1), color=colour, linewidth=1.1, zorder=2)
        sns.scatterplot(
            x=ends[:, 0], y=ends[:, 1], ax=ax, **{"color": colour, "zorder": 3, **options}
        )
        entries.append((canvas.key(colour, linestyle="-"), shorten(name)))
    ax.scatter(*centres.T, color=canvas.ink(), marker="s", zorder=4)
    canvas.legend(ax, entries, "block")
    canvas.frame_plane(ax, model, plane, np.vstack(list(views)), 0.1)
    canvas.note(ax, remark, place_labels(ax, centres, labels, [canvas.ink()] * len(labels)))
    return ax
