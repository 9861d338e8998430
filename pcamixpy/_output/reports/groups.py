"""The part of a report that compares groups, which the package calls classes."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._interpret.classes.comparison import ComparisonRecord
from pcamixpy._output.documents.blocks import Block, Bullets, Column, Paragraph, Table, Text, italic
from pcamixpy._output.documents.numbers import Form, worded
from pcamixpy._shared.messages import quoted, shorten
from pcamixpy._table.schema.schema import Schema

from .prose import Nouns, grouped, joined, statistic
from .sample import weighting_note

# The mean of a group of one is a person's own score.
_LEAST_SHOWN = 2
# Past about a page of pairs, only those that differ are listed.
_MOST_PAIRS = 40


def class_title(comparison: ComparisonRecord) -> str:
    """Name the column whose groups are compared."""
    return shorten(comparison.classes.title or "group", 100)


def has_groups(comparison: ComparisonRecord) -> bool:
    """Tell groups from a column that mostly names single rows, which a report must not test."""
    sizes = np.bincount(comparison.classes.codes[comparison.classes.codes >= 0])
    return bool(np.mean(sizes >= _LEAST_SHOWN) > 0.5)


@dataclass(frozen=True)
class Groups:
    """A comparison in a reader's words. `score` is what was compared: "scale" or "component"."""

    comparison: ComparisonRecord
    schema: Schema
    nouns: Nouns
    score: str

    @property
    def title(self) -> str:
        """The column whose groups these are."""
        return class_title(self.comparison)

    @cached_property
    def labels(self) -> list[str]:
        """The words for each group."""
        return [shorten(label) for label in self.comparison.classes.labels]

    @property
    def are_two(self) -> bool:
        """Whether one t test a score says it all."""
        return len(self.labels) == 2

    def findings(self) -> Iterator[Block]:
        """Say on which scores the groups differ, each with its own direction."""
        p_values = self.comparison.tests["p_value"].to_numpy()
        names = self.comparison.names
        differing = np.flatnonzero(p_values < self._alpha)
        alike = names[p_values >= self._alpha]
        subject = f"The groups by {quoted(self.title)}"
        if len(differing):
            yield Paragraph(f"{subject} differ on {joined(names[differing])}.")
            describe = self._two_in_words if self.are_two else self._several_in_words
            yield Bullets([describe(j) for j in differing.tolist()])
            subject = "They"
        if len(alike):
            level = worded(self._alpha, Form.BOUNDED)
            scores = joined(alike, last="or")
            lead = f"{subject} show no significant difference on {scores} ("
            yield Paragraph([lead, italic("p"), f" ≥ {level})."])
        elif not len(differing):
            yield Paragraph(f"{subject} could not be tested.")

    def tables(self) -> list[Table]:
        """Give one table for two groups, and else the tests, the means and the pairs."""
        if self.are_two:
            return [self._two_table()]
        pairs = self._pairs_table()
        return [self._tests_table(), self._means_table(), *([pairs] if pairs.n_rows else [])]

    @property
    def _alpha(self) -> float:
        return 1 - self.comparison.confidence

    @property
    def _interval_heading(self) -> str:
        return f"{self.comparison.confidence:.0%} CI"

    @cached_property
    def _means(self) -> pd.DataFrame:
        """The means with each one's `sd`, `score` and `group`. Those of one row are hidden."""
        comparison = self.comparison
        means = comparison.means.reset_index(drop=True)
        means["sd"] = comparison.deviations.to_numpy()
        means.loc[means["n"] < _LEAST_SHOWN, "mean"] = np.nan
        means["score"] = np.repeat(np.arange(len(comparison.names)), len(self.labels))
        means["group"] = self.labels * len(comparison.names)
        return means

    @cached_property
    def _pairs(self) -> pd.DataFrame:
        """The pairs with each one's `t`. One that was not tested could give away a row's score."""
        pairs = self.comparison.pairs.assign(t=self.comparison.t_values.to_numpy())
        pairs.loc[pairs["p_value"].isna().to_numpy(), ["difference", "d"]] = np.nan
        return pairs

    def _with_mean(self, group: "pd.Series[Any]") -> Text:
        label = group["group"]
        # A bare code would read as a score.
        name = quoted(label) if any(map(str.isalpha, label)) else f"group {label}"
        return [name, " (", statistic("M", group["mean"]), ")"]

    def _two_in_words(self, j: int) -> Text:
        first, second = (group for _, group in self._means[self._means["score"] == j].iterrows())
        pair = self._pairs.iloc[j]
        direction = "higher" if pair["difference"] > 0 else "lower"
        return [
            f"{self.comparison.names[j]} is {direction} for ",
            self._with_mean(first),
            " than for ",
            self._with_mean(second),
            ", ",
            italic("t"),
            f"({worded(pair['df'], Form.FREEDOM)}) = {worded(pair['t'], Form.NUMBER)}, ",
            statistic("p", pair["p_value"], Form.P_VALUE),
            ", ",
            statistic("d", pair["d"]),
            ".",
        ]

    def _several_in_words(self, j: int) -> Text:
        means = self._means[(self._means["score"] == j) & self._means["se"].notna()]
        test = self.comparison.tests.iloc[j]
        freedom = ", ".join(worded(test[name], Form.FREEDOM) for name in ("df1", "df2"))
        return [
            f"{self.comparison.names[j]} is highest for ",
            self._with_mean(means.iloc[int(means["mean"].argmax())]),
            " and lowest for ",
            self._with_mean(means.iloc[int(means["mean"].argmin())]),
            ", ",
            italic("F"),
            f"({freedom}) = {worded(test['F'], Form.NUMBER)}, ",
            statistic("p", test["p_value"], Form.P_VALUE),
            f", η² = {worded(test['eta2'], Form.BOUNDED)}.",
        ]

    def _described(self, means: pd.DataFrame) -> list[Column]:
        return [
            Column("Group", means["group"].tolist()),
            Column(italic("n"), means["n"].tolist(), Form.COUNT),
            Column(italic("M"), means["mean"].tolist(), Form.NUMBER),
            Column(italic("SD"), means["sd"].tolist(), Form.NUMBER),
        ]

    def _by_score(self, positions: Any) -> dict[int, str]:
        """Head some rows, from the position of each one's scale or component."""
        return grouped(self.comparison.names[np.asarray(positions, dtype=int)].tolist())

    def _tested(self, pairs: pd.DataFrame) -> list[Column]:
        intervals = list(zip(pairs["lower"], pairs["upper"], strict=True))
        return [
            Column("Diff.", pairs["difference"].tolist(), Form.NUMBER),
            Column(self._interval_heading, intervals, Form.NUMBER),
            Column(italic("t"), pairs["t"].tolist(), Form.NUMBER),
            Column(italic("df"), pairs["df"].tolist(), Form.FREEDOM),
            Column(italic("p"), pairs["p_value"].tolist(), Form.P_VALUE),
            Column(italic("d"), pairs["d"].tolist(), Form.NUMBER),
        ]

    def _two_table(self) -> Table:
        # Each test stands in the first of its two rows.
        pairs = self._pairs.set_axis(self._means.index[::2]).reindex(self._means.index)
        columns = [*self._described(self._means), *self._tested(pairs)]
        note: Text = [
            "Diff. is the first mean less the second, and ",
            italic("d"),
            " is that in pooled standard deviations. The tests allow for unequal variances",
            self._uncorrected(),
            weighting_note(self.schema, self.nouns),
        ]
        groups = self._by_score(self._means["score"])
        return Table(f"Mean scores by {self.title}", columns, note, groups)

    def _uncorrected(self) -> str:
        if len(self.comparison.names) == 1:
            return "."
        return f", and are not corrected for the number of {self.score}s."

    def _tests_table(self) -> Table:
        tests = self.comparison.tests
        columns = [
            Column(self.score.capitalize(), list(tests.index)),
            Column(italic("F"), tests["F"].tolist(), Form.NUMBER),
            Column([italic("df"), "₁"], tests["df1"].tolist(), Form.FREEDOM),
            Column([italic("df"), "₂"], tests["df2"].tolist(), Form.FREEDOM),
            Column(italic("p"), tests["p_value"].tolist(), Form.P_VALUE),
            Column("η²", tests["eta2"].tolist(), Form.BOUNDED),
        ]
        note = (
            "η² is the share of the variance that lies between the groups. The tests allow for "
            f"unequal variances{self._uncorrected()}"
        )
        return Table(f"Tests of equal means, by {self.title}", columns, note)

    def _means_table(self) -> Table:
        means = self._means[self._means["n"] >= _LEAST_SHOWN]
        intervals = list(zip(means["lower"], means["upper"], strict=True))
        columns = [*self._described(means), Column(self._interval_heading, intervals, Form.NUMBER)]
        note: list[Text] = ["CI is the confidence interval of the mean."]
        if len(means) < len(self._means):
            note.append(" A group with under two scores is neither shown nor tested.")
        note.append(weighting_note(self.schema, self.nouns))
        return Table(f"Mean scores by {self.title}", columns, note, self._by_score(means["score"]))

    def _pairs_table(self) -> Table:
        pairs = self._pairs[self._pairs["p_value"].notna()]
        title = f"Pairs of groups, by {self.title}"
        if len(pairs) > _MOST_PAIRS:
            pairs = pairs[pairs["p_value"] < self._alpha]
            title = f"Pairs of groups that differ significantly, by {self.title}"

        label_of: dict[Hashable, str] = dict(
            zip(self.comparison.classes.index, self.labels, strict=True)
        )
        names = [f"{label_of[first]} vs {label_of[second]}" for _, first, second in pairs.index]
        note: Text = [
            "Diff. is the first mean less the second, and ",
            italic("d"),
            " is that in pooled standard deviations. ",
            italic("p"),
            f" has Holm's correction for the pairs of one {self.score}, and the interval has none.",
        ]
        groups = grouped(list(pairs.index.get_level_values("component")))
        return Table(title, [Column("Pair", names), *self._tested(pairs)], note, groups)
