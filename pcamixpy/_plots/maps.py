"""Variables and levels as labelled points in a plane."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch

from .._model.links import Links
from .._model.records import Model
from .._typing import Dims, Floats, Mask
from . import canvas
from .labels import place_labels

_NAME_WIDTH = 36
_LINE_WIDTH = 36


@dataclass(frozen=True)
class Marks:
    """Named points, with how strongly each deserves a label."""

    points: Floats
    labels: list[str]
    strength: Floats
    numeric: Mask
    supplementary: Mask

    def top(self, count: int | None) -> "Marks":
        """Keep the strongest, with up to a third of the places held for supplementary ones."""
        priority = self.strength.copy()
        if count is not None:
            others = np.flatnonzero(self.supplementary)
            held = canvas.strongest(self.strength[others], count)[: count // 3]
            priority[others[held]] += priority.max() + 1
        kept = canvas.strongest(priority, count)
        labels = [self.labels[at] for at in kept]
        flags = self.numeric[kept], self.supplementary[kept]
        return Marks(self.points[kept], labels, self.strength[kept], *flags)

    def stretched(self, length: float) -> "Marks":
        """Scale the numeric variables' arrows."""
        return replace(self, points=self.points * np.where(self.numeric, length, 1)[:, None])


def term_marks(model: Model, plane: list[int], numbers: bool, levels: bool) -> Marks:
    """Place numeric variables at their correlations, and levels at their mean scores."""

    def marks(part: Links, supplementary: bool) -> Marks:
        terms = part.terms
        points = part.term_correlations().to_numpy()[:, plane].copy()
        strength = (points**2).sum(axis=1)
        points[terms.is_level] = part.level_coordinates().to_numpy()[:, plane]
        kept = np.flatnonzero(np.where(terms.is_level, levels, numbers))
        labels = canvas.term_labels(terms, kept, _NAME_WIDTH)
        flags = ~terms.is_level[kept], np.full(len(kept), supplementary)
        return Marks(points[kept], labels, strength[kept], *flags)

    return _joined(marks(Links.active(model), False), marks(Links.supplementary(model), True))


def variable_marks(model: Model, plane: list[int]) -> Marks:
    """Place every variable at its squared loadings."""

    def marks(part: Links, supplementary: bool) -> Marks:
        points = part.squared_loadings().to_numpy()[:, plane]
        labels = canvas.short_names(part.terms.names, _NAME_WIDTH)
        numeric = part.terms.sizes == 1
        return Marks(
            points, labels, points.sum(axis=1), numeric, np.full(len(points), supplementary)
        )

    return _joined(marks(Links.active(model), False), marks(Links.supplementary(model), True))


def _joined(one: Marks, other: Marks) -> Marks:
    return Marks(
        np.vstack([one.points, other.points]),
        one.labels + other.labels,
        np.concatenate([one.strength, other.strength]),
        np.concatenate([one.numeric, other.numeric]),
        np.concatenate([one.supplementary, other.supplementary]),
    )


def draw_marks(
    ax: Axes, marks: Marks, arrows: bool, kwargs: dict[str, Any], colours: tuple[str, str, str]
) -> tuple[list[str], list[Any]]:
    """Draw the points or arrows; give each one's colour, and the legend's entries.

    `colours` are those of numeric variables, of categorical ones, and of supplementary ones.
    """
    kind = np.where(marks.supplementary, 2, np.where(marks.numeric, 0, 1))
    colours = (kwargs.get("color", colours[0]), kwargs.get("color", colours[1]), colours[2])
    entries = []
    for at, (name, marker) in enumerate(
        (("numeric", "o"), ("categorical", "s"), ("supplementary", "^"))
    ):
        members = kind == at
        if not members.any():
            continue
        tips = members & marks.numeric & arrows
        dashes = "--" if name == "supplementary" else "-"
        for tip in marks.points[tips]:
            look: dict[str, Any] = {"color": colours[at], "linestyle": dashes, "linewidth": 1.1}
            look.update(arrowstyle="-|>", mutation_scale=10, shrinkA=0, shrinkB=0, zorder=3)
            ax.add_patch(FancyArrowPatch((0, 0), tuple(tip), **look))
        x, y = marks.points[members].T
        look = {"s": np.where(tips[members], 4, 42), "marker": marker, "zorder": 4}
        sns.scatterplot(x=x, y=y, ax=ax, **{**look, **kwargs, "color": colours[at]})
        only_arrows = tips.sum() == members.sum()
        symbol = {"marker": "", "linestyle": dashes} if only_arrows else {"marker": marker}
        entries.append((canvas.key(colours[at], **symbol), name))
    return [colours[at] for at in kind], entries


