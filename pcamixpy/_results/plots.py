"""`result.plot`. The drawing code is imported on first use, since matplotlib is slow to load."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from .._model.records import Fit
from .._typing import Dims

if TYPE_CHECKING:
    from matplotlib.axes import Axes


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

    def __init__(self, fit: Fit) -> None:
        self._fit = fit

    def observations(
        self,
        hue: Any = None,
        *,
        dims: Dims = (1, 2),
        style: Any = None,
        centers: bool = False,
        ellipses: bool | float = False,
        labels: Any = False,
        max_points: int | None = 50_000,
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
        from .._plots.observations import plot_observations

        return plot_observations(
            self._fit, hue, dims, style, centers, ellipses, labels, max_points, ax, **kwargs
        )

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
        from .._plots.heat_maps import plot_loadings

        return plot_loadings(self._fit.model, top, unselected, ax, kwargs)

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
        from .._plots.bars import plot_scree

        return plot_scree(self._fit.model, top, ax, kwargs)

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
        from .._plots.bars import plot_contributions

        return plot_contributions(self._fit.model, dim, top, ax, kwargs)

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
        from .._plots.maps import plot_correlations

        return plot_correlations(self._fit.model, dims, top, ax, kwargs)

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
        from .._plots.maps import plot_levels

        return plot_levels(self._fit.model, dims, top, ax, kwargs)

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
        from .._plots.maps import plot_squared_loadings

        return plot_squared_loadings(self._fit.model, dims, top, ax, kwargs)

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
        from .._plots.biplot import plot_biplot

        return plot_biplot(self._fit, hue, dims, top, ax, kwargs)
