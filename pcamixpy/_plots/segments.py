"""Pictures of clusters."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from scipy.cluster.hierarchy import dendrogram

from .._messages import check_count, rounded
from .._model import profiles
from .._model.classes import Classes
from .._model.segments import Segments
from .._schema.terms import Terms
from .._typing import Dims
from . import canvas
from .cloud import class_colours
from .colours import GREY
from .heat_maps import heat_map
from .observations import plot_observations


def plot_map(segments: Segments, *, dims: Dims, **options: Any) -> Axes:
    """Draw the rows by cluster, and number the centres."""
    ax = plot_observations(segments.fit, segments.labels, dims=dims, **options)
    box = {"boxstyle": "circle,pad=0.25", "facecolor": "white", "edgecolor": "black", "alpha": 0.9}
    plane = canvas.plane_of(segments.fit.model, dims)
    for number, (x, y) in enumerate(segments.centres[:, plane], 1):
        ax.text(
            x,
            y,
            str(number),
            ha="center",
            va="center",
            color="black",
            weight="bold",
            bbox=box,
            zorder=5,
        )
    return ax


@canvas.framed
def plot_tree(segments: Segments, *, ax: Axes | None, top: int) -> Axes:
    """Draw the last merges. A branch below the cut has the colour of most of its rows' cluster."""
    tree, count = segments.tree, len(segments.centres)
    size = len(tree) + 1
    members = np.zeros((2 * size - 1, count))
    members[np.arange(size), segments.leaf_codes] = segments.leaf_shares
    for node, (one, other) in enumerate(tree[:, :2].astype(int), size):
        members[node] = members[one] + members[other]
    classes = Classes("", segments.codes, list(segments.numbers))
    colours = [to_hex(colour) for colour in class_colours(classes, None)]
    ax = canvas.axes(ax, (7.6, 4.2))
    dendrogram(
        tree,
        max(check_count("top", top, least=2), count),
        "lastp",
        ax=ax,
        link_color_func=lambda node: (
            GREY if node >= 2 * size - count else colours[members[node].argmax()]
        ),
        leaf_label_func=lambda node: (
            f"{share:.0f}" if (share := 100 * members[node].sum()) >= 1 else "<1"
        ),
        leaf_rotation=0,
        leaf_font_size=7,
    )
    heights = np.r_[0, tree[:, 2], 1.1 * tree[-1, 2]]
    ax.axhline(
        heights[size - count : size - count + 2].mean(),
        color=canvas.ink(),
        linestyle="--",
        linewidth=0.8,
    )
    ax.set(
        xlabel="branches, with their percentage of the rows", ylabel="variance added by the merge"
    )
    entries = [(canvas.key(colour, "s"), str(n)) for n, colour in enumerate(colours[:18], 1)]
    canvas.legend(ax, entries, "cluster")
    canvas.note(ax, canvas.shown(len(ax.get_xticks()), size, "branches"))
    return ax


@canvas.framed
def plot_profiles(
    segments: Segments, *, ax: Axes | None, top: int | None, variables: Any, **options: Any
) -> Axes:
    """Draw the terms that differ most among the clusters, as means and shares."""
    rows, count = segments.fit.answering("This plot")[0], len(segments.centres)
    terms = Terms(rows.active.terms.variables + rows.supplementary.terms.variables)
    table = profiles.profiles(segments).sort_index(level=0, sort_remaining=False, kind="stable")
    effect, mean = (table[name].to_numpy().reshape(count, -1).T for name in ("effect", "mean"))
    overall, sizes = table["overall"].to_numpy()[: len(terms)], profiles.sizes(segments).to_numpy()
    wanted = np.flatnonzero(canvas.chosen(variables, terms)[0][terms.owner])
    shown = np.sort(wanted[canvas.strongest(effect[wanted] ** 2 @ sizes, top)])

    def word(term: int, value: float) -> str:
        return "" if np.isnan(value) else f"{value:.0%}" if terms.is_level[term] else rounded(value)

    texts = np.array([[word(at, value) for value in (*mean[at], overall[at])] for at in shown])
    columns = [f"{n}\n({size / sizes.sum():.0%})" for n, size in enumerate(sizes, 1)] + ["all"]
    bar = {"label": "standard deviations from the overall mean", "extend": "both"}
    look = {"cmap": "RdBu_r", "vmin": -1.5, "vmax": 1.5, "cbar_kws": bar, "mask": None, **options}
    labels = canvas.Rows.of_terms(segments.fit.model.schema.captions, terms, shown)
    ax = heat_map(np.pad(effect[shown], ((0, 0), (0, 1))), texts, labels, columns, ax, look)
    ax.set_xlabel("cluster")
    canvas.note(ax, canvas.shown(len(shown), len(wanted), "terms"))
    return ax
