"""A result in a few lines, as text and as HTML."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np

from pcamixpy._core.model.records import Model, Run
from pcamixpy._interpret.components import remarks, tables
from pcamixpy._output.documents.text import hanging
from pcamixpy._shared.captions import distinct
from pcamixpy._shared.findings import CHECKS, by_check
from pcamixpy._shared.messages import counted, fixed, listing, shorten
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.options import Kind
from pcamixpy._table.schema.schema import Schema

from .html import render

TITLES = {
    "pcamix": "PCAmix",
    "rotated": "Rotated PCAmix",
    "sparse": "Sparse PCAmix",
    "mfa": "MFAmix",
}
# These keep a summary to about one screen.
_MAX_COMPONENTS = 10
_MAX_VARIABLES = 6
_MAX_LISTED = 8


@dataclass(frozen=True)
class Component:
    """One line of the variance table, with the variables behind it."""

    name: str
    variables: str
    variance: float
    proportion: float
    cumulative: float


@dataclass(frozen=True)
class Outline:
    """What both forms of the summary say."""

    headline: str
    data: list[tuple[str, str]]
    method: list[tuple[str, str]]
    components: list[Component]
    n_hidden: int
    stems: list[str]
    cautions: list[tuple[str, str]]

    @property
    def facts(self) -> list[tuple[str, str]]:
        """What was analysed, and how, as labels and their texts."""
        return self.data + self.method


def summarise(model: Model) -> tuple[str, str]:
    """Give the summary as text and as HTML."""
    outline = outline_of(model, _MAX_COMPONENTS)
    return _as_text(outline), render("summary.html", facts=outline.facts, **vars(outline))


def outline_of(model: Model, most: int) -> Outline:
    """Word a result, and up to `most` of its components."""
    table = tables.explained_variance(model)
    shares = tables.contributions(model).to_numpy()
    ranked = [tables.ranked_variables(model, j) for j in range(min(most, model.n_components))]
    schema = model.schema
    named = [
        model.terms.variables[position].name
        for positions in ranked
        for position in positions[:_MAX_VARIABLES]
    ]
    listed = _listed(schema)
    named += [name for names in listed.values() for name in names[:_MAX_LISTED]]
    short = dict(zip(named, schema.captions.of(named), strict=True))
    components = [
        Component(name, _behind(model, short, shares[:, j], positions, j), *table.iloc[j])
        for j, (name, positions) in enumerate(zip(distinct(table.index, 30), ranked, strict=False))
    ]
    headline = (
        f"{TITLES[model.kind]}: {counted(len(table), 'component')}, "
        f"{table['cumulative'].iloc[-1]:.2%} of the variance"
    )
    if model.kind == "sparse":
        headline += f"; they reproduce {model.reproduced:.1%} of the table"
    data = _facts(schema, listed, short)
    causes = by_check(model.findings, list(model.names))
    cautions = [
        (CHECKS[check].case_of or check, f"{text}. {CHECKS[check].remedy}")
        for check, text in causes.items()
    ]
    stems = schema.captions.stems(named)
    n_hidden = len(table) - len(components)
    method = _method(model) + _remarks(model)
    return Outline(headline, data, method, components, n_hidden, stems, cautions)


def _method(model: Model) -> list[tuple[str, str]]:
    if model.rotation:
        return [("Rotation", model.rotation)]
    if model.blocks:
        return [("Blocks", listing(model.blocks.names, str))]
    run = model.run
    if run is None:
        return []
    steps = f"converged after {run.n_iter} iterations"
    if not run.converged:
        steps = f"NOT {steps}"
    if run.polish:
        steps += ", polished"
    facts = [
        ("Sparsity", _sparsity(run)),
        ("Retained", f"{model.variance.sum() / run.pca_variance:.1%} of PCAmix's variance"),
        ("Reproduced", _reproduced(model, run)),
        ("Algorithm", f"{run.method}, {steps}"),
    ]
    gain = tables.search_gain(model, run)
    if gain is not None:
        plain, best = (f"{share:.1%} with {count:,}" for share, count in gain.itertuples(False))
        facts.append(("Search", f"thorough: {best} variables, where the plain fit has {plain}"))
    return facts


def _reproduced(model: Model, run: Run) -> str:
    """Set the share that is reproduced beside PCAmix's, and tell it from the explained variance."""
    full = run.pca_variance / model.terms.total_variance
    return (
        f"{model.reproduced:.1%}, against {full:.1%} for PCAmix. This is what the scores predict "
        "of all the variables, while the variance counts only those selected"
    )


def _remarks(model: Model) -> list[tuple[str, str]]:
    """Say where the components are not as a reader of plain PCA would expect."""
    names = distinct(model.names, 30)

    def word(pair: remarks.CorrelatedPair) -> str:
        return f"{names[pair.first]} and {names[pair.second]} (r = {fixed(pair.correlation)})"

    facts = []
    if not remarks.is_ordered(model):
        order = listing(model.by_variance, names.__getitem__)
        facts.append(("Order", f"not by size; from the largest, they are {order}"))
    if pairs := remarks.correlated_pairs(model):
        facts.append(("Overlap", f"some components correlate: {listing(pairs, word, 3, '; ')}"))
    if remarks.is_too_long(model):
        advice = "For short ones, pass reproduce=0.95 in place of retain="
        facts.append(("Length", f"a component has {remarks.longest(model):,} variables. {advice}"))
    return facts


