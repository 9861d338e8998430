"""Classes' mean scores and the tests of their differences, as labelled tables and in words."""

import itertools
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._core.model.records import Observations
from pcamixpy._inference.differences import FTest, Obstacle, Pairs, equal_means, wald_f
from pcamixpy._inference.means import ClassMeans, Layout
from pcamixpy._shared.cautions import Caution
from pcamixpy._shared.messages import counted, few_names, listing, quoted, warn
from pcamixpy._shared.typing import Floats, Mask
from pcamixpy._table.schema.schema import Schema

from .circularity import circularity
from .classes import Classes, every_class
from .repeats import repeated_key

# A sentence names this many higher classes, and for each this many lower ones.
_NAMED_CLASSES = 5

_OBSTACLES = {
    Obstacle.FEW_CLASSES: "fewer than two groups have scores in two {unit}s or more",
    Obstacle.CONSTANT: "every observation has the same score",
    Obstacle.NO_ERROR: "the differences between the groups do not vary from {unit} to {unit}",
}


@dataclass(frozen=True)
class ComparisonRecord:
    """Some classes compared on each of some components or scales, which `names` lists.

    `circularity` says why the classes are bound to differ, if they are. `repeats` names a key
    whose rows the tests wrongly take as independent.
    """

    classes: Classes
    names: "pd.Index[Any]"
    estimates: tuple[ClassMeans, ...]
    confidence: float
    circularity: Caution | None
    repeats: Caution | None = None

    @cached_property
    def means(self) -> pd.DataFrame:
        """By component and class: mean, se, lower, upper, n, design_effect and df."""
        tables = [_means_table(means, self.confidence) for means in self.estimates]
        return self._stacked(tables, {"class": np.arange(len(self.classes.levels))})

    @cached_property
    def tests(self) -> pd.DataFrame:
        """By component: F, df1, df2, p_value, eta2 and wald_F."""
        rows = [
            (test.statistic, test.df1, test.df2, test.p_value, means.eta2, wald_f(means))
            for test, means in zip(self._f_tests, self.estimates, strict=True)
        ]
        columns = ["F", "df1", "df2", "p_value", "eta2", "wald_F"]
        return pd.DataFrame(rows, self.names.rename("component"), columns)

    @cached_property
    def pairs(self) -> pd.DataFrame:
        """By component and two classes: difference, se, df, lower, upper, p_value and d."""
        tables = [_pairs_table(pairs, self.confidence) for pairs in self._pairs]
        return self._stacked(
            tables, {"first": self._pairs[0].first, "second": self._pairs[0].second}
        )

    @cached_property
    def deviations(self) -> "pd.Series[float]":
        """The standard deviation of the scores, in the order of `means`."""
        deviations = np.concatenate([means.deviation for means in self.estimates])
        return pd.Series(deviations, self.means.index, name="sd")

    @cached_property
    def t_values(self) -> "pd.Series[float]":
        """Each difference over its error, in the order of `pairs`. NaN if it is not tested."""
        tested = self.pairs["p_value"].notna()
        return (self.pairs["difference"] / self.pairs["se"]).where(tested).rename("t")

    @property
    def untested(self) -> dict[Hashable, str]:
        """Why each component that has no test has none, as a clause."""
        return {
            name: _OBSTACLES[test.obstacle].format(unit=self._unit)
            for name, test in zip(self.names, self._f_tests, strict=True)
            if test.obstacle is not None
        }

    @property
    def differences(self) -> dict[Hashable, str]:
        """Which pairs differ on each component, in a sentence; or why that was not tested."""
        untested = self.untested
        sentences = {}
        for name, means, pairs in zip(self.names, self.estimates, self._pairs, strict=True):
            if name in untested:
                sentences[name] = f"Not tested, since {untested[name]}."
            else:
                sentences[name] = self._in_words(means, pairs)
        return sentences

    @property
    def cautions(self) -> list[Caution]:
        """What a reader must know: any circularity, and the reason for each missing number."""
        cautions = [caution for caution in (self.circularity, self.repeats) if caution]
        return [
            *cautions,
            *self._small_class_cautions(),
            *self._constant_class_cautions(),
            *self._test_cautions(),
        ]

    @cached_property
    def _f_tests(self) -> list[FTest]:
        return [equal_means(means) for means in self.estimates]

    @cached_property
    def _pairs(self) -> list[Pairs]:
        return [Pairs.of(means) for means in self.estimates]

    @property
    def _unit(self) -> str:
        return "cluster" if self.estimates[0].layout.cell_design.is_clustered else "observation"

    def _stacked(self, tables: list[pd.DataFrame], codes: dict[str, Any]) -> pd.DataFrame:
        """Join the components' tables. `codes` has the classes of a table's rows, by index name."""
        components = np.repeat(np.arange(len(tables)), len(tables[0]))
        levels: list[Any] = [self.names, *(self.classes.index for _ in codes)]
        places: list[Any] = [components, *(np.tile(code, len(tables)) for code in codes.values())]
        index = pd.MultiIndex(levels, places, names=["component", *codes])
        return pd.concat(tables).set_axis(index)

    @property
    def _quoted_classes(self) -> list[str]:
        return [quoted(self.classes.words.get(level, level)) for level in self.classes.index]

    def _named(self, marked: Mask) -> str:
        return few_names(itertools.compress(self._quoted_classes, marked))

    def _small_class_cautions(self) -> Iterator[Caution]:
        """Name the classes that have no error, and the scores on which they have none."""
        lacking = defaultdict(list)
        for name, means in zip(self.names, self.estimates, strict=True):
            if not means.layout.has_error.all():
                lacking[self._named(~means.layout.has_error)].append(quoted(name))
        for classes, names in lacking.items():
            yield Caution(
                "groups",
                f"No error can be estimated for a group with fewer than two {self._unit}s that "
                f"have a score, so it has no interval and is not tested: {classes} on "
                f"{few_names(names)}.",
                "Join it to another.",
            )

    def _constant_class_cautions(self) -> Iterator[Caution]:
        constant = np.zeros(len(self.classes.levels), dtype=bool)
        for means, test in zip(self.estimates, self._f_tests, strict=True):
            if test.obstacle is None:
                constant |= means.layout.has_error & (means.within == 0)
        if constant.any():
            yield Caution(
                "groups",
                f"All the members of a group have the same score: {self._named(constant)}. Its "
                "error of 0 is too small, and two such groups are not tested as a pair.",
                "Join it to another.",
            )

    def _test_cautions(self) -> Iterator[Caution]:
        untested = self.untested
        for reason in dict.fromkeys(untested.values()):
            names = few_names(quoted(name) for name in untested if untested[name] == reason)
            yield Caution("groups", f"The groups are not tested on {names}, since {reason}.")

    def _in_words(self, means: ClassMeans, pairs: Pairs) -> str:
        """Say which classes are higher than which, from the highest mean down."""
        differs = pairs.p_value < 1 - self.confidence
        n_tested = np.count_nonzero(~np.isnan(pairs.p_value))
        if not differs.any():
            return "No two groups differ by more than chance."

        is_higher = np.zeros((len(means.mean), len(means.mean)), dtype=bool)
        is_higher[pairs.first, pairs.second] = differs & (pairs.difference > 0)
        is_higher[pairs.second, pairs.first] = differs & (pairs.difference < 0)
        order = np.argsort(-means.mean, kind="stable")
        labels = self._quoted_classes
        higher = order[is_higher[order].any(axis=1)]
        clauses = []
        for code in higher[:_NAMED_CLASSES]:
            lower = [labels[other] for other in order[is_higher[code, order]]]
            clauses.append(f"{labels[code]} is higher than {_joined(lower)}")

        sentence = "; ".join(clauses) + "."
        if len(higher) > _NAMED_CLASSES or is_higher.sum(axis=1).max() > _NAMED_CLASSES:
            sentence += f" In all, {differs.sum():,} of {counted(int(n_tested), 'pair')} differ."
        return sentence


