"""Tables drawn as heat maps."""

from collections.abc import Callable
from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes

from pcamixpy._core.model.records import Model
from pcamixpy._interpret.components import tables
from pcamixpy._interpret.components.associations import AssociationsRecord
from pcamixpy._interpret.components.matrix import by_strength, variable_loadings
from pcamixpy._shared.captions import wrap
from pcamixpy._shared.messages import check_choice, counted, fixed
from pcamixpy._shared.typing import Array, Floats, Ints

from . import canvas
from .colours import GREY

# A page has room for about this many levels a variable, rows, and columns with numbers in them.
_MAX_LEVELS = 12
_MAX_ROWS = 64
_MAX_ANNOTATED = 12
# What `values=` can draw, with the words on the colour bar. Three tables hold "loadings", so the
# bar names the one that has its numbers.
_VALUES: dict[str, tuple[str, Callable[[Model], Any]]] = {
    "weighted_loadings": ("weighted loading\n(.weighted_loadings)", lambda model: model.loadings),
    "loadings": ("loading Z\n(.loadings)", tables.loadings),
    "pattern": ("loading\n(.component_matrix)", variable_loadings),
    "correlations": (
        "correlation",
        lambda model: AssociationsRecord.active(model).term_correlations(),
    ),
}


def heat_map(
    values: Floats,
    texts: Array,
    rows: canvas.Rows,
    columns: list[str],
    ax: Axes | None,
    options: dict[str, Any],
) -> Axes:
    """Draw a labelled table, with exact zeros blank."""
    count = values.shape[1]
    annotated = count <= _MAX_ANNOTATED
    step = max(0.65, *(0.075 * len(line) for name in columns for line in name.split("\n")))
    ax = canvas.axes(ax, rows.size(1.4 + (step if annotated else 0.3) * count))
    look: dict[str, Any] = {"xticklabels": False, "yticklabels": False, "mask": values == 0}
    own_format = "fmt" in options or not isinstance(options.get("annot", True), bool)
    if options.get("annot", annotated) is True and not own_format:
        options = {**options, "annot": texts, "fmt": ""}
    # In a journal's column, the cells of more than three components are too narrow for usual type.
    type_size = 5.5 if canvas.is_narrow(ax) and count > 3 else "small"
    look.update(annot=annotated, fmt=".2f", annot_kws={"fontsize": type_size, "in_layout": False})
    look["cbar"] = not (annotated and canvas.is_narrow(ax))  # the cells' own numbers will do
    bar = {"shrink": min(1, 14 / len(values)), **options.pop("cbar_kws", {})}
    sns.heatmap(values, ax=ax, cbar_kws=bar, **{**look, **options})
    names = [name if annotated else name.replace("\n", " ") for name in columns]
    ax.set_xticks(
        np.arange(count) + 0.5,
        names,
        rotation=0 if annotated else 90,
        fontsize=type_size,
        **canvas.LITERAL,
    )
    ax.tick_params(axis="x", length=0, labeltop=len(values) > 30)
    ax.grid(False)
    rows.draw(ax, 0.5)
    return ax


def by_component(
    model: Model, values: Floats, rows: canvas.Rows, ax: Axes | None, options: dict[str, Any]
) -> Axes:
    """Draw a table with one column for each component."""
    labels = (canvas.component_label(model, j, "\n") for j in range(model.n_components))
    columns = ["\n".join(wrap(line, 11) for line in label.split("\n")) for label in labels]
    return heat_map(values, np.vectorize(fixed)(values), rows, columns, ax, options)


@canvas.framed
def plot_loadings(
    model: Model,
    *,
    ax: Axes | None,
    top: int | None = 60,
    unselected: bool = False,
    values: str = "weighted_loadings",
    sort: bool = False,
    variables: Any = None,
    **options: Any,
) -> Axes:
    """Draw the loadings, a variable's levels together."""
    check_choice("values", values, tuple(_VALUES))
    terms = model.terms
    shares = tables.contributions(model).to_numpy()
    weight = shares.max(axis=1)
    if not weight.any():
        raise ValueError("Every component vanished, so there is no loading. Lower the sparsity.")
    named = canvas.chosen(variables, terms)[0]
    candidates = np.flatnonzero(named & ((weight > 0) | unselected | (variables is not None)))
    shown = np.sort(candidates[canvas.strongest_of_each(shares[candidates], top)])
    label, table = _VALUES[values]
    cells = np.asarray(table(model))
    whole = values == "pattern"
    if sort:
        shown = shown[by_strength((cells if whole else shares)[shown])]
    limit = None if top is None else _level_limit(terms.sizes[shown])
    strength = (model.loadings**2).max(axis=1)
    parts = [
        terms.spans[position].start
        + np.sort(canvas.strongest(strength[terms.spans[position]], limit))
        for position in shown
    ]
    parts = list(shown[:, None]) if whole else parts
    rows = np.concatenate(parts)
    cells = cells[rows]
    reach = np.abs(cells).max() or 1.0
    look = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach, **options}
    look["cbar_kws"] = {"label": label, **options.get("cbar_kws", {})}
    if whole:
        labels = canvas.Rows.of_variables(model.schema.captions, terms.names[rows])
    else:
        labels = canvas.Rows.of_terms(model.schema.captions, terms, rows)
    ax = by_component(model, cells, labels, ax, look)
    edges = np.cumsum([0, *map(len, parts)])
    ax.hlines(edges, 0, cells.shape[1], colors=GREY, linewidth=0.4, clip_on=False)

    remarks = [canvas.shown(len(shown), len(candidates), "variables")]
    if ax.collections[0].colorbar is None:
        remarks.append(str(look["cbar_kws"]["label"]).partition("\n")[0])
    if not whole and len(rows) < terms.sizes[shown].sum():
        remarks.append(f"at most {counted(limit or 0, 'level')} of each")
    if whole and terms.is_level[terms.starts[shown]].any():
        remarks.append("categories: η, with no sign")
    canvas.note(ax, *remarks)
    return ax


def _level_limit(sizes: Ints) -> int:
    """Give up levels before variables, down to each variable's strongest."""
    fitting = (n for n in range(_MAX_LEVELS, 1, -1) if np.minimum(sizes, n).sum() <= _MAX_ROWS)
    return next(fitting, 1)
