"""The rows of a fit, cut into clusters."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Fit
from pcamixpy._core.solvers.clusters import Grove, bridges, settle
from pcamixpy._core.solvers.ward import nearest
from pcamixpy._interpret.components.naming import with_names
from pcamixpy._shared.labels import label_index
from pcamixpy._shared.messages import counted, listing, warn
from pcamixpy._shared.progress import showing, track
from pcamixpy._shared.random import generator
from pcamixpy._shared.typing import Floats, Ints, Seed

# More clusters cannot be described, and a smaller one is a few odd rows.
MAX_CLUSTERS = 100
# Bridges (see `bridges`) below which a cluster is clear of the others, and is more than a slice.
_CLEAR, _REAL = 0.5, 0.75
_MAX_CHOSEN = 10
_ROWS_A_CLUSTER = 5
# An elbow that leads the next by less than this is a close call.
_CLEAR_LEAD = 1.25
# So many rows are enough to see the density between two clusters.
_SPREAD_ROWS = 30_000
# The density is seen through a sample, so its error is never less than for this many rows.
_MAX_DENSITY_ROWS = 100_000


@dataclass(frozen=True)
class ClustersRecord:
    """Each row's cluster from 0, the centres, Ward's tree and its leaves, and why this count."""

    fit: Fit
    codes: Ints
    centres: Floats
    tree: Floats
    leaf_codes: Ints
    leaf_shares: Floats
    reason: str
    renamed: tuple[Hashable, ...] = ()

    @property
    def names(self) -> "pd.Index[Any]":
        """Each cluster's name, or its number if it has none."""
        return label_index(self.renamed).rename("cluster") if self.renamed else self.numbers

    def rename(self, mapping: Any) -> "ClustersRecord":
        """Name some clusters, given by their number or present name."""
        return replace(
            self, renamed=with_names(self.names, mapping, self._locate, "cluster", "calm")
        )

    def _locate(self, key: Any) -> int:
        for keys in (list(self.names), list(self.numbers)):
            if key in keys:
                return keys.index(key)
        raise ValueError(f"There is no cluster {key!r}. They are {listing(self.names)}.")

    @property
    def numbers(self) -> "pd.Index[int]":
        """The clusters' numbers, from 1."""
        return pd.RangeIndex(1, len(self.centres) + 1, name="cluster")

    def labelled(self, codes: Ints, index: "pd.Index[Any]") -> "pd.Series[Any]":
        """Give some rows' clusters as categories."""
        return pd.Series(
            pd.Categorical.from_codes(codes, pd.Index(list(self.names))), index, name="cluster"
        )

    @property
    def labels(self) -> "pd.Series[Any]":
        """The cluster of each of the fit's rows."""
        rows, _ = self.fit.in_memory("cluster()")
        return self.labelled(rows.spread(self.codes, -1), rows.index)

    def without_rows(self) -> "ClustersRecord":
        """Keep what is needed to place new rows."""
        return replace(self, fit=Fit(self.fit.model), codes=self.codes[:0])

    def place(self, scores: pd.DataFrame) -> "pd.Series[Any]":
        """Give each row of some scores its nearest centre."""
        codes = nearest(np.nan_to_num(scores.to_numpy()), self.centres)
        return self.labelled(np.where(scores.iloc[:, 0].isna(), -1, codes), scores.index)


