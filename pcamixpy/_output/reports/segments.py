"""Clusters in a few lines each."""

from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pcamixpy._interpret.segments import profiles
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._output.documents.text import hanging
from pcamixpy._shared.messages import counted, listing, rounded, shorten

from .html import render

# A portrait names this many terms in a line.
_MAX_ITEMS = 5


@dataclass(frozen=True)
class Portraits:
    """A title, each cluster's heading with its labelled lines, and the stems that those use."""

    title: str
    clusters: list[tuple[str, list[tuple[str, str]]]]
    stems: list[str]

    @classmethod
    def of(
        cls, clusters: ClustersRecord, table: pd.DataFrame, typical: pd.DataFrame, alpha: float
    ) -> "Portraits":
        """Word each cluster's size, its strongest terms in the profiles, and its typical rows."""
        sizes = profiles.sizes(clusters)
        counts = np.bincount(clusters.codes)
        terms = profiles.terms_of(clusters)
        captions = clusters.fit.model.schema.captions
        pairs = terms.pairs()
        words = captions.terms(pairs)
        named = set[Hashable]()
        portraits = []

        def line(profile: pd.DataFrame) -> str:
            named.update(pairs[term][0] for term in profile.index[:_MAX_ITEMS])
            show = "{:.0%}".format if profile["level"].any() else rounded
            rows = zip(profile.index, profile["mean"], profile["overall"], strict=True)
            cells = (
                f"{words[term]} ({show(mean)} vs {show(overall)})" for term, mean, overall in rows
            )
            return listing(cells, str, _MAX_ITEMS, "; ")

        for number, name, size in zip(clusters.numbers, clusters.names, sizes, strict=True):
            of_cluster = table.loc[[number]].reset_index(drop=True)
            of_cluster = of_cluster[(of_cluster["p_value"] <= alpha) & ~terms.is_denial]
            of_cluster = of_cluster.iloc[
                np.argsort(-of_cluster["test_value"].abs().to_numpy(), kind="stable")
            ]
            levels = of_cluster["level"]
            up = of_cluster["test_value"] > 0
            lines = {
                "More often": line(of_cluster[levels & up]),
                "Less often": line(of_cluster[levels & ~up]),
                "Higher": line(of_cluster[~levels & up]),
                "Lower": line(of_cluster[~levels & ~up]),
                "Typical rows": listing(typical.index[typical["cluster"] == name], shorten),
            }
            called = f"Cluster {number}"
            if name != number:
                called += f", {shorten(name)}"
            heading = f"{called}: {counted(counts[number - 1], 'row')}, {size / sizes.sum():.0%}"
            portraits.append((heading, [(label, text) for label, text in lines.items() if text]))
        return cls(headline(clusters), portraits, captions.stems(named))

    def as_text(self) -> str:
        """Lay the portraits out for a terminal."""
        lines = [hanging("", self.title, 0)]
        for heading, facts in self.clusters:
            lines += ["", heading]
            lines += [hanging(f"  {label}", text, 16) for label, text in facts]
        if self.stems:
            lines += ["", *(hanging("", stem, 0) for stem in self.stems)]
        return "\n".join(lines)

    def as_html(self) -> str:
        """Lay them out for a notebook or a page."""
        return render("segments.html", **vars(self))


def headline(clusters: ClustersRecord) -> str:
    """Say how many clusters there are, and why."""
    return f"{counted(len(clusters.centres), 'cluster')}: {clusters.reason}."
