"""How many components a study takes, and which sparse fit."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from pcamixpy._analysis.arguments import check_plan
from pcamixpy._analysis.dataset import Dataset
from pcamixpy._analysis.permutation import parallel_analysis
from pcamixpy._analysis.sparse import SparseAnalysis
from pcamixpy._core.model.choices import ParallelAnalysisRecord
from pcamixpy._core.model.records import Fit
from pcamixpy._interpret.components.remarks import MAX_READABLE, is_too_long
from pcamixpy._interpret.study.record import Alternative, Decision
from pcamixpy._shared.messages import collecting
from pcamixpy._table.guesses.batteries import MIN_ITEMS

from . import choices
from .source import Source

_QUANTILE = 0.95
_N_SHUFFLES = 100
# With more terms a shuffle is slow, but the eigenvalues of chance also vary little, so few will do.
_MANY_TERMS, _FEW_SHUFFLES = 250, 20
# With more terms, each shuffle's pairwise matrix, or each neighbouring fit, takes seconds.
_WIDE = 500


class Count(NamedTuple):
    """A parallel analysis with its warnings, and the decision if it took a quicker rule."""

    parallel: ParallelAnalysisRecord
    warnings: list[str]
    shortcut: Decision | None


class Attempt(NamedTuple):
    """A fit, the options of `sparse` that gave it, its count and its warnings."""

    fit: Fit
    goal: dict[str, Any]
    counted: Count
    warnings: list[str]


def count_components(source: Source, options: Mapping[str, Any], data: Dataset) -> Count:
    """Run parallel analysis, under a rule for missing values that every shuffle can afford."""
    n_terms = len(data.schema.active)
    shortcut = None
    if data.schema.filled and data.missing_rule.predicts and n_terms > _WIDE:
        shortcut = choices.FILLED_COUNT
        data = source.read({**options, "missing": "fill"}).data
    elif data.schema.filled and not data.missing_rule.one_pass:
        shortcut = choices.PAIRWISE_COUNT
        data = source.read({**options, "missing": "pairwise"}).data

    assert data.rows is not None
    n_shuffles = _FEW_SHUFFLES if n_terms > _MANY_TERMS else _N_SHUFFLES
    with collecting() as warnings:
        parallel = parallel_analysis(data, data.rows, n_shuffles, _QUANTILE, seed=0)
    return Count(parallel, warnings, shortcut)


def attempt_fit(data: Dataset, count: Count, n_components: int | None, of_items: bool) -> Attempt:
    """Fit so many components as are given, or else as were counted."""
    wanted = n_components or min(max(count.parallel.n_components, 1), choices.MOST_COMPONENTS)
    goal: dict[str, Any] = {"disjoint": True} if of_items else {}
    if of_items and n_components is None:
        # Fewer items give a scale no omega, and seldom a usable alpha.
        wanted = max(min(wanted, len(data.schema.active.variables) // MIN_ITEMS), 1)
        while wanted > 1 and min(_alternative(data, wanted, goal).sizes) < MIN_ITEMS:
            wanted -= 1
    elif not of_items and _would_be_too_long(data, wanted):
        goal = {"reproduce": choices.REPRODUCED}

    # The findings stay with the fit, where they follow the components' names.
    with collecting(without=["findings"]) as warnings:
        fit = _analysis(data, wanted, goal).fit()
    return Attempt(fit, goal, count, [*count.warnings, *warnings])


def with_neighbours(data: Dataset, attempt: Attempt) -> tuple[Alternative, ...]:
    """Describe a fit, between those with one component fewer and one more if they are quick."""
    count = attempt.fit.model.n_components
    alternatives = [Alternative.of(attempt.fit.model)]
    if "reproduce" in attempt.goal and len(data.schema.active) > _WIDE:
        return tuple(alternatives)
    if count > 1:
        alternatives.insert(0, _alternative(data, count - 1, attempt.goal))
    if data.factor.leading(count + 1).right.shape[1] > count:
        alternatives.append(_alternative(data, count + 1, attempt.goal))
    return tuple(alternatives)


def _would_be_too_long(data: Dataset, count: int) -> bool:
    if len(data.schema.active.variables) <= MAX_READABLE:
        return False
    with collecting():
        return is_too_long(_analysis(data, count, {}).draft())


def _analysis(data: Dataset, count: int, goal: Mapping[str, Any]) -> SparseAnalysis:
    return SparseAnalysis.of(data, check_plan(count, goal))


def _alternative(data: Dataset, count: int, goal: Mapping[str, Any]) -> Alternative:
    with collecting():
        return Alternative.of(_analysis(data, count, goal).draft())
