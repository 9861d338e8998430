"""Sparse fits: at a given sparsity, along a path, or at a sparsity chosen by rule."""

import functools
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pcamixpy._core.factor.interface import Factor, Spectrum
from pcamixpy._core.model.choices import SparsityPathRecord
from pcamixpy._core.model.records import DISJOINT, Fit, Goal, Model, Run
from pcamixpy._core.solvers.ascent import Solution
from pcamixpy._core.solvers.auto import choose_disjoint_sparsity, choose_sparsity
from pcamixpy._core.solvers.counts import few_enough
from pcamixpy._core.solvers.evidence import FALSE_SELECTION_RATE, Evidence
from pcamixpy._core.solvers.groups import Groups
from pcamixpy._core.solvers.gsmv import Problem, Settings
from pcamixpy._core.solvers.variance import optimal_variances, reproduced_variance
from pcamixpy._inference.links import shared_rows
from pcamixpy._shared.messages import counted, listing, warn
from pcamixpy._shared.progress import track
from pcamixpy._shared.typing import Floats
from pcamixpy._table.schema.terms import Terms

from .arguments import DEFAULT_GRID, Plan, check_sparsity
from .dataset import Dataset
from .grouping import group_of_terms

# A share this close to `retain` or `reproduce` meets it.
_ROUNDING = 1e-9
_AS_GIVEN = "as given"


