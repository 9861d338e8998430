"""A result as one self-contained HTML page."""

import base64
import io
import os
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from .._files.writing import write_atomically
from .._messages import fixed
from .._model import profiles
from .._model.records import Fit
from .._model.segments import Segments
from .._plots import bars, heat_maps, maps, observations
from .._plots.segments import plot_map, plot_profiles
from . import segments as words
from .contents import component_ends, named_tables
from .html import render
from .summary import TITLES, summarise

_MAX_ROWS = 200
_MAX_COMPONENTS = 30
_DPI = 110

Drawing = tuple[str, Callable[[], Axes]]


def write_report(
    fit: Fit, path: str | os.PathLike[str], hue: Any, segments: Segments | None = None
) -> None:
    """Render the page, and write it."""
    model, tables = fit.model, named_tables(fit)
    findings = tables.pop("Diagnostics", None)
    page = render(
        "report.html",
        title=TITLES[model.kind],
        summary=summarise(model, diagnostics=False)[1],
        findings=findings is not None and _cells(findings),
        components=[
            component_ends(fit, j) for j in range(min(model.n_components, _MAX_COMPONENTS))
        ],
        n_components=model.n_components,
        figures=_pictures(_plots(fit, hue)),
        segments=segments and _segments(segments),
        tables=[(title, _cells(table), len(table) > _MAX_ROWS) for title, table in tables.items()],
        max_rows=_MAX_ROWS,
        fixed=fixed,
    )
    write_atomically(path, page)


def _plots(fit: Fit, hue: Any) -> Iterator[Drawing]:
    """List the plots that this fit can have."""
    model = fit.model
    others = model.schema.supplementary
    alive = (np.flatnonzero(model.alive) + 1).tolist()
    if hue is None and others.variables:
        hue = others.variables[0].name
    for dims in zip(alive[:6:2], alive[1:6:2], strict=False) if fit.rows else ():
        yield "Observations", partial(observations.plot_observations, fit, hue, dims=dims)
    yield "Variance by component", partial(bars.plot_scree, model, top=max(model.n_components, 12))
    if alive:
        yield "Loadings", partial(heat_maps.plot_loadings, model, sort=True)
    is_level = [*model.terms.is_level, *others.is_level]
    kinds = {"squared loadings": True, "correlations": not all(is_level), "levels": any(is_level)}
    for kind in (kind for kind, possible in kinds.items() if possible and len(alive) > 1):
        yield kind.capitalize(), partial(maps.plot_map, model, kind, dims=alive[:2])


def _segments(segments: Segments) -> dict[str, Any]:
    portraits = words.Portraits.of(segments, profiles.profiles(segments), 0.05)
    alive = (np.flatnonzero(segments.fit.model.alive) + 1).tolist()
    plots: list[Drawing] = [("Profiles", partial(plot_profiles, segments, top=30, variables=None))]
    if len(alive) > 1:
        plots.append(("Map", partial(plot_map, segments, dims=alive[:2])))
    return {"text": portraits.as_html(), "figures": _pictures(plots)}


def _pictures(plots: Any) -> list[tuple[str, str, int]]:
    """Give each plot's title, its PNG in base64, and its width in CSS pixels."""
    found = []
    for title, draw in plots:
        with plt.ioff():
            figure: Any = draw().figure
        buffer = io.BytesIO()
        figure.set_dpi(_DPI)
        # Not savefig, which would draw everything twice.
        canvas: Any = FigureCanvasAgg(figure)
        canvas.print_png(buffer, metadata={"Software": None}, pil_kwargs={"compress_level": 3})
        plt.close(figure)
        found.append(
            (title, base64.b64encode(buffer.getvalue()).decode(), round(84 * figure.get_figwidth()))
        )
    return found


def _cells(table: pd.DataFrame) -> dict[str, Any]:
    """Word a table's cells; the template escapes them."""

    def word(value: Any) -> str:
        if pd.isna(value):
            return ""
        return (fixed(value, 3) if value else "0") if isinstance(value, float) else str(value)

    rows = table.head(_MAX_ROWS).itertuples(name=None)
    return {
        "columns": [str(name) for name in table.columns],
        "numeric": [pd.api.types.is_numeric_dtype(dtype) for dtype in table.dtypes],
        "rows": [(str(name), [word(value) for value in cells]) for name, *cells in rows],
    }
