"""Tables drawn as heat maps."""

from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes

from .._model import tables
from .._model.records import Model
from .._typing import Floats
from . import canvas

_MAX_LEVELS = 12
_MAX_ANNOTATED = 12


def heat_map(
    model: Model, values: Floats, labels: list[str], ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw one row per label and one column per component, with exact zeros blank."""
    count = values.shape[1]
    annotated = count <= _MAX_ANNOTATED
    ax = canvas.axes(ax, canvas.rows_size(labels, 1.8 + (0.75 if annotated else 0.3) * count))
    look = {"annot": annotated, "fmt": ".2f", "annot_kws": {"fontsize": "small"}}
    look.update(xticklabels=False, yticklabels=False, mask=values == 0)
    bar = {"shrink": min(1, 14 / len(labels)), **kwargs.pop("cbar_kws", {})}
    sns.heatmap(values, ax=ax, cbar_kws=bar, **{**look, **kwargs})
    names = [canvas.component_label(model, j, "\n" if annotated else " ") for j in range(count)]
    turn = 0 if annotated else 90
    ax.set_xticks(np.arange(count) + 0.5, names, rotation=turn, fontsize="small", **canvas.LITERAL)
    ax.tick_params(axis="x", length=0)
    ax.grid(False)
    canvas.label_rows(ax, np.arange(len(labels)) + 0.5, labels)
    return ax


def plot_loadings(
    model: Model, top: int | None, unselected: bool, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw the loadings, a variable's levels together."""
    terms, strength = model.terms, (model.loadings**2).max(axis=1)
    weight = tables.contributions(model).to_numpy().max(axis=1)
    candidates = np.flatnonzero((weight > 0) | unselected)
    if not weight.any():
        raise ValueError("Every component vanished, so there is no loading. Lower the sparsity.")
    variables = np.sort(candidates[canvas.strongest(weight[candidates], top)])
    limit = None if top is None else _MAX_LEVELS
    spans = [terms.spans[at] for at in variables]
    parts = [span.start + np.sort(canvas.strongest(strength[span], limit)) for span in spans]
    rows = np.concatenate(parts)

    values = tables.loadings(model).to_numpy()[rows]
    reach = np.abs(values).max()
    look = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach, "cbar_kws": {"label": "loading"}}
    labels = canvas.term_labels(terms, rows, canvas.NAME_WIDTH)
    ax = heat_map(model, values, labels, ax, {**look, **kwargs})
    edges = np.cumsum([0, *map(len, parts)])
    ax.hlines(edges, 0, values.shape[1], colors=canvas.GREY, linewidth=0.6, clip_on=False)
    cut = len(rows) < terms.sizes[variables].sum()
    canvas.note(
        ax,
        canvas.shown(len(variables), len(candidates), "variables"),
        f"{_MAX_LEVELS} levels at most" if cut else "",
    )
    return ax