@dataclass(frozen=True)
class SparseAnalysis:
    """A dataset, decomposed once, to be fitted at any sparsity."""

    data: Dataset
    plan: Plan
    problem: Problem

    @classmethod
    def of(cls, data: Dataset, plan: Plan) -> "SparseAnalysis":
        """Prepare the fits."""
        settings = plan.settings
        groups = Groups(group_of_terms(plan.groups, data.schema))
        _check_enough_groups(plan, len(groups.sizes))
        start = data.spectrum(len(settings.mu))
        return cls(data, plan, problem_of(data.factor, start, data.schema.active, groups, settings))

    def fit(self) -> Fit:
        """Choose the sparsity if need be, fit, and search on from there if that is asked for."""
        return self._finish(*self.find(self.plan.thorough))

    def at(self, sparsity: Any) -> Fit:
        """Fit at a given sparsity."""
        return self._finish(*self._solve(sparsity, "sparsity", _AS_GIVEN))

    def sketch(self, sparsity: float) -> Fit:
        """Fit with no warning, no scores, and nothing on the supplementary variables."""
        solution, run = self._solve(sparsity, "sparsity", _AS_GIVEN)
        return Fit(self.data.model("sparse", solution.loadings, run=run), self.data.rows)

    def draft(self) -> Model:
        """Choose the sparsity if need be, and give the plain fit's model alone."""
        solution, run = self.find(thorough=False)
        return self.data.model("sparse", solution.loadings, run=run)

    def find(self, thorough: bool) -> tuple[Solution, Run]:
        """Give the fit that meets the plan's goal."""
        if self.plan.reproduce is not None:
            return self._shorten(self.plan.reproduce, thorough)
        plain = self._solve(*self._choose())
        return self._search(*plain) if thorough else plain

    def _shorten(self, share: float, thorough: bool) -> tuple[Solution, Run]:
        """Fit with a small `n_variables` that reproduces a share of what PCAmix does."""
        problem = self.problem

        @functools.cache
        def fit_with(count: int, thorough: bool) -> tuple[Solution, Run]:
            plan = self.plan.with_count(count)
            sized = problem.with_counts(plan.settings.counts)
            return SparseAnalysis(self.data, plan, sized).find(thorough)

        def share_at(count: int, thorough: bool = False) -> float:
            solution, _ = fit_with(count, thorough)
            Y = problem.factor.dot(solution.loadings)
            return reproduced_variance(Y, problem.factor.tdot(Y)) / self._pca_variance

        most = len(problem.groups.sizes)
        if problem.settings.disjoint:
            most //= problem.n_components
        wanted = share - _ROUNDING
        count = few_enough(share_at, wanted, 1, most)
        if thorough:
            # The search seeks variance, and may reproduce a little less than the plain fit.
            count = few_enough(functools.partial(share_at, thorough=True), wanted, count, most)

        reason = f"n_variables={count}, chosen to reproduce {100 * share:g}% of what PCAmix does"
        if (reached := share_at(count, thorough)) < wanted:
            warn(
                f"The components reproduce only {reached:.1%} of what PCAmix does, short of "
                f"reproduce={share:g}. Lower it, or leave out disjoint=."
            )
            reason = f"n_variables={count}, the nearest found to reproduce={share:g}"
        solution, run = fit_with(count, thorough)
        return solution, replace(run, goal="reproduce", share=share, reason=reason)

    def _choose(self) -> tuple[Any, Goal, str]:
        """Give the sparsity of the plain fit, what set it, and that in words."""
        plan = self.plan
        if plan.sparsity is None:
            reason = f"the sparsest fit on the grid that retains {100 * plan.retain:g}%"
            return self._sparsest(plan.retain), "retain", reason
        if isinstance(plan.sparsity, str):
            reason = (
                "automatic: its zeros agree best with the loadings' sampling noise, "
                f"at the {FALSE_SELECTION_RATE:.0%} level overall"
            )
            return self._automatic(), "auto", reason
        if plan.settings.counts is not None:
            return 0.0, "n_variables", f"n_variables={listing(plan.settings.counts, str, 12)}"
        return plan.sparsity, "sparsity", _AS_GIVEN

    def _search(self, plain: Solution, run: Run) -> tuple[Solution, Run]:
        """Improve on the plain fit, and record what that had."""
        problem = self.problem
        retain = self.plan.retain
        variance = float(optimal_variances(problem.factor.dot(plain.loadings)).sum())
        n_selected = int(np.count_nonzero(problem.groups.norms(plain.loadings)))
        run = replace(run, plain_variance=variance, plain_count=n_selected)
        if self.plan.fewest:
            wanted = (retain - _ROUNDING) * run.pca_variance
            best = problem.fewest(plain, wanted)
            if best.objective < wanted:
                reached = best.objective / run.pca_variance
                warn(
                    f"With every variable in one component, only {reached:.1%} is retained, "
                    f"short of retain={retain:g}. Lower it, or leave out disjoint=."
                )
            reason = f"the fewest variables found that retain {100 * retain:g}%"
            unshrunk = (0.0,) * problem.n_components
            run = replace(run, sparsity=unshrunk, goal="fewest", share=retain, reason=reason)
        else:
            best = problem.best(plain)
        method = DISJOINT if problem.settings.disjoint else "block"
        return best, replace(run, method=method, n_iter=best.n_iter, converged=best.converged)

    def _finish(self, solution: Solution, run: Run) -> Fit:
        if not run.converged:
            warn_unconverged(self.problem.settings, "")
        if vanished := [f"dim{j + 1}" for j in np.flatnonzero(~solution.loadings.any(axis=0))]:
            warn(
                f"{listing(vanished, str)} vanished: no variable passed the threshold, so the "
                "loadings and scores are zero. Lower the sparsity, or ask for fewer components."
            )
        return self.data.fit("sparse", solution.loadings, run=run)

    def _solve(self, sparsity: Any, goal: Goal, reason: str) -> tuple[Solution, Run]:
        problem = self.problem
        settings = problem.settings
        values = check_sparsity(sparsity, problem.n_components)
        solution = problem.solve(values)
        return solution, Run(
            tuple(values.tolist()),
            reason,
            DISJOINT if settings.disjoint else settings.method,
            settings.polish,
            tuple(problem.groups.index.tolist()),
            self._pca_variance,
            solution.n_iter,
            solution.converged,
            goal=goal,
            share=self.plan.retain if goal == "retain" else None,
        )

    def path(self, grid: Floats) -> SparsityPathRecord:
        """Fit every sparsity of a grid, each from the singular vectors."""
        problem = self.problem
        terms = self.data.schema.active
        variances = []
        counts = []
        n_unconverged = 0
        selections = problem.select_each(np.outer(grid, np.ones(problem.n_components)))
        steps = track(grid, "Sparsity path")
        for _, selection in zip(steps, selections, strict=True):
            loadings, _, converged, _ = problem.finish(selection)
            variances.append(optimal_variances(problem.factor.dot(loadings)))
            counts.append(np.count_nonzero(problem.groups.norms(loadings), axis=0))
            n_unconverged += not converged
        if n_unconverged:
            warn_unconverged(problem.settings, f" at {n_unconverged} of {len(grid)} sparsities")
        total = terms.total_variance
        shares = np.array(variances) / total
        return SparsityPathRecord(grid, shares, np.array(counts), self._pca_variance / total)

    @property
    def _pca_variance(self) -> float:
        return float(self.problem.start.eigenvalues[: self.problem.n_components].sum())

    def _sparsest(self, retain: float) -> float:
        """Search the whole grid, since the path is not monotone. Ties go to the larger value."""
        path = self.path(DEFAULT_GRID)
        enough = (path.retained >= retain - _ROUNDING) & path.n_selected.all(axis=1)
        counts = path.n_selected[enough].sum(axis=1)
        return float(path.grid[enough][counts == counts.min()][-1]) if enough.any() else 0.0

    def _rows_behind(self, loadings: Floats) -> Floats:
        """Count the rows behind each variable's covariance with each of some components."""
        schema = self.data.schema
        pairs = self.data.pairs
        if pairs is None:
            return np.full((len(schema.active.variables), 1), schema.answering.effective_size)
        shares = schema.active.by_variable(loadings**2)
        # A variable's own part in a component is no evidence, and the components are taken as
        # strong, so that all their noise adds up.
        others = pairs - np.diag(pairs.diagonal())
        rows = shared_rows(others, pairs, shares, 0 * shares) * (1 - shares) ** 2
        return np.minimum(np.where(rows > 0, rows, np.inf), pairs.diagonal()[:, None])

    def _automatic(self) -> Floats:
        schema = self.data.schema
        terms = self.data.schema.active
        schema.assume_independent("sparsity='auto'")
        counts = schema.counts if schema.missing_rule.predicts else schema.answering
        n_rows = counts.effective_size * float(terms.answered.mean())
        evidence = Evidence(
            self.problem.start,
            Groups(terms.owner),
            _own_variances(terms),
            terms.freedom.astype(float),
            self.problem.groups,
            n_rows,
            lambda Z: self._rows_behind(Z) / n_rows,
        )
        if self.problem.settings.disjoint:
            return choose_disjoint_sparsity(self.problem, evidence)
        return choose_sparsity(self.problem, evidence)


