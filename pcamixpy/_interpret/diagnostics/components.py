"""Checks of what makes each component. docs/rules.md gives their thresholds."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from pcamixpy._core.covariance.missing import FILL
from pcamixpy._core.factor.interface import Factor
from pcamixpy._core.model.records import Fit, Model, Observations
from pcamixpy._shared.arrays import divide
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import counted, listing, quoted
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.limits import MAX_PREDICTED_TERMS
from pcamixpy._table.guesses.abbreviations import no_answers_among
from pcamixpy._table.guesses.no_answer import is_off_scale
from pcamixpy._table.schema.variable import Added

from .difficulty import difficulty
from .measurements import long_tails

# A cause must make most of a component, or the component still means something else.
_MOST = 0.5
# A first look with filled missing values understates a few rows, so it takes half of that.
_ALARM = 0.25
# Answers give loadings no part along the missing values, so far less than most is already a sign.
_MISSING = 0.25
_MISSING_R2 = 0.75
# A level weighs 1 / frequency, so 2 % is the usual limit in correspondence analysis.
_RARE_LEVEL = 0.02
# Several levels that mark the same rows add up, and so may each be commoner.
_RARE_GROUP = 0.05
# A column has a dimension for each level, and from about here those outnumber the others.
_MANY_LEVELS = 15
# Such a column can mimic any one other, with which it then shares a component half and half.
_MANY_LEVELS_SHARE = 0.4
# This is r = 0.98, which different questions hardly reach.
_DUPLICATE_R2 = 0.96
# So many levels that each follow a component this closely hold the very same rows.
_LEAST_REPEATS, _SAME_ROWS_R2 = 3, 0.9
# In normal scores, this share of the rows holds under a tenth of the variance.
_FEW_ROWS = 0.01
# Among fewer rows, one can hold half of the variance by chance.
_LEAST_ROWS = 20
# Later components are seldom read, and the last ones are always made of oddities.
_LEADING = 10
_OF_RARE_ROWS = ("rare level", "lone rare level", "rare group")


def diagnosed(fit: Fit, known: list[Finding], factor: Factor | None = None) -> Fit:
    """Add the findings on a fit's components to those known of its table."""
    findings = known + check_components(fit.model, factor)
    if (rows := fit.rows) is not None:
        # Scores that wait for their missing values to be predicted are made now only if filled ones
        # alarm.
        model = fit.model
        scores = fit.scores
        first_look = FILL.project(rows.active, model.projection) if scores is None else scores
        if scores is None and _check_rows(model, rows, first_look, findings, _ALARM):
            scores = fit.in_memory("diagnostics")[1]
        findings += [] if scores is None else _check_rows(model, rows, scores, findings, _MOST)
        # A component that a few rows make has the same remedy, and needs no second finding.
        flagged = {finding.component for finding in findings if finding.check == "few rows"}
        findings += [f for f in long_tails(model, rows, first_look) if f.component not in flagged]
        fit = replace(fit, scores=scores)
    return replace(fit, model=replace(fit.model, findings=tuple(findings)))