def cluster(fit: Fit, count: int | None, seed: Seed) -> ClustersRecord:
    """Cut Ward's tree on the scores, and consolidate the clusters by k-means."""
    fit.model.check_alive("cluster()")
    rows, scores = fit.answering("cluster()")
    with showing(fit.progress):
        steps = iter(track(range(3), "Clustering"))
    next(steps)
    weights = rows.sample.shares
    grove = Grove.of(scores, weights, generator(0 if seed is None else seed))
    _check_count(count, len(grove.leaves))
    next(steps)
    chosen = count
    reason = "as given"
    if chosen is None:
        n_rows = rows.sample.counts.n_positive
        most = min(_MAX_CHOSEN, len(grove.leaves), n_rows // _ROWS_A_CLUSTER)
        elbows = grove.elbows(max(most, 2))
        chosen = max(elbows, key=elbows.__getitem__)
        reason = _choice(elbows)
    next(steps)
    centres, codes = settle(scores, weights, grove.centres(chosen))
    next(steps, None)

    points, mass = _spread(fit, grove)
    size = min(rows.sample.counts.effective_size, _MAX_DENSITY_ROWS)
    heights = bridges(points, mass, centres, size)
    if chosen > 1:
        fit.model.schema.assume_independent("The verdict on whether clusters are real")
        reason += f". {_verdict(heights)}"
    if count is None and heights.min() > _REAL:
        warn(
            f"The cloud has no real clusters: these {chosen} only slice it, with no gap between "
            "them. Read them as a convenience, and pass n_clusters= to choose how many."
        )
    return ClustersRecord(
        fit=fit,
        codes=codes,
        centres=centres,
        tree=grove.tree,
        leaf_codes=nearest(grove.leaves, centres),
        leaf_shares=grove.leaf_weights,
        reason=reason,
    )


def _spread(fit: Fit, grove: Grove) -> tuple[Floats, Floats]:
    """Give some rows' scores and weights, with each coarse answer spread evenly over its step.

    Such answers put the rows on a lattice, whose gaps would pass for valleys between clusters.
    """
    rows, scores = fit.answering("cluster()")
    terms = fit.model.terms
    if not any(variable.coarseness for variable in terms.variables):
        return grove.points, grove.weights
    rng = generator(0)
    slopes = fit.model.projection * terms.gain[:, None]
    drawn = rng.choice(len(scores), _SPREAD_ROWS, p=rows.sample.shares)
    table = rows.active.take(drawn)
    points = scores[drawn]
    for position, (variable, span) in enumerate(zip(terms.variables, terms.spans, strict=True)):
        if not variable.coarseness:
            continue
        moves = rng.uniform(-0.5, 0.5, (_SPREAD_ROWS, 1)) * table.has(position)[:, None]
        if variable.by_level:  # part of the way to a neighbouring level, or as far beyond an end
            order = np.array(variable.ranked)
            ranks = np.full(len(variable.levels) + 1, -1)
            ranks[order] = np.arange(len(order))
            row_ranks = ranks[table.columns[position]]
            steps = np.diff(slopes[span][order], axis=0)
            step_taken = np.where(moves[:, 0] < 0, row_ranks - 1, row_ranks).clip(0, len(steps) - 1)
            points += moves * steps[step_taken] * (row_ranks >= 0)[:, None]
        else:
            points += moves * slopes[span] * (variable.coarseness / variable.units[2])
    return points, np.ones(_SPREAD_ROWS)


def _check_count(count: int | None, n_points: int) -> None:
    if n_points < 2:
        raise ValueError("All the rows have the same scores, so there is nothing to cluster.")
    if count is not None and count > min(n_points, MAX_CLUSTERS):
        why = f"the limit is {MAX_CLUSTERS}"
        if n_points < MAX_CLUSTERS:
            why = f"the rows lie on only {counted(n_points, 'distinct point')}"
        raise ValueError(f"n_clusters={count} is too many: {why}. Ask for fewer.")


def _choice(elbows: dict[int, float]) -> str:
    best, *others = sorted(elbows, key=lambda count: -elbows[count])
    reason = f"the variance within clusters has its sharpest elbow at {best}"
    if not others:
        return reason
    clear = elbows[best] > _CLEAR_LEAD * elbows[others[0]]
    lead = "clearly ahead of" if clear else "a close call with"
    return f"{reason}, {lead} {others[0]} clusters"


def _verdict(heights: Floats) -> str:
    if heights.min() > _REAL:
        return "There are no real clusters: these only slice one cloud"
    if heights.max() < _CLEAR:
        return "The clusters stand apart"
    touching = np.flatnonzero(heights >= _CLEAR) + 1
    which = (
        "The clusters" if len(touching) == len(heights) else f"Clusters {listing(touching, str)}"
    )
    return f"{which} run into their neighbours"
