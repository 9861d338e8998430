"""Pictures of clusters."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from scipy.cluster.hierarchy import dendrogram

from pcamixpy._interpret.classes.classes import MAX_CLASSES, read_classes
from pcamixpy._interpret.segments import profiles
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._shared.captions import distinct, wrap
from pcamixpy._shared.messages import check_count, rounded
from pcamixpy._shared.typing import Dims

from . import canvas
from .colours import GREY, class_colours
from .heat_maps import heat_map
from .observations import plot_observations


def plot_map(clusters: ClustersRecord, *, dims: Dims, **options: Any) -> Axes:
    """Draw the rows by cluster, and number the centres."""
    ax = plot_observations(clusters.fit, clusters.labels, dims=dims, **options)
    shape = "round" if clusters.renamed else "circle"
    box = {
        "boxstyle": f"{shape},pad=0.25",
        "facecolor": "white",
        "edgecolor": "black",
        "alpha": 0.9,
    }
    plane = canvas.plane_of(clusters.fit.model, dims)
    look = {"ha": "center", "va": "center", "color": "black", "weight": "bold", **canvas.LITERAL}
    for name, (x, y) in zip(distinct(clusters.names, 30), clusters.centres[:, plane], strict=True):
        ax.text(x, y, wrap(name, 16), bbox=box, zorder=5, **look)
    return ax


@canvas.framed
def plot_tree(clusters: ClustersRecord, *, ax: Axes | None, top: int) -> Axes:
    """Draw the last merges. A branch below the cut has the colour of most of its rows' cluster."""
    tree = clusters.tree
    count = len(clusters.centres)
    size = len(tree) + 1
    rows, _ = clusters.fit.answering("This plot")
    members = np.zeros((2 * size - 1, count))
    members[np.arange(size), clusters.leaf_codes] = clusters.leaf_shares
    for node, (first, other) in enumerate(tree[:, :2].astype(int), size):
        members[node] = members[first] + members[other]
    classes = read_classes(
        "hue", clusters.labels, rows, clusters.fit.model.schema, max(count, MAX_CLASSES)
    )
    # Names such as "low" and "high" take their colours in their own order, as on the map.
    colour_of = dict(zip(classes.levels, class_colours(classes, None), strict=True))
    colours = [to_hex(colour_of.get(name, GREY)) for name in clusters.names]
    ax = canvas.axes(ax, (7.6, 4.2))

    def colour_of_link(node: int) -> str:
        is_above_the_cut = node >= 2 * size - count
        return GREY if is_above_the_cut else colours[members[node].argmax()]

    def percentage(node: int) -> str:
        share = 100 * members[node].sum()
        return f"{share:.0f}" if share >= 1 else "<1"

    dendrogram(
        tree,
        max(check_count("top", top, least=2), count),
        "lastp",
        ax=ax,
        link_color_func=colour_of_link,
        leaf_label_func=percentage,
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
    named = zip(colours[:MAX_CLASSES], distinct(clusters.names), strict=False)
    entries = [(canvas.key(colour, "s"), name) for colour, name in named]
    canvas.legend(ax, entries, "cluster")
    canvas.note(ax, canvas.shown(len(ax.get_xticks()), size, "branches"))
    return ax


@canvas.framed
def plot_profiles(
    clusters: ClustersRecord, *, ax: Axes | None, top: int | None, variables: Any, **options: Any
) -> Axes:
    """Draw the terms that differ most among the clusters, as means and shares."""
    terms = profiles.terms_of(clusters)
    count = len(clusters.centres)
    table = profiles.profiles(clusters)
    effect, mean = (table[name].to_numpy().reshape(count, -1).T for name in ("effect", "mean"))
    overall = table["overall"].to_numpy()[: len(terms)]
    sizes = profiles.sizes(clusters).to_numpy()
    wanted = np.flatnonzero(canvas.chosen(variables, terms)[0][terms.owner] & ~terms.is_denial)
    shown = np.sort(wanted[canvas.strongest(effect[wanted] ** 2 @ sizes, top)])

    def word(term: int, value: float) -> str:
        if np.isnan(value):
            return ""
        return f"{value:.0%}" if terms.is_level[term] else rounded(value)

    texts = np.array(
        [[word(term, value) for value in (*mean[term], overall[term])] for term in shown]
    )
    named = zip(distinct(clusters.names, 30), sizes / sizes.sum(), strict=True)
    columns = [f"{wrap(name, 11)}\n({share:.0%})" for name, share in named] + ["all"]
    bar = {"label": "standard deviations from the overall mean", "extend": "both"}
    look = {"cmap": "RdBu_r", "vmin": -1.5, "vmax": 1.5, "cbar_kws": bar, "mask": None, **options}
    labels = canvas.Rows.of_terms(clusters.fit.model.schema.captions, terms, shown)
    ax = heat_map(np.pad(effect[shown], ((0, 0), (0, 1))), texts, labels, columns, ax, look)
    ax.set_xlabel("cluster")
    canvas.note(ax, canvas.shown(len(shown), len(wanted), "terms"))
    return ax
