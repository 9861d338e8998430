"""Plots as the figures of a document."""

import io
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pcamixpy._core.model.choices import ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._output.documents.blocks import Figure
from pcamixpy._output.plots import bars, choices, classes, heat_maps, maps, observations
from pcamixpy._output.plots.segments import plot_map, plot_profiles

# Sharp enough in print, and a page of ten figures stays near a megabyte.
_DPI = 130
_PLANES = 3
_SCREE_BARS = 12
_PROFILE_TERMS = 30


def of_variables(model: Model) -> Iterator[Figure]:
    """Draw the plots of variables that a model can have."""
    alive = _alive(model)
    top = max(model.n_components, _SCREE_BARS)
    yield _figure("Variance by component", partial(bars.plot_scree, model, top=top))
    if alive:
        yield _figure("Loadings", partial(heat_maps.plot_loadings, model, sort=True))
    if len(alive) < 2:
        return
    is_level = [*model.terms.is_level, *model.schema.supplementary.is_level]
    kinds = {"squared loadings": True, "correlations": not all(is_level), "levels": any(is_level)}
    for kind, is_possible in kinds.items():
        if is_possible:
            yield _figure(kind.capitalize(), partial(maps.plot_map, model, kind, dims=alive[:2]))


def of_rows(fit: Fit, hue: Any) -> Iterator[Figure]:
    """Draw the rows in the first few planes, or along the only component."""
    alive = _alive(fit.model)[: 2 * _PLANES]
    planes: list[tuple[int, ...]] = list(zip(alive[::2], alive[1::2], strict=False))
    if alive and fit.model.n_components == 1:
        planes.append(())
    for dims in planes:
        yield _figure("Observations", partial(observations.plot_observations, fit, hue, dims=dims))


def of_means(comparison: ComparisonRecord, title: str) -> Figure:
    """Draw the classes' means."""
    return _figure(title, partial(classes.plot_means, comparison))


def of_eigenvalues(parallel: ParallelAnalysisRecord) -> Figure:
    """Draw the eigenvalues against chance."""
    return _figure("Eigenvalues against chance", partial(choices.plot_parallel, parallel))


def of_segments(clusters: ClustersRecord) -> Iterator[Figure]:
    """Draw the clusters' profiles, and their map if there is a plane."""
    yield _figure("Profiles", partial(plot_profiles, clusters, top=_PROFILE_TERMS, variables=None))
    alive = _alive(clusters.fit.model)
    if len(alive) > 1:
        yield _figure("Map", partial(plot_map, clusters, dims=alive[:2]))


def _alive(model: Model) -> list[int]:
    return (np.flatnonzero(model.alive) + 1).tolist()


def _figure(title: str, draw: Callable[[], Axes]) -> Figure:
    with plt.ioff():
        figure: Any = draw().figure
    figure.set_dpi(_DPI)
    png = io.BytesIO()
    # Not savefig, which would draw everything twice.
    canvas: Any = FigureCanvasAgg(figure)
    canvas.print_png(png, metadata={"Software": None}, pil_kwargs={"compress_level": 3})
    plt.close(figure)
    return Figure(title, png.getvalue(), figure.get_figwidth(), figure.get_figheight())