def _check_enough_groups(plan: Plan, n_groups: int) -> None:
    """Refuse a size that takes more variables, or groups of them, than the table has."""
    settings = plan.settings
    there = counted(n_groups, "variable" if plan.groups is None else "group")
    if settings.counts is not None:
        asked = settings.counts.sum() if settings.disjoint else settings.counts.max()
        if asked > n_groups:
            raise ValueError(f"n_variables asks for {asked:,} of {there}. Ask for fewer.")
    fills_each = plan.fewest or plan.reproduce is not None
    if settings.disjoint and fills_each and len(settings.mu) > n_groups:
        raise ValueError(
            f"{len(settings.mu)} disjoint components cannot be made of {there}. Ask for fewer."
        )


def problem_of(
    factor: Factor, start: Spectrum, terms: Terms, groups: Groups, settings: Settings
) -> Problem:
    """Set up the problem. If the groups are the variables, their largest norm is known."""
    alone = len(groups.sizes) == len(terms.variables)
    norm = float(np.sqrt(_own_variances(terms).max())) if alone else None
    return Problem(factor, start, groups, settings, norm)


def warn_unconverged(settings: Settings, where: str) -> None:
    """Warn that `max_iter` was reached."""
    warn(
        f"The iteration reached max_iter={settings.max_iter} without converging{where}. "
        "Raise max_iter, or tol."
    )


def _own_variances(terms: Terms) -> Floats:
    """Give each variable's squared spectral norm in Ã: its weight, if it is standardised."""
    return np.maximum.reduceat(terms.gain**2 * terms.share, terms.starts)