def _sparsity(run: Run) -> str:
    """Say how sparse a fit was asked to be."""
    values = run.sparsity[:1] if len(set(run.sparsity)) == 1 else run.sparsity
    parts = ["each variable in one component at most"] if run.is_disjoint else []
    if run.is_sized:
        parts.append(run.reason)
    elif any(run.sparsity) or run.goal != "sparsity" or not parts:
        parts.append(f"{listing(values, '{:g}'.format, 12)} ({run.reason})")
    return "; ".join(parts)


def _listed(schema: Schema) -> dict[str, list[Hashable]]:
    """List the variables that the facts name, by heading."""
    return {
        "Supplementary": [v.name for v in schema.supplementary.variables if not v.companion],
        schema.missing_rule.heading: [
            name for name, _ in sorted(schema.filled, key=lambda missing: -missing[1])
        ],
        "Missing values as a level": [
            v.name for v in schema.active.variables if v.missing_position >= 0
        ],
    }


def _facts(
    schema: Schema, listed: dict[str, list[Hashable]], short: dict[Hashable, str]
) -> list[tuple[str, str]]:
    variables = schema.active.variables
    counts = Counter(variable.kind for variable in variables)
    kinds = [f"{counts[kind]:,} {kind}" for kind in get_args(Kind) if counts[kind]]
    if n_levels := schema.active.is_level.sum():
        kinds[-1] += f" ({n_levels:,} levels)"
    ignored = [reading for reading in schema.readings if reading.kind == "ignored"]
    filled = dict(schema.filled)
    heading = schema.missing_rule.heading
    facts = {
        "Rows": _rows(schema),
        "Variables": ", ".join(kinds),
        "Correlations": "polychoric" if schema.active.is_latent else "",
        "Supplementary": listing(listed["Supplementary"], short.__getitem__, _MAX_LISTED),
        "Left out": listing(ignored, lambda r: f"{shorten(r.name)} ({r.reason.split(';')[0]})"),
        heading: listing(listed[heading], lambda n: f"{short[n]} ({filled[n]:,})", _MAX_LISTED),
        "Missing values as a level": listing(
            listed["Missing values as a level"], short.__getitem__, _MAX_LISTED
        ),
    }
    return [(label, text) for label, text in facts.items() if text]


def _rows(schema: Schema) -> str:
    """Say how many rows there are, how they were drawn, and how many were lost."""
    sample = schema.counts
    text = f"{sample.n_rows:,}"
    if schema.weighted:
        text += f", weighted (effective size {sample.effective_size:,.0f})"
    if schema.has_design:
        units = [{"psu": "PSUs"}.get(key, key) for key in schema.sampling if key != "weights"]
        text += f", in {' and '.join(units)}"
    if schema.blank.n_positive:
        text += f"; {schema.blank.n_positive:,} with no answer"
    if sample.n_dropped:
        text += f"; {sample.n_dropped:,} dropped for missing cells"
    return text


def _behind(model: Model, short: dict[Hashable, str], shares: Any, ranked: Ints, j: int) -> str:
    """Name a component's variables by decreasing contribution, with the side that each is on."""
    terms = model.terms

    def word(position: int) -> str:
        variable = terms.variables[position]
        loadings = model.loadings[terms.spans[position], j]
        share = f"{shares[position]:.0%}" if shares[position] > 0.005 else "<1%"
        if not variable.by_level:
            return f"{short[variable.name]} ({'+' if loadings[0] > 0 else '−'}, {share})"
        sides = (
            _side(variable.levels, sign * loadings, mark) for sign, mark in ((1, "+"), (-1, "−"))
        )
        return f"{short[variable.name]}: {' / '.join(filter(None, sides))} ({share})"

    return listing(ranked, word, _MAX_VARIABLES, "; ") or "none: this component vanished"


def _side(levels: Sequence[Hashable], loadings: Floats, mark: str) -> str:
    """Name the one or two levels that pull a component most towards its positive end."""
    first = np.argsort(-loadings.round(12), kind="stable")[:2]
    short = distinct(levels, 24)
    named = [short[level] for level in first if loadings[level] > max(loadings.max() / 2, 0)]
    return f"{', '.join(named)} {mark}" if named else ""


def _as_text(outline: Outline) -> str:
    indent = max(len(label) for label, _ in outline.facts) + 2
    lines = [outline.headline, *(hanging(label, text, indent) for label, text in outline.facts)]
    width = max(6, *(len(c.name) + 1 for c in outline.components))
    lines += ["", " " * width + " variance  proportion  cumulative"]
    lines += [
        f"{c.name:<{width}}{c.variance:>9.3f}{c.proportion:>12.2%}{c.cumulative:>12.2%}"
        for c in outline.components
    ]
    if outline.n_hidden:
        lines.append(f"and {outline.n_hidden} more in .explained_variance")
    lines += ["", "Variables by contribution"]
    lines += [hanging(c.name, c.variables, width + 1) for c in outline.components]
    if outline.stems:
        lines += ["", *(hanging("", stem, 0) for stem in outline.stems)]
    if outline.cautions:
        indent = max(len(check) for check, _ in outline.cautions) + 2
        lines += ["", "Diagnostics", *(hanging(*caution, indent) for caution in outline.cautions)]
    return "\n".join(lines)
