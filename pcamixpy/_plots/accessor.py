"""`result.plot`."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.legend import Legend
from matplotlib.patches import Circle

from .._results.result import Result
from . import canvas, maps, tables
from .observations import Cloud, label_rows

Dims = Sequence[int | str]
_MAX_POINTS = 50_000


class Plots:
    """The plots of a result. Each returns its Axes, and takes these keywords where they apply.

    Other Parameters
    ----------------
    dims : pair of int, default (1, 2)
        The components of the plane.
    top : int or None
        The most items to show, strongest first; None shows all. The plot says what it cut.
    ax : Axes, optional
        Where to draw. By default, a new figure is sized for its content.
    **kwargs
        Passed to seaborn.
    """

    def __init__(self, result: Result) -> None:
        self._result = result

    def observations(
        self,
        hue: Any = None,
        *,
        dims: Dims = (1, 2),
        style: Any = None,
        centers: bool = False,
        ellipses: bool | float = False,
        labels: Any = False,
        max_points: int | None = _MAX_POINTS,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the rows at their scores.

        Parameters
        ----------
        hue : column name, Series or array, optional
            Colours the rows. A Series is aligned by index. Numbers get a colour bar, unless they
            are at most 10 whole values. Missing values are grey.
        dims : pair of int, default (1, 2)
        style : column name, Series or array, optional
            Chooses the rows' markers.
        centers : bool, default False
            Mark each class's weighted mean.
        ellipses : bool or float, default False
            Draw the ellipse that would hold this share (True is 0.95) of each class, if normal.
        labels : bool, column name, Series or array, default False
            Label up to 30 rows, the outermost, with their index or with these values.
        max_points : int or None, default 50000
            Draw a random sample of larger tables. Centres and ellipses use every row.
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.scatterplot`: `palette`, `hue_order`, `s`, `alpha` and so on.

        Returns
        -------
        Axes

        Examples
        --------
        >>> result = pcamixpy.datasets.load_heart().pcamix.fit(supplementary="heart_disease")
        >>> result.plot.observations(hue="heart_disease", ellipses=True).get_xlabel()
        'dim1 (17.9%)'
        """
        plane = canvas.plane_of(self._result, dims)
        cloud = Cloud(self._result, plane, hue, style)
        ax = canvas.axes(ax, (7.6, 5.2))
        cloud.draw(ax, max_points, kwargs)
        bounds = cloud.points
        if centers or ellipses:
            bounds = np.vstack([bounds, cloud.draw_classes(ax, centers, ellipses)])
        labelled = labels is not False and labels is not None
        canvas.frame_plane(ax, self._result, plane, bounds, 0.08 if labelled else 0.03)
        cut = label_rows(ax, cloud.rows, cloud.points, labels) if labelled else ""
        canvas.note(ax, cloud.remark, cut)
        return ax

    def loadings(
        self,
        *,
        top: int | None = 20,
        unselected: bool = False,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the loadings as a heat map, with a variable's levels together and zeros blank.

        Parameters
        ----------
        top : int or None, default 20
            The most variables to show, with up to 12 levels each; None shows everything.
        unselected : bool, default False
            Also show the variables that are in no component.
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.heatmap`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.sparse(3, sparsity=0.3).plot.loadings()
        """
        return tables.plot_loadings(self._result, top, unselected, ax, kwargs)

    def scree(self, *, top: int | None = 20, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw each component's share of the variance. Those not kept are grey.

        Parameters
        ----------
        top : int or None, default 20
            The most components to show.
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.barplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit(3).plot.scree()
        """
        return tables.plot_scree(self._result, top, ax, kwargs)

    def contributions(
        self, dim: int | str = 1, *, top: int | None = 20, ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw each variable's share of one component.

        Parameters
        ----------
        dim : int or str, default 1
        top : int or None, default 20
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.barplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.contributions(2)
        """
        return tables.plot_contributions(self._result, dim, top, ax, kwargs)

    def correlations(
        self, *, dims: Dims = (1, 2), top: int | None = 15, ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw the numeric variables as arrows in the circle of correlations.

        Two sparse components may be correlated, so an arrow can then leave the circle.

        Parameters
        ----------
        dims : pair of int, default (1, 2)
        top : int or None, default 15
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.scatterplot`, which draws the arrows' tips.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.correlations()
        """
        plane = canvas.plane_of(self._result, dims)
        marks = maps.term_marks(self._result, plane, numbers=True, levels=False)
        if not marks.labels:
            raise ValueError("There is no numeric variable to correlate. Use plot.levels().")
        ax = canvas.axes(ax, maps.figure_size(marks.top(top)))
        ax.add_patch(Circle((0, 0), 1, fill=False, edgecolor=canvas.GREY, linewidth=0.8))
        return self._map(ax, plane, marks, top, "correlations", kwargs)

    def levels(
        self, *, dims: Dims = (1, 2), top: int | None = 25, ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw each level at the mean score of its rows.

        Parameters
        ----------
        dims : pair of int, default (1, 2)
        top : int or None, default 25
            The most levels to show, by their quality of representation (`cos2`) in the plane.
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.scatterplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart(labels=True).pcamix.fit().plot.levels()
        """
        plane = canvas.plane_of(self._result, dims)
        marks = maps.term_marks(self._result, plane, numbers=False, levels=True)
        if not marks.labels:
            raise ValueError(
                "There is no categorical variable, so no level. Use plot.correlations()."
            )
        ax = canvas.axes(ax, maps.figure_size(marks.top(top)))
        return self._map(ax, plane, marks, top, "levels", kwargs)

    def squared_loadings(
        self, *, dims: Dims = (1, 2), top: int | None = 15, ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw numeric and categorical variables together, at their r² or η².

        Parameters
        ----------
        dims : pair of int, default (1, 2)
        top : int or None, default 15
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.scatterplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.squared_loadings()
        """
        plane = canvas.plane_of(self._result, dims)
        marks = maps.variable_marks(self._result, plane)
        ax = canvas.axes(ax, maps.figure_size(marks.top(top)))
        return self._map(ax, plane, marks, top, "squared loadings", kwargs)

    def biplot(
        self,
        hue: Any = None,
        *,
        dims: Dims = (1, 2),
        top: int | None = 12,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the rows, with levels at their means and numeric variables as arrows.

        The arrows are the correlations, all stretched by one factor that the plot states.

        Parameters
        ----------
        hue : column name, Series or array, optional
            As in `observations`.
        dims : pair of int, default (1, 2)
        top : int or None, default 12
            The most numeric variables and levels to show, together.
        ax : Axes, optional
        **kwargs
            Passed to `seaborn.scatterplot`, for the rows.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.biplot(hue="heart_disease")
        """
        result = self._result
        plane = canvas.plane_of(result, dims)
        cloud = Cloud(result, plane, hue, None)
        every = maps.term_marks(result, plane, numbers=True, levels=True)
        stretch = float(f"{2.5 * result._model.score_std[plane].max():.1g}")
        marks = every.top(top).stretched(stretch)
        width, height = maps.figure_size(marks)
        ax = canvas.axes(ax, (width + 2.5, height + 0.5))
        faint = {"alpha": 0.25} if hue is not None else {"alpha": 0.3, "color": canvas.GREY}
        cloud.draw(ax, _MAX_POINTS, {**faint, **kwargs})
        ink = canvas.ink()
        colours, entries = maps.draw_marks(ax, marks, True, {}, (ink, ink, canvas.COLOURS[7]))
        canvas.frame_plane(ax, result, plane, np.vstack([cloud.points, marks.points]), 0.05)
        rows_legend = ax.get_legend()
        canvas.legend(ax, entries, below=True)
        if isinstance(rows_legend, Legend):
            ax.add_artist(rows_legend).set_clip_on(False)
        remarks = [cloud.remark, canvas.shown(len(marks.labels), len(every.labels), "terms")]
        remarks.append(f"arrows are correlations × {stretch:g}" if marks.numeric.any() else "")
        canvas.note(ax, *remarks, maps.label_marks(ax, marks, colours, arrows=True))
        return ax

    def _map(
        self,
        ax: Axes,
        plane: list[int],
        every: maps.Marks,
        top: int | None,
        kind: str,
        kwargs: dict[str, Any],
    ) -> Axes:
        marks, arrows = every.top(top), kind == "correlations"
        both = kind == "squared loadings"
        palette = (canvas.BLUE, canvas.GREEN if both else canvas.BLUE, canvas.RED)
        colours, entries = maps.draw_marks(ax, marks, arrows, kwargs, palette)
        bounds = np.array([[-1.0, -1.0], [1.0, 1.0]]) if arrows else marks.points
        canvas.frame_plane(ax, self._result, plane, bounds, 0.08 if arrows else 0.16)
        if both:
            ax.set_xlabel(f"squared loading on {ax.get_xlabel()}")
            ax.set_ylabel(f"squared loading on {ax.get_ylabel()}")
            for axis, limit in ((ax.xaxis, ax.get_xlim()[1]), (ax.yaxis, ax.get_ylim()[1])):
                axis.set_ticks(
                    [tick for tick in axis.get_ticklocs() if 0 <= tick <= min(limit, 1.001)]
                )
        if len(entries) > 1 or marks.supplementary.any():
            canvas.legend(ax, entries, below=True)
        cut = canvas.shown(
            len(marks.labels), len(every.labels), kind if kind == "levels" else "variables"
        )
        canvas.note(ax, cut, maps.label_marks(ax, marks, colours, arrows))
        return ax