def compare(
    schema: Schema,
    rows: Observations,
    scores: Floats,
    names: "pd.Index[Any]",
    by: Any,
    confidence: float,
    *,
    quiet: bool = False,
) -> ComparisonRecord:
    """Compare the classes on each column of some rows' scores, in which NaN does not count.

    The record's cautions come as warnings too, unless `quiet`.
    """
    classes = every_class(by, rows, schema)
    has_class = classes.codes >= 0
    codes = np.where(has_class, classes.codes, 0).astype(np.intp)
    weights = np.where(has_class, rows.sample.shares, 0.0)
    layout = Layout.of(codes, len(classes.levels), weights, rows.sample.design)

    estimates = tuple(ClassMeans.of(column, layout) for column in scores.T)
    record = ComparisonRecord(
        classes,
        names,
        estimates,
        confidence,
        circularity(classes, rows, scores),
        repeated_key(classes, rows, scores),
    )
    if not quiet:
        for caution in record.cautions:
            warn(str(caution))
    return record


def _means_table(means: ClassMeans, confidence: float) -> pd.DataFrame:
    layout = means.layout
    mean = np.where(layout.n_rows > 0, means.mean, np.nan)
    margin = means.margin(confidence)
    return pd.DataFrame(
        {
            "mean": mean,
            "se": means.se,
            "lower": mean - margin,
            "upper": mean + margin,
            "n": layout.n_rows,
            "design_effect": means.design_effect,
            "df": layout.freedom,
        }
    )


def _pairs_table(pairs: Pairs, confidence: float) -> pd.DataFrame:
    margin = pairs.margin(confidence)
    return pd.DataFrame(
        {
            "difference": pairs.difference,
            "se": pairs.se,
            "df": pairs.freedom,
            "lower": pairs.difference - margin,
            "upper": pairs.difference + margin,
            "p_value": pairs.p_value,
            "d": pairs.d,
        }
    )


def _joined(names: list[str]) -> str:
    """Join names as in "a, b and c", and count those that are too many."""
    if len(names) == 1 or len(names) > _NAMED_CLASSES:
        return listing(names, str, _NAMED_CLASSES)
    return f"{', '.join(names[:-1])} and {names[-1]}"
