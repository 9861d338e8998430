"""Tables drawn as heat maps and bars."""

from typing import Any

import numpy as np
import seaborn as sns
from matplotlib.axes import Axes

from .._results.pcamix import SpectralResult
from .._results.result import Result
from .._typing import Floats
from . import canvas

NAME_WIDTH = 56
_MAX_LEVELS = 12
_MAX_ANNOTATED = 12


def heat_map(
    result: Result, values: Floats, labels: list[str], ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw one row per label and one column per component, with exact zeros blank."""
    count = values.shape[1]
    annotated = count <= _MAX_ANNOTATED
    ax = canvas.axes(ax, canvas.rows_size(labels, 1.8 + (0.75 if annotated else 0.3) * count))
    look = {"annot": annotated, "fmt": ".2f", "annot_kws": {"fontsize": "small"}}
    look.update(xticklabels=False, yticklabels=False, mask=values == 0)
    bar = {"shrink": min(1, 14 / len(labels)), **kwargs.pop("cbar_kws", {})}
    sns.heatmap(values, ax=ax, cbar_kws=bar, **{**look, **kwargs})
    names = [canvas.component_label(result, j, "\n" if annotated else " ") for j in range(count)]
    turn = 0 if annotated else 90
    ax.set_xticks(np.arange(count) + 0.5, names, rotation=turn, fontsize="small", usetex=False)
    ax.tick_params(axis="x", length=0)
    ax.grid(False)
    canvas.label_rows(ax, np.arange(len(labels)) + 0.5, labels)
    return ax


def plot_loadings(
    result: Result, top: int | None, unselected: bool, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw the loadings, a variable's levels together."""
    terms, strength = result._terms, (result._model.loadings**2).max(axis=1)
    weight = result.contributions.to_numpy().max(axis=1)
    candidates = np.flatnonzero((weight > 0) | unselected)
    if not weight.any():
        raise ValueError("Every component vanished, so there is no loading. Lower the sparsity.")
    variables = np.sort(candidates[canvas.strongest(weight[candidates], top)])
    limit = None if top is None else _MAX_LEVELS
    spans = [terms.spans[at] for at in variables]
    parts = [span.start + np.sort(canvas.strongest(strength[span], limit)) for span in spans]
    rows = np.concatenate(parts)

    values = result.loadings.to_numpy()[rows]
    reach = np.abs(values).max()
    look = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach, "cbar_kws": {"label": "loading"}}
    labels = canvas.term_labels(terms, rows, NAME_WIDTH)
    ax = heat_map(result, values, labels, ax, {**look, **kwargs})
    edges = np.cumsum([0, *map(len, parts)])
    ax.hlines(edges, 0, values.shape[1], colors=canvas.GREY, linewidth=0.6, clip_on=False)
    cut = len(rows) < terms.sizes[variables].sum()
    canvas.note(
        ax,
        canvas.shown(len(variables), len(candidates), "variables"),
        f"{_MAX_LEVELS} levels at most" if cut else "",
    )
    return ax


def plot_contributions(
    result: Result, dim: int | str, top: int | None, ax: Axes | None, kwargs: dict[str, Any]
) -> Axes:
    """Draw the variables' shares of one component."""
    position = result._model.position(dim)
    shares = result.contributions.to_numpy()[:, position]
    count = int(np.count_nonzero(shares))
    rows = canvas.strongest(shares, top)[:count]
    labels = canvas.short_names(result._terms.names[rows], NAME_WIDTH)
    ax = canvas.axes(ax, canvas.rows_size(labels, 4.6))
    places = np.arange(len(rows), dtype=float)
    look = {"color": canvas.BLUE, "saturation": 1, "errorbar": None, **kwargs}
    sns.barplot(x=shares[rows], y=places, orient="y", ax=ax, **look)
    canvas.label_rows(ax, places, labels)
    even = ax.axvline(1 / len(shares), color=canvas.RED, linestyle="--", linewidth=1)
    ax.legend([even], ["even share"], loc="lower right", fontsize="small", edgecolor="none")
    ax.xaxis.set_major_formatter(canvas.percent)
    ax.set_xlabel(f"contribution to {canvas.component_label(result, position)}", usetex=False)
    canvas.note(ax, canvas.shown(len(rows), count, "variables"))
    return ax


def plot_scree(result: Result, top: int | None, ax: Axes | None, kwargs: dict[str, Any]) -> Axes:
    """Draw each component's share of the variance."""
    variances = (
        result._eigenvalues if isinstance(result, SpectralResult) else result._model.variance
    )
    count = len(canvas.strongest(variances, top))
    shares = variances[:count] / result._terms.total_variance
    ax = canvas.axes(ax, (float(np.clip(2.5 + 0.4 * count, 4.5, 12)), 3.6))
    look = {"color": canvas.BLUE, "saturation": 1, "errorbar": None, **kwargs}
    sns.barplot(x=np.arange(1, count + 1), y=shares, ax=ax, **look)
    bars: Any = ax.containers[-1]
    for bar in bars[result._model.n_components :]:
        bar.set_facecolor(canvas.GREY)
    if count <= 24:
        ax.bar_label(bars, [f"{100 * share:.1f}" for share in shares], fontsize="small")
    else:
        ticks = np.arange(0, count, count // 12)
        ax.set_xticks(ticks, [str(tick + 1) for tick in ticks])
    ax.yaxis.set_major_formatter(canvas.percent)
    ax.margins(y=0.1)
    ax.set(xlabel="component", ylabel="share of the variance")
    canvas.note(ax, canvas.shown(count, len(variances), "components"))
    return ax
