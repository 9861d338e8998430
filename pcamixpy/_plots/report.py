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
from .._results.mfa import MFAmixResult
from .._results.result import Result
from .._results.summary import template

_MAX_ROWS = 200
_DPI = 130


def write_report(result: Result, path: str | os.PathLike[str], hue: Any) -> None:
    """Render the page, and write it."""
    with plt.ioff():
        figures = [(title, *_picture(draw())) for title, draw in _plots(result, hue)]
    page = template("report.html").render(
        title=result._title,
        summary=result._repr_html_(),
        figures=figures,
        tables=[(title, _html(table), len(table) > _MAX_ROWS) for title, table in _tables(result)],
        max_rows=_MAX_ROWS,
    )
    write_atomically(path, page)


def _plots(result: Result, hue: Any) -> Iterator[tuple[str, Callable[[], Axes]]]:
    """List the plots that this result can have."""
    plot, model = result.plot, result._model
    others = model.schema.supplementary
    alive = [j + 1 for j in range(model.n_components) if model.loadings[:, j].any()]
    dims = alive[:2]
    if hue is None and others.variables:
        hue = others.variables[0].name
    if len(dims) == 2 and result._fit.rows is not None:
        yield "Observations", lambda: plot.observations(hue, dims=dims)
    yield "Variance by component", plot.scree
    if alive:
        yield "Loadings", plot.loadings
    if len(dims) == 2:
        yield "Squared loadings", lambda: plot.squared_loadings(dims=dims)
        is_level = [*result._terms.is_level, *others.is_level]
        if not all(is_level):
            yield "Correlations", lambda: plot.correlations(dims=dims)
        if any(is_level):
            yield "Levels", lambda: plot.levels(dims=dims)


def _picture(ax: Axes) -> tuple[str, int]:
    """Give a figure as base64 PNG, with its width in CSS pixels, and close it."""
    figure: Any = ax.figure
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", dpi=_DPI, bbox_inches="tight", metadata={"Software": None})
    plt.close(figure)
    pixels = plt.imread(io.BytesIO(buffer.getvalue())).shape[1]
    return base64.b64encode(buffer.getvalue()).decode("ascii"), round(pixels * 84 / _DPI)


def _tables(result: Result) -> Iterator[tuple[str, pd.DataFrame]]:
    others = result.supplementary
    tables = {
        "How the columns were read": result._model.schema.types(),
        "Explained variance": result.explained_variance,
        "Loadings": result.loadings,
        "Contributions": result.contributions,
        "Squared loadings": result.squared_loadings,
        "Correlations": result.correlations,
        "Level coordinates": result.level_coordinates,
        "Supplementary squared loadings": others.squared_loadings,
        "Supplementary correlations": others.correlations,
        "Supplementary level coordinates": others.level_coordinates,
    }
    if isinstance(result, MFAmixResult):
        tables["Block contributions"] = result.block_contributions
        tables["RV coefficients of the blocks"] = result.block_rv
    return ((title, table) for title, table in tables.items() if len(table))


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
