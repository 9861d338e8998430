"""`result.plot`. The drawing code is imported on first use, since matplotlib is slow to load."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.segments.outliers import find_outliers, judged
from pcamixpy._shared.docstrings import spliced
from pcamixpy._shared.messages import check_share
from pcamixpy._shared.typing import Dims

from .hints import Hinting

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Colouring: TypeAlias = Literal["kind", "variable", "contribution", "cos2"] | None


@spliced
class Plots(Hinting):
    """The plots of a result. `result.plot(hue=...)` draws the rows, and each method another view.

    Examples
    --------
    >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.scree()
    """

    def __init__(self, fit: Fit) -> None:
        self._fit = fit

    def __call__(self, hue: Any = None, **kwargs: Any) -> Axes:
        """Draw the rows at their scores, or the distribution of a lone component.

        Parameters
        ----------
        hue, dims, style, size, centers, ellipses, confidence/ellipse, labels/rows, max_points
        df/plot, ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot(hue="sex", title="Patients")
        """
        if "kind" in kwargs:
            raise ValueError(f"Each plot has its own call. Type plot.{kwargs['kind']}().")
        return self.observations(hue, **kwargs)

    def observations(
        self,
        hue: Any = None,
        *,
        dims: Dims = (1, 2),
        style: Any = None,
        size: Any = None,
        centers: bool = False,
        ellipses: bool | float = False,
        confidence: float | None = None,
        labels: Any = False,
        max_points: int | None = 50_000,
        df: Any = None,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the rows at their scores. Where many coincide, a point's area shows their number.

        Parameters
        ----------
        hue
        dims
        style, size, centers, ellipses, confidence/ellipse, labels/rows, max_points
        df/plot
        ax, figsize, title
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
        from pcamixpy._output.plots.observations import plot_observations

        return plot_observations(
            self._fit,
            hue,
            dims=dims,
            style=style,
            size=size,
            centers=centers,
            ellipses=ellipses,
            confidence=confidence,
            labels=labels,
            max_points=max_points,
            df=df,
            ax=ax,
            **kwargs,
        )

    def loadings(
        self,
        *,
        top: int | None = 60,
        unselected: bool = False,
        values: Literal[
            "weighted_loadings", "loadings", "correlations", "pattern"
        ] = "weighted_loadings",
        sort: bool = False,
        variables: Any = None,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the loadings as a heat map, with a variable's levels together and zeros blank.

        Parameters
        ----------
        top : int or None, default 60
            The most variables to show: the best of each component, with as many levels as fit.
            None shows everything.
        unselected : bool, default False
            Also show the variables that are in no component.
        values : {"weighted_loadings", "loadings", "correlations", "pattern"}, optional
            What to draw: the first by default. In "loadings", the paper's Z, rare levels are
            shrunk. "pattern" is `component_matrix()`, with one row for each variable.
        sort : bool, default False
            Order the variables by the component that they serve most, so that scales form blocks.
        variables
        ax, figsize, title
        **kwargs
            Passed to `seaborn.heatmap`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.sparse(3, sparsity=0.3).plot.loadings()
        """
        from pcamixpy._output.plots.heat_maps import plot_loadings

        return plot_loadings(
            self._fit.model,
            top=top,
            unselected=unselected,
            values=values,
            sort=sort,
            variables=variables,
            ax=ax,
            **kwargs,
        )

    def scree(self, *, top: int | None = 20, ax: Axes | None = None, **kwargs: Any) -> Axes:
        """Draw each component's share of the variance. Those not kept are grey.

        Parameters
        ----------
        top : int or None, default 20
            The most components to show.
        ax, figsize, title
        **kwargs
            Passed to `seaborn.barplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit(3).plot.scree()
        """
        from pcamixpy._output.plots.bars import plot_scree

        return plot_scree(self._fit.model, top=top, ax=ax, **kwargs)

    def contributions(
        self,
        dim: int | str = 1,
        *,
        top: int | None = 60,
        variables: Any = None,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw each variable's share of one component.

        Parameters
        ----------
        dim
        top : int or None, default 60
            The most variables to show, strongest first. None shows them all.
        variables
        ax, figsize, title
        **kwargs
            Passed to `seaborn.barplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.contributions(2)
        """
        from pcamixpy._output.plots.bars import plot_contributions

        return plot_contributions(
            self._fit.model, dim, top=top, variables=variables, ax=ax, **kwargs
        )

    def correlations(
        self,
        *,
        dims: Dims = (1, 2),
        top: int | None = 30,
        variables: Any = None,
        hue: Colouring = None,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the numeric variables as arrows in the circle of correlations.

        Sparse and oblique components may be correlated. The bound is then an ellipse.

        Parameters
        ----------
        dims
        top : int or None, default 30
            The most variables to show, strongest first. None shows them all.
        variables, hue/map
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`, which draws the arrows' tips.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.correlations()
        """
        from pcamixpy._output.plots.maps import plot_map

        return plot_map(
            self._fit.model,
            "correlations",
            dims=dims,
            top=top,
            variables=variables,
            hue=hue,
            ax=ax,
            **kwargs,
        )

    def levels(
        self,
        *,
        dims: Dims = (1, 2),
        top: int | None = 30,
        variables: Any = None,
        hue: Colouring = None,
        both_levels: bool = False,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw each level at the mean score of its rows, and join ordered levels in their order.

        Parameters
        ----------
        dims
        top : int or None, default 30
            The most levels to show: first those that contribute most to the two axes.
        both_levels : bool, default False
            Also draw the no of a yes/no variable, which lies opposite its yes.
        variables, hue/map
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart(labels=True).pcamix.fit().plot.levels()
        """
        from pcamixpy._output.plots.maps import plot_map

        return plot_map(
            self._fit.model,
            "levels",
            both_levels=both_levels,
            dims=dims,
            top=top,
            variables=variables,
            hue=hue,
            ax=ax,
            **kwargs,
        )

    def squared_loadings(
        self,
        *,
        dims: Dims = (1, 2),
        top: int | None = 30,
        variables: Any = None,
        hue: Colouring = None,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw numeric and categorical variables together, at their r² or η².

        Parameters
        ----------
        dims
        top : int or None, default 30
            The most variables to show, strongest first. None shows them all.
        variables, hue/map
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.squared_loadings()
        """
        from pcamixpy._output.plots.maps import plot_map

        return plot_map(
            self._fit.model,
            "squared loadings",
            dims=dims,
            top=top,
            variables=variables,
            hue=hue,
            ax=ax,
            **kwargs,
        )

    def biplot(
        self,
        hue: Any = None,
        *,
        dims: Dims = (1, 2),
        top: int | None = 12,
        variables: Any = None,
        centers: bool = False,
        ellipses: bool | float = False,
        confidence: float | None = None,
        labels: Any = False,
        ax: Axes | None = None,
        **kwargs: Any,
    ) -> Axes:
        """Draw the rows, with levels at their means and numeric variables as arrows.

        The arrows are the correlations, all stretched by one factor that the plot states.

        Parameters
        ----------
        hue
        dims
        top : int or None, default 12
            The most numeric variables and levels to show, together.
        variables
        centers, ellipses, confidence/ellipse, labels/rows
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`, for the rows.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit().plot.biplot(hue="heart_disease")
        """
        from pcamixpy._output.plots.maps import plot_biplot

        kwargs.update(centers=centers, ellipses=ellipses, confidence=confidence, labels=labels)
        return plot_biplot(self._fit, hue, dims=dims, top=top, variables=variables, ax=ax, **kwargs)

    def pairs(
        self,
        hue: Any = None,
        *,
        dims: Sequence[int | str] | None = None,
        figsize: Any = None,
        title: str | None = None,
        **kwargs: Any,
    ) -> Any:
        """Draw the rows for every pair of components, with histograms on the diagonal.

        Parameters
        ----------
        dims : sequence of int or str, optional
            The components; the first five by default.
        hue, style, size, centers, ellipses, confidence/ellipse, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`. `max_points` (10,000) limits the rows drawn.

        Returns
        -------
        seaborn.PairGrid

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.fit(3).plot.pairs("sex").axes.shape
        (3, 3)
        """
        from pcamixpy._output.plots.grids import plot_pairs

        return plot_pairs(self._fit, hue, dims, figsize, title, **kwargs)

    def facets(
        self,
        col: Any = None,
        *,
        row: Any = None,
        hue: Any = None,
        dims: Dims = (1, 2),
        col_wrap: int | None = None,
        figsize: Any = None,
        title: str | None = None,
        **kwargs: Any,
    ) -> Any:
        """Draw one panel of rows for each class, over a faint cloud of them all.

        Parameters
        ----------
        col, row : column name, Series or array, optional
            The classes across and down. Past 12, the smallest are pooled.
        col_wrap : int, optional
            The most panels in a line.
        hue, dims, style, size, centers, ellipses, confidence/ellipse, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`. `max_points` (10,000) limits the rows in a panel.

        Returns
        -------
        seaborn.FacetGrid

        Examples
        --------
        >>> pcamixpy.datasets.load_heart().pcamix.fit().plot.facets(col="slope").axes.shape
        (1, 3)
        """
        from pcamixpy._output.plots.grids import plot_facets

        return plot_facets(
            self._fit, hue, {"row": row, "col": col}, dims, col_wrap, figsize, title, **kwargs
        )

    def outliers(
        self, alpha: float = 0.01, *, df: Any = None, ax: Axes | None = None, **kwargs: Any
    ) -> Axes:
        """Draw each row's distance along and from the components, and name the furthest.

        Parameters
        ----------
        alpha/outliers, df/outliers, hue, style, size
        ax, figsize, title
        **kwargs
            Passed to `seaborn.scatterplot`.

        Returns
        -------
        Axes

        Examples
        --------
        >>> ax = pcamixpy.datasets.load_heart().pcamix.fit(3).plot.outliers()
        """
        from pcamixpy._output.plots.observations import plot_outliers

        fit = judged(self._fit, df, "plot.outliers()")
        return plot_outliers(fit, find_outliers(fit, check_share("alpha", alpha)), ax=ax, **kwargs)
