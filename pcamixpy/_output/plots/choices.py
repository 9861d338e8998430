"""Plots that help to choose: the sparsity path, stability and parallel analysis."""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from pcamixpy._core.model.choices import ParallelAnalysisRecord, SparsityPathRecord, StabilityRecord
from pcamixpy._interpret.components import tables

from . import canvas
from .colours import BLUE, COLOURS, GREY, RED
from .heat_maps import by_component

_DASHES = ("-", "--", "-.", ":")


def plot_path(
    path: SparsityPathRecord, ax: Sequence[Axes] | None, kwargs: dict[str, Any]
) -> tuple[Axes, Axes]:
    """Draw the paper's two panels."""
    figsize = kwargs.pop("figsize", (10, 3.8))
    title = kwargs.pop("title", None)
    if ax is None:
        ax = list(plt.subplots(1, 2, figsize=figsize, layout="constrained")[1])
        for panel in ax:
            panel.spines[["top", "right"]].set_visible(False)
    if np.shape(np.array(ax, dtype=object)) != (2,):
        raise ValueError("A path has two panels; pass ax=(left, right), or no ax.")
    left, right = ax
    shares = path.by_sparsity(path.proportion)
    counts = path.by_sparsity(path.n_selected)
    grid = path.grid
    dots = {"marker": "o"} if len(grid) < 12 else {}
    for panel, table, steps in ((left, shares, "default"), (right, counts, "steps-mid")):
        for j, name in enumerate(table.columns):
            look = {"color": COLOURS[j % len(COLOURS)], "drawstyle": steps}
            look.update(linestyle=_DASHES[j % len(_DASHES)], label=name, **dots)
            sns.lineplot(x=grid, y=table[name].to_numpy(), ax=panel, **{**look, **kwargs})
        panel.set_xlabel("sparsity")
    if shares.shape[1] > 1:
        look = {"color": "#555555", "label": "all", **dots, **kwargs}
        sns.lineplot(x=grid, y=shares.sum(axis=1).to_numpy(), ax=left, **look)
    left.yaxis.set_major_formatter(canvas.percent)
    left.set_ylabel("share of the variance")
    right.yaxis.set_major_locator(MaxNLocator(integer=True))
    right.set_ylabel("variables selected")
    for panel in (left, right):
        panel.legend(
            frameon=False, fontsize="small", loc="upper right", ncols=1 + shares.shape[1] // 7
        )
    if title is not None:
        left.figure.suptitle(title, **canvas.LITERAL)
    return left, right


@canvas.framed
def plot_frequency(
    stability: StabilityRecord, *, ax: Axes | None, top: int, variables: Any, **kwargs: Any
) -> Axes:
    """Draw how often each variable is selected."""
    model = stability.model
    frequency = stability.frequency
    named = np.flatnonzero(canvas.chosen(variables, model.terms)[0])
    selected = model.terms.by_variable(np.abs(model.loadings)) > 0
    rows = np.sort(named[canvas.strongest_of_each((frequency + selected)[named], top)])
    look = {"cmap": "Blues", "vmin": 0, "vmax": 1, "cbar_kws": {"label": "selection frequency"}}
    labels = canvas.Rows.of_variables(model.schema.captions, model.terms.names[rows])
    ax = by_component(model, frequency[rows], labels, ax, {**look, **kwargs})
    canvas.note(ax, canvas.shown(len(rows), len(named), "variables"))
    return ax


@canvas.framed
def plot_intervals(
    stability: StabilityRecord,
    dim: int | str,
    *,
    ax: Axes | None,
    top: int,
    variables: Any,
    **kwargs: Any,
) -> Axes:
    """Draw one component's loadings with their intervals."""
    model = stability.model
    position = model.position(dim)
    estimate = tables.loadings(model).to_numpy()[:, position]
    lower, upper = stability.bounds[:, :-1, position]
    reach = np.abs([estimate, lower, upper]).max(axis=0)
    named = np.flatnonzero(
        reach if variables is None else canvas.chosen(variables, model.terms)[0][model.terms.owner]
    )
    rows = np.sort(named[canvas.strongest((reach + (estimate != 0))[named], top)])
    count = len(named)
    labels = canvas.Rows.of_terms(model.schema.captions, model.terms, rows)
    ax = canvas.axes(ax, labels.size(4.4))
    places = np.arange(len(rows), dtype=float)
    look = {"color": BLUE, "zorder": 3, **kwargs}
    ax.hlines(places, lower[rows], upper[rows], colors=look["color"])
    sns.scatterplot(x=estimate[rows], y=places, ax=ax, **look)
    ax.axvline(0, color=GREY, linewidth=0.6)
    labels.draw(ax)
    ax.set_ylim(len(rows) - 0.5, -0.5)
    name = canvas.component_label(model, position)
    ax.set_xlabel(
        f"loading on {name}, with {100 * stability.confidence:g}% interval", **canvas.LITERAL
    )
    canvas.note(ax, canvas.shown(len(rows), count, "terms"))
    return ax


@canvas.framed
def plot_parallel(parallel: ParallelAnalysisRecord, *, ax: Axes | None, **kwargs: Any) -> Axes:
    """Draw the eigenvalues against chance."""
    count = min(max(20, parallel.passed.max(initial=0) + 6), len(parallel.observed))
    ax = canvas.axes(ax, (6, 3.8))
    ranks = np.arange(1, count + 1)
    by_chance = f"by chance ({parallel.quantile:g} quantile)"
    for values, look in (
        (parallel.observed, {"color": BLUE, "marker": "o", "label": "observed"}),
        (parallel.threshold, {"color": RED, "linestyle": "--", "label": by_chance}),
    ):
        sns.lineplot(x=ranks, y=values[:count], ax=ax, **{**look, **kwargs})
    arches = parallel.passed[parallel.is_arch]
    if len(arches):
        hollow: dict[str, Any] = {"color": "white", "edgecolors": BLUE, "zorder": 3}
        ax.scatter(ranks[arches], parallel.observed[arches], label="arch, not counted", **hollow)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.set(xlabel="component", ylabel="eigenvalue")
    ax.legend(frameon=False, fontsize="small")
    canvas.note(ax, f"{parallel.n_components} suggested")
    return ax
