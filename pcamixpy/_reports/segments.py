"""Clusters in a few lines each."""

import textwrap
from typing import Any

import numpy as np
import pandas as pd

from .._messages import counted, listing, rounded, shorten
from .._model import profiles
from .._model.segments import Segments
from .html import render

_MAX_ITEMS = 5
# A cluster's heading, and its lines with their labels.
Portrait = tuple[str, list[tuple[str, str]]]


def headline(segments: Segments) -> str:
    """Say how many clusters there are, and why."""
    return f"{counted(len(segments.centres), 'cluster')}: {segments.reason}."


def portraits(segments: Segments, table: pd.DataFrame, typical: pd.DataFrame) -> list[Portrait]:
    """Word each cluster's size, its strongest terms among some profiles, and its typical rows."""
    sizes, counts, found = profiles.sizes(segments), np.bincount(segments.codes), []
    for number, size in zip(segments.numbers, sizes, strict=True):
        own = table[table.index.get_level_values(0) == number].droplevel(0)
        own = own.iloc[np.argsort(-own["test_value"].abs().to_numpy(), kind="stable")]
        levels, up = own["level"], own["test_value"] > 0
        lines = {
            "More often": _terms(own[levels & up], "{:.0%}".format),
            "Less often": _terms(own[levels & ~up], "{:.0%}".format),
            "Higher": _terms(own[~levels & up], rounded),
            "Lower": _terms(own[~levels & ~up], rounded),
            "Typical rows": listing(typical.index[typical["cluster"] == number], shorten),
        }
        heading = (
            f"Cluster {number}: {counted(counts[number - 1], 'row')}, {size / sizes.sum():.0%}"
        )
        found.append((heading, [(label, text) for label, text in lines.items() if text]))
    return found


def as_text(title: str, clusters: list[Portrait]) -> str:
    """Lay the portraits out for a terminal."""
    lines = [textwrap.fill(title, 92)]
    for heading, facts in clusters:
        lines += ["", heading]
        lines += [
            textwrap.fill(text, 92, initial_indent=f"  {label:<14}", subsequent_indent=" " * 16)
            for label, text in facts
        ]
    return "\n".join(lines)


def as_html(title: str, clusters: list[Portrait]) -> str:
    """Lay them out for a notebook or a page."""
    return render("segments.html", title=title, clusters=clusters)


def _terms(table: pd.DataFrame, show: Any) -> str:
    rows = zip(table.index, table["mean"], table["overall"], strict=True)
    return listing(
        rows, lambda row: f"{shorten(row[0])} ({show(row[1])} vs {show(row[2])})", _MAX_ITEMS, "; "
    )