def check_components(model: Model, factor: Factor | None = None) -> list[Finding]:
    """Find the likeliest cause, if any, to distrust each leading component."""
    terms = model.terms
    findings: list[Finding] = []
    for j in range(min(model.n_components, _LEADING, max(terms.n_dimensions // 2, 1))):
        shares = terms.by_variable(model.loadings[:, j] ** 2)
        causes = itertools.chain(
            _missing_values(model, j),
            _no_answer(model, j),
            _rare(model, j),
            _repeated_level(model, j),
            _many_levels(model, j, shares),
            () if factor is None else _duplicates(model, j, shares, factor),
        )
        findings += itertools.islice(causes, 1)
    if factor is not None and not terms.is_latent:
        findings += itertools.islice(difficulty(model, factor), 1)
    if model.kind == "sparse":
        used = terms.by_variable(np.abs(model.loadings)) > 0
        for j in np.flatnonzero(used.sum(axis=0) == 1).tolist():
            cause = f"{_names(model, np.flatnonzero(used[:, j]))} alone"
            findings.append(Finding("single variable", j, cause, 1.0))
    return findings


def _check_rows(
    model: Model, rows: Observations, scores: Floats, known: list[Finding], most: float
) -> list[Finding]:
    """Find the components of which 1 % of the rows make `most`, for no cause yet known."""
    n_rows = model.schema.answering.n_positive
    findings = []
    count = max(int(_FEW_ROWS * n_rows), 1)
    explained = {finding.component for finding in known if finding.check in _OF_RARE_ROWS}
    for j in range(min(model.n_components, _LEADING) if n_rows >= _LEAST_ROWS else 0):
        squares = np.square(scores[:, j])
        if rows.sample.weights is not None:
            squares *= rows.sample.weights
        total = np.einsum("i->", squares)
        # The largest row, or else Cauchy-Schwarz, clears most components without a sort.
        if j in explained or count * squares.max() <= most * total:
            continue
        if count * np.einsum("i,i", squares, squares) <= (most * total) ** 2:
            continue
        top = np.argpartition(squares, -count)[-count:]
        top = top[np.argsort(-squares[top], kind="stable")]
        shares = np.cumsum(squares[top]) / total
        if shares[-1] > most:
            last = int(np.argmax(shares > most))
            cause = f"{counted(last + 1, 'row')} with {shares[last]:.0%} of the variance"
            labels = listing(rows.index[top[: last + 1]].tolist(), quoted, 5)
            findings.append(
                Finding("few rows", j, cause, float(shares[last]), f" (index {labels})")
            )
    return findings


def _names(model: Model, positions: Ints) -> str:
    return listing((model.terms.variables[position].name for position in positions), quoted, 4)


def _missing_values(model: Model, j: int) -> Iterator[Finding]:
    terms = model.terms
    loadings = model.loadings[:, j]
    if model.schema.missing_rule.as_level:
        is_missing = np.array([level is Added.MISSING for level in terms.levels])
        check = "gap levels"
        shares = terms.by_variable(is_missing * divide(loadings**2, 1 - terms.centre))
        is_of_missing = shares.sum() > _MOST
    else:
        check = "gaps"
        shares = terms.along_missing(loadings[:, None])[:, 0]
        # The indicators of a variable's levels add up to the indicator of its answers.
        present = terms.by_variable(terms.centre)
        sums = terms.by_variable(model.covariance[:, j])
        follows = sums**2 > _MISSING_R2 * present * (1 - present) * model.score_std[j] ** 2
        is_of_missing = shares.sum() > _MISSING or (follows & (shares > 0)).any()
    if is_of_missing:
        most = np.flatnonzero(shares > shares.max() / 4)
        if len(terms) > MAX_PREDICTED_TERMS:
            check = f"{check}, too wide"
        yield Finding(check, j, f"the missing values of {_names(model, most)}", float(shares.sum()))


def _no_answer(model: Model, j: int) -> Iterator[Finding]:
    terms = model.terms
    squares = model.loadings[:, j] ** 2
    suspects = np.flatnonzero(terms.is_level & (squares > 0)).tolist()
    off_scale = [
        term
        for term in suspects
        if is_off_scale(terms.levels[term])
        and terms.levels[term] in no_answers_among(terms.variables[terms.owner[term]].levels)
    ]
    share = float(squares[off_scale].sum())
    if share > _MOST:
        cause = listing(terms.labels[off_scale], quoted, 3)
        yield Finding("no answer", j, cause, share)


def _rare(model: Model, j: int) -> Iterator[Finding]:
    terms = model.terms
    squares = model.loadings[:, j] ** 2

    def word(term: int) -> str:
        return f"{quoted(terms.labels[term])} ({terms.centre[term]:.2%} of rows)"

    # Levels that each follow the component closely hold much the same rows.
    follows = divide(model.covariance[:, j] ** 2, terms.variance) > _MOST * model.score_std[j] ** 2
    group = np.flatnonzero(terms.is_level & (terms.centre < _RARE_GROUP) & follows & (squares > 0))
    top = int(squares.argmax())
    if terms.is_level[top] and terms.centre[top] < _RARE_LEVEL and squares[top] > _MOST:
        shares = terms.centre[terms.spans[terms.owner[top]]]
        pools = shares[shares < _RARE_LEVEL].sum() >= _RARE_LEVEL
        yield Finding(
            "rare level" if pools else "lone rare level", j, word(top), float(squares[top])
        )
    if len(group) > 1 and squares[group].sum() > _MOST:
        yield Finding("rare group", j, listing(group, word, 3), float(squares[group].sum()))


def _repeated_level(model: Model, j: int) -> Iterator[Finding]:
    """Find one fact, such as "no internet", that is a level of several columns in the same rows."""
    terms = model.terms
    squares = model.loadings[:, j] ** 2
    explained = divide(model.covariance[:, j] ** 2, terms.variance)
    follows = explained > _SAME_ROWS_R2 * model.score_std[j] ** 2
    # A column of two levels has nothing else to say, and is a duplicate.
    suspects = np.flatnonzero(terms.is_level & (terms.sizes[terms.owner] > 2) & follows)
    if len(suspects) < _LEAST_REPEATS:
        return
    owners = terms.owner[suspects]
    share = float(terms.by_variable(squares)[owners].sum())
    if share > _MOST:
        levels = listing(dict.fromkeys(terms.levels[term] for term in suspects), quoted, 2)
        yield Finding("repeated level", j, f"{levels} in {_names(model, owners)}", share)


def _many_levels(model: Model, j: int, shares: Floats) -> Iterator[Finding]:
    sizes = model.terms.sizes
    many = np.flatnonzero((sizes >= _MANY_LEVELS) & (shares > 0))
    if shares[many].sum() > _MANY_LEVELS_SHARE and len(many) < len(sizes):
        many = many[np.argsort(-shares[many], kind="stable")]
        cause = listing(
            many,
            lambda position: f"{_names(model, np.array([position]))} ({sizes[position]:,} levels)",
            3,
        )
        subjects = dict.fromkeys(model.terms.names[many], ())
        yield Finding("many levels", j, cause, float(shares[many].sum()), subjects=subjects)


def _duplicates(model: Model, j: int, shares: Floats, factor: Factor) -> Iterator[Finding]:
    terms = model.terms
    large = np.flatnonzero(shares >= 0.2)
    pair = np.sort(large[np.argsort(-shares[large], kind="stable")[:2]])
    if len(shares) < 4 or len(pair) < 2 or terms.sizes[pair].max() > 50:
        return
    covariance = factor.covariance(np.flatnonzero(np.isin(terms.owner, pair)))
    size = terms.sizes[pair[0]]
    # The RV coefficient, which is r² for numbers and 1 for the same levels under other names.
    scale = np.linalg.norm(covariance[:size, :size]) * np.linalg.norm(covariance[size:, size:])
    alike = float((covariance[:size, size:] ** 2).sum() / scale)
    if alike > _DUPLICATE_R2 and shares[pair].sum() > _MOST:
        cause = f"{_names(model, pair)} (r² = {alike:.2f})"
        yield Finding("duplicates", j, cause, float(shares[pair].sum()))
