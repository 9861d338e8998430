"""Plots as the figures of a document."""

import io
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from pcamixpy._core.model.choices import ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit, Model
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._output.documents.blocks import Figure
from pcamixpy._output.plots import bars, choices, classes, heat_maps, maps, observations
from pcamixpy._output.plots.segments import plot_map, plot_profiles
from pcamixpy._shared.messages import shorten

from .groups import Groups

# Sharp enough in print, and a page of ten figures stays near a megabyte.
_DPI = 130
# Three panels abreast, down a page.
_MOST_MEANS = 120
_SCREE_BARS = 12
_PROFILE_TERMS = 30


def of_variables(model: Model) -> Iterator[Figure]:
    """Draw the plots of variables that a model can have."""
    largest = _largest(model)
    top = max(model.n_components, _SCREE_BARS)
    yield _figure("Variance by component", partial(bars.plot_scree, model, top=top))
    if largest:
        yield of_loadings(model)
    if len(largest) < 2:
        return
    is_level = [*model.terms.is_level, *model.schema.supplementary.is_level]
    kinds = {"squared loadings": True, "correlations": not all(is_level), "levels": any(is_level)}
    for kind, is_possible in kinds.items():
        if is_possible:
            yield _figure(kind.capitalize(), partial(maps.plot_map, model, kind, dims=largest[:2]))


def of_loadings(model: Model) -> Figure:
    """Draw the loadings as a heat map."""
    note = (
        "Each is the weight of a variable or category in a component, and not its correlation. "
        "A positive one goes with high scores."
    )
    draw = partial(heat_maps.plot_loadings, model, sort=True, cbar_kws={"label": "loading"})
    return _figure("Loadings", draw, note)


def of_rows(fit: Fit, hue: Any, n_planes: int = 1) -> list[Figure]:
    """Draw the rows in the planes of the largest components, or along the only one."""
    largest = _largest(fit.model)[: 2 * n_planes]
    title = "The observations"
    if isinstance(hue, Hashable) and hue is not None:
        title += f" by {shorten(fit.model.schema.captions.whole(hue), 100)}"
    draw = partial(observations.plot_observations, fit, hue)
    if largest and fit.model.n_components == 1:
        return [_figure(title, draw, "A curve is the distribution of the scores.")]
    note = (
        "Each point is an observation. A percentage is the component's own share of the variance."
    )
    planes = zip(largest[::2], largest[1::2], strict=False)
    return [_figure(title, partial(draw, dims=dims), note) for dims in planes]


def of_means(groups: Groups) -> list[Figure]:
    """Draw the groups' means, unless they are too many for a page."""
    comparison = groups.comparison
    if len(groups.labels) * len(comparison.names) > _MOST_MEANS:
        return []
    note = (
        f"Bars are {comparison.confidence:.0%} confidence intervals. "
        f"Each {groups.score} has its own axis."
    )
    draw = partial(classes.plot_mean_panels, comparison, groups.labels)
    return [_figure(f"Mean scores by {groups.title}", draw, note)]


def of_eigenvalues(parallel: ParallelAnalysisRecord) -> Figure:
    """Draw the eigenvalues against chance."""
    note = (
        f"The dashed line is the {100 * parallel.quantile:g}th percentile of the eigenvalues of "
        "unrelated variables."
    )
    return _figure("Eigenvalues against chance", partial(choices.plot_parallel, parallel), note)


def of_segments(clusters: ClustersRecord) -> Iterator[Figure]:
    """Draw the clusters' profiles, and their map if there is a plane."""
    yield _figure("Profiles", partial(plot_profiles, clusters, top=_PROFILE_TERMS, variables=None))
    largest = _largest(clusters.fit.model)
    if len(largest) > 1:
        yield _figure("Map", partial(plot_map, clusters, dims=largest[:2]))


def _largest(model: Model) -> list[int]:
    """Give the numbers of the components that have not vanished, from the largest."""
    return [position + 1 for position in model.by_variance.tolist()]


def _figure(title: str, draw: Callable[[], Axes], note: str = "") -> Figure:
    with plt.ioff():
        figure: Any = draw().figure
    figure.set_dpi(_DPI)
    png = io.BytesIO()
    # Not savefig, which would draw everything twice.
    canvas: Any = FigureCanvasAgg(figure)
    canvas.print_png(png, metadata={"Software": None}, pil_kwargs={"compress_level": 3})
    plt.close(figure)
    return Figure(title, png.getvalue(), figure.get_figwidth(), figure.get_figheight(), note)