def label_marks(ax: Axes, marks: Marks, colours: list[str], arrows: bool) -> str:
    """Label the marks, once the limits and legends are in place."""
    labels = [canvas.wrap(label, _LINE_WIDTH) for label in marks.labels]
    rays = marks.points[marks.numeric] if arrows else None
    return place_labels(ax, marks.points, labels, colours, rays)


def figure_size(marks: Marks) -> tuple[float, float]:
    """Give more room to more text."""
    side = float(np.interp(sum(map(len, marks.labels)), [250, 1200], [6.2, 9.0]))
    return side + 0.4, side


def plot_correlations(
    model: Model, dims: Dims, top: int | None, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw the circle of correlations."""
    plane = canvas.plane_of(model, dims)
    marks = term_marks(model, plane, numbers=True, levels=False)
    if not marks.labels:
        raise ValueError("There is no numeric variable to correlate. Use plot.levels().")
    ax = canvas.axes(ax, figure_size(marks.top(top)))
    ax.add_patch(Circle((0, 0), 1, fill=False, edgecolor=canvas.GREY, linewidth=0.8))
    return _map(model, ax, plane, marks, top, "correlations", kwargs)


def plot_levels(
    model: Model, dims: Dims, top: int | None, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw each level at its mean score."""
    plane = canvas.plane_of(model, dims)
    marks = term_marks(model, plane, numbers=False, levels=True)
    if not marks.labels:
        raise ValueError("There is no categorical variable, so no level. Use plot.correlations().")
    ax = canvas.axes(ax, figure_size(marks.top(top)))
    return _map(model, ax, plane, marks, top, "levels", kwargs)


def plot_squared_loadings(
    model: Model, dims: Dims, top: int | None, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw every variable at its squared loadings."""
    plane = canvas.plane_of(model, dims)
    marks = variable_marks(model, plane)
    ax = canvas.axes(ax, figure_size(marks.top(top)))
    return _map(model, ax, plane, marks, top, "squared loadings", kwargs)


def _map(
    model: Model,
    ax: Axes,
    plane: list[int],
    every: Marks,
    top: int | None,
    kind: str,
    kwargs: dict[str, Any],
) -> Axes:
    marks, arrows = every.top(top), kind == "correlations"
    both = kind == "squared loadings"
    palette = (canvas.BLUE, canvas.GREEN if both else canvas.BLUE, canvas.RED)
    colours, entries = draw_marks(ax, marks, arrows, kwargs, palette)
    bounds = np.array([[-1.0, -1.0], [1.0, 1.0]]) if arrows else marks.points
    canvas.frame_plane(ax, model, plane, bounds, 0.08 if arrows else 0.16)
    if both:
        ax.set_xlabel(f"squared loading on {ax.get_xlabel()}")
        ax.set_ylabel(f"squared loading on {ax.get_ylabel()}")
        for axis, limit in ((ax.xaxis, ax.get_xlim()[1]), (ax.yaxis, ax.get_ylim()[1])):
            axis.set_ticks([tick for tick in axis.get_ticklocs() if 0 <= tick <= min(limit, 1.001)])
    if len(entries) > 1 or marks.supplementary.any():
        canvas.legend(ax, entries, below=True)
    cut = canvas.shown(
        len(marks.labels), len(every.labels), kind if kind == "levels" else "variables"
    )
    canvas.note(ax, cut, label_marks(ax, marks, colours, arrows))
    return ax
