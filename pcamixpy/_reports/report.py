"""A result as one self-contained HTML page."""

import base64
import io
import os
from collections.abc import Callable, Iterator
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from matplotlib.axes import Axes

from .._files.writing import write_atomically
from .._model import tables
from .._model.links import Links
from .._model.records import Fit, Model
from .._plots import bars, heat_maps, maps, observations
from .html import render
from .summary import TITLES, summarise

_MAX_ROWS = 200
_DPI = 130


def write_report(fit: Fit, path: str | os.PathLike[str], hue: Any) -> None:
    """Render the page, and write it."""
    model = fit.model
    with plt.ioff():
        figures = [(title, *_picture(draw())) for title, draw in _plots(fit, hue)]
    page = render(
        "report.html",
        title=TITLES[model.kind],
        summary=summarise(model)[1],
        figures=figures,
        tables=[(title, _html(table), len(table) > _MAX_ROWS) for title, table in _tables(model)],
        max_rows=_MAX_ROWS,
    )
    write_atomically(path, page)


def _plots(fit: Fit, hue: Any) -> Iterator[tuple[str, Callable[[], Axes]]]:
    """List the plots that this fit can have."""
    model = fit.model
    others = model.schema.supplementary
    alive = [j + 1 for j in range(model.n_components) if model.loadings[:, j].any()]
    dims = alive[:2]
    if hue is None and others.variables:
        hue = others.variables[0].name
    if len(dims) == 2 and fit.rows is not None:
        yield "Observations", lambda: observations.plot_observations(fit, hue, dims=dims)
    yield "Variance by component", lambda: bars.plot_scree(model, 20, None, {})
    if alive:
        yield "Loadings", lambda: heat_maps.plot_loadings(model, 20, False, None, {})
    if len(dims) == 2:
        yield "Squared loadings", lambda: maps.plot_squared_loadings(model, dims, 15, None, {})
        is_level = [*model.terms.is_level, *others.is_level]
        if not all(is_level):
            yield "Correlations", lambda: maps.plot_correlations(model, dims, 15, None, {})
        if any(is_level):
            yield "Levels", lambda: maps.plot_levels(model, dims, 25, None, {})


def _picture(ax: Axes) -> tuple[str, int]:
    """Give a figure as base64 PNG, with its width in CSS pixels, and close it."""
    figure: Any = ax.figure
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=_DPI, bbox_inches="tight", metadata={"Software": None})
    plt.close(figure)
    pixels = plt.imread(io.BytesIO(buffer.getvalue())).shape[1]
    return base64.b64encode(buffer.getvalue()).decode("ascii"), round(pixels * 84 / _DPI)


def _tables(model: Model) -> Iterator[tuple[str, pd.DataFrame]]:
    active, others = Links.active(model), Links.supplementary(model)
    found = {
        "How the columns were read": model.schema.types(),
        "Explained variance": tables.explained_variance(model),
        "Loadings": tables.loadings(model),
        "Contributions": tables.contributions(model),
        "Squared loadings": active.squared_loadings(),
        "Correlations": active.correlations(),
        "Level coordinates": active.level_coordinates(),
        "Supplementary squared loadings": others.squared_loadings(),
        "Supplementary correlations": others.correlations(),
        "Supplementary level coordinates": others.level_coordinates(),
    }
    if model.blocks:
        found["Block contributions"] = tables.block_contributions(model, model.blocks)
        found["RV coefficients of the blocks"] = tables.block_rv(model.blocks)
    return ((title, table) for title, table in found.items() if len(table))


def _html(table: pd.DataFrame) -> dict[str, Any]:
    """Word a table's cells; the template escapes them."""

    def word(value: Any) -> str:
        if isinstance(value, float):
            return f"{value:.3f}" if value else "0"
        return "" if value is pd.NA else str(value)

    rows = table.head(_MAX_ROWS).itertuples(name=None)
    return {
        "columns": [str(name) for name in table.columns],
        "numeric": [pd.api.types.is_numeric_dtype(dtype) for dtype in table.dtypes],
        "rows": [(str(name), [word(value) for value in cells]) for name, *cells in rows],
    }
