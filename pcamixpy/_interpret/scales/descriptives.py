"""What a paper tells of scales beside their reliability: ranges, means and correlations."""

from collections.abc import Hashable
from typing import NamedTuple

import pandas as pd

from pcamixpy._core.solvers.reliability import pairwise
from pcamixpy._inference.descriptives import Descriptives
from pcamixpy._table.schema.ordinal import Ordinal
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.variable import Variable

from .scales import Scale, ScalesRecord


class Anchors(NamedTuple):
    """The lowest and highest answers that all of a scale's items allow, with any words for them.

    `are_seen` tells that these are only the extremes in the rows, and so the true ends may lie
    further out.
    """

    low: float
    high: float
    low_words: str
    high_words: str
    are_seen: bool


def of_scales(record: ScalesRecord) -> pd.DataFrame:
    """Give each score's `n`, `mean` and `sd`, and the `lowest` and `highest` that it can be."""
    found = Descriptives.of(record.scores, record.rows.sample.shares)
    table = pd.DataFrame(found._asdict(), record.names.rename("scale"))
    for name, side in (("lowest", "low"), ("highest", "high")):
        by_scale = [getattr(scale.ends, side)[None, :] for scale in record.scales]
        table[name] = [record.scoring.apply(ends).item() for ends in by_scale]
    return table


def of_items(record: ScalesRecord) -> pd.DataFrame:
    """Give each item's `n`, `mean` and `sd`, as it was answered and before any reversal."""
    rows = record.rows
    parts = [
        pd.DataFrame(Descriptives.of(scale.answers(rows.active), rows.sample.shares)._asdict())
        for scale in record.scales
    ]
    return pd.concat(parts).set_axis(record.items.index)


def correlations(record: ScalesRecord) -> pd.DataFrame:
    """Correlate the scores, each pair on the rows that have both."""
    sample = record.rows.sample
    _, values = pairwise(record.scores, sample.shares, sample.counts.n_repeated)
    return pd.DataFrame(values, record.names, record.names)


def anchors(record: ScalesRecord, scale: Scale) -> Anchors | None:
    """Give the ends of a scale's answers; None if its items lie on different ranges."""
    ends = scale.ends
    if not ends.share_a_range:
        return None
    items = [record.rows.active.terms.variables[position] for position in scale.positions]
    low = float(ends.low[0])
    high = float(ends.high[0])
    low_words = _shared_words(record.schema, items, low)
    high_words = _shared_words(record.schema, items, high)
    return Anchors(low, high, low_words, high_words, bool(ends.guessed.all()))


def _shared_words(schema: Schema, items: list[Variable], value: float) -> str:
    """Give the words of the answer that scores `value`, if the items agree on them."""
    words = {_words_at(schema, item, value) for item in items} - {""}
    return words.pop() if len(words) == 1 else ""


def _words_at(schema: Schema, item: Variable, value: float) -> str:
    answer: Hashable = value
    if isinstance(item, Ordinal):
        answer = dict(zip(item.values, item.levels, strict=True)).get(value, value)
    elif item.by_level and item.direction is not None and len(item.levels) == 2:
        answer = item.levels[item.direction if value else 1 - item.direction]
    words = schema.captions.level(item.name, answer)
    return words if any(map(str.isalpha, words)) else ""
