"""Clusters in a few lines each."""

from collections.abc import Hashable, Iterator

import numpy as np
import pandas as pd

from pcamixpy._interpret.segments import profiles
from pcamixpy._interpret.segments.clusters import ClustersRecord
from pcamixpy._output.documents.blocks import Block, Facts, Heading, Paragraph
from pcamixpy._shared.messages import counted, listing, rounded, shorten

# A portrait names this many terms in a line.
_MAX_ITEMS = 5


def portraits(
    clusters: ClustersRecord, table: pd.DataFrame, typical: pd.DataFrame, alpha: float
) -> Iterator[Block]:
    """Word each cluster's size, its strongest terms in the profiles, and its typical rows."""
    sizes = profiles.sizes(clusters)
    counts = np.bincount(clusters.codes)
    terms = profiles.terms_of(clusters)
    captions = clusters.fit.model.schema.captions
    pairs = terms.pairs()
    words = captions.terms(pairs)
    named = set[Hashable]()

    def line(profile: pd.DataFrame) -> str:
        named.update(pairs[term][0] for term in profile.index[:_MAX_ITEMS])
        show = "{:.0%}".format if profile["level"].any() else rounded
        rows = zip(profile.index, profile["mean"], profile["overall"], strict=True)
        cells = (f"{words[term]} ({show(mean)} vs {show(overall)})" for term, mean, overall in rows)
        return listing(cells, str, _MAX_ITEMS, "; ")

    for number, name, size in zip(clusters.numbers, clusters.names, sizes, strict=True):
        profile = table.loc[[number]].reset_index(drop=True)
        profile = profile[(profile["p_value"] <= alpha) & ~terms.is_denial]
        profile = profile.sort_values("test_value", key=abs, ascending=False, kind="stable")
        is_level = profile["level"]
        is_up = profile["test_value"] > 0
        lines = {
            "More often": line(profile[is_level & is_up]),
            "Less often": line(profile[is_level & ~is_up]),
            "Higher": line(profile[~is_level & is_up]),
            "Lower": line(profile[~is_level & ~is_up]),
            "Typical rows": listing(typical.index[typical["cluster"] == name], shorten),
        }
        called = f"Cluster {number}" if name == number else f"Cluster {number}, {shorten(name)}"
        yield Heading(
            f"{called}: {counted(counts[number - 1], 'row')}, {size / sizes.sum():.0%}", 2
        )
        yield Facts([(label, text) for label, text in lines.items() if text])
    yield from (Paragraph(stem, "note") for stem in captions.stems(named))


def headline(clusters: ClustersRecord) -> str:
    """Say how many clusters there are, and why."""
    return f"{counted(len(clusters.centres), 'cluster')}: {clusters.reason}."
