"""A result in a few lines."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any, get_args

import numpy as np

from pcamixpy._core.model.records import Model, Run
from pcamixpy._interpret.components import remarks, tables
from pcamixpy._output.documents.blocks import (
    Block,
    Column,
    Document,
    Facts,
    Heading,
    Paragraph,
    Table,
)
from pcamixpy._output.documents.numbers import Form
from pcamixpy._shared.captions import distinct
from pcamixpy._shared.findings import CHECKS, by_check
from pcamixpy._shared.messages import counted, fixed, listing, shorten
from pcamixpy._shared.typing import Floats, Ints
from pcamixpy._table.columns.overrides import Kind
from pcamixpy._table.schema.schema import Schema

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


def summary(model: Model) -> Document:
    """Say what was analysed, how large the first components are, and what is behind each."""
    shares = tables.contributions(model).to_numpy()
    n_shown = min(_MAX_COMPONENTS, model.n_components)
    ranked = [tables.ranked_variables(model, j) for j in range(n_shown)]
    behind = [
        model.terms.variables[position].name
        for positions in ranked
        for position in positions[:_MAX_VARIABLES]
    ]
    captions = model.schema.captions
    named = behind + named_in_facts(model.schema)
    short = dict(zip(named, captions.of(named), strict=True))

    names = distinct(model.names, 30)[:n_shown]
    lines = [
        (name, _behind(model, short, shares[:, j], ranked[j], j)) for j, name in enumerate(names)
    ]
    blocks: list[Block] = [
        facts(model),
        _variance_table(model, names),
        Heading("Variables by contribution"),
        Facts(lines),
        *(Paragraph(stem, "note") for stem in captions.stems(named)),
    ]
    if model.findings:
        blocks += [Heading("Diagnostics"), diagnostics(model)]
    return Document(headline(model), blocks)


def headline(model: Model) -> str:
    """Name a result's kind, with its components and their share of the variance."""
    share = tables.explained_variance(model)["cumulative"].iloc[-1]
    components = counted(model.n_components, "component")
    text = f"{TITLES[model.kind]}: {components}, {share:.2%} of the variance"
    if model.kind == "sparse":
        text += f"; they reproduce {model.reproduced:.1%} of the table"
    return text


def facts(model: Model) -> Facts:
    """Say what was analysed, and how."""
    return Facts([*_of_data(model.schema), *_method(model), *_remarks(model)])


def named_in_facts(schema: Schema) -> list[Hashable]:
    """List the variables that the facts name, whose stems a reader needs."""
    return [name for names in _listed(schema).values() for name in names[:_MAX_LISTED]]


def diagnostics(model: Model) -> Facts:
    """Give what each check found, with its remedy."""
    causes = by_check(model.findings, list(model.names))
    return Facts(
        [
            (CHECKS[check].case_of or check, f"{text}. {CHECKS[check].remedy}")
            for check, text in causes.items()
        ]
    )


def _variance_table(model: Model, names: list[str]) -> Table:
    shown = tables.explained_variance(model)[: len(names)]
    columns = [Column("", names)]
    for heading, style in {"variance": ".3f", "proportion": ".2%", "cumulative": ".2%"}.items():
        cells = [format(value, style) for value in shown[heading]]
        columns.append(Column(heading, cells, Form.WRITTEN))
    n_hidden = model.n_components - len(names)
    note = f"and {n_hidden} more in .explained_variance" if n_hidden else ""
    return Table("", columns, note, is_numbered=False)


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
    lines = [
        ("Sparsity", _sparsity(run)),
        ("Retained", f"{model.variance.sum() / run.pca_variance:.1%} of PCAmix's variance"),
        ("Reproduced", _reproduced(model, run)),
        ("Algorithm", f"{run.method}, {steps}"),
    ]
    gain = tables.search_gain(model, run)
    if gain is not None:
        plain, best = (f"{share:.1%} with {count:,}" for share, count in gain.itertuples(False))
        counting = "" if run.is_disjoint else " (counted by component)"
        lines.append(
            ("Search", f"thorough: {best} variables, where the plain fit has {plain}{counting}")
        )
    return lines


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

    lines = []
    if not remarks.is_ordered(model):
        order = listing(model.by_variance, names.__getitem__)
        lines.append(("Order", f"not by size; from the largest, they are {order}"))
    if pairs := remarks.correlated_pairs(model):
        lines.append(("Overlap", f"some components correlate: {listing(pairs, word, 3, '; ')}"))
    if remarks.is_too_long(model):
        advice = "For short ones, pass reproduce=0.95 in place of retain="
        lines.append(("Length", f"a component has {remarks.longest(model):,} variables. {advice}"))
    return lines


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


def _of_data(schema: Schema) -> list[tuple[str, str]]:
    listed = _listed(schema)
    named = named_in_facts(schema)
    short = dict(zip(named, schema.captions.of(named), strict=True))
    variables = schema.active.variables
    counts = Counter(variable.kind for variable in variables)
    kinds = [f"{counts[kind]:,} {kind}" for kind in get_args(Kind) if counts[kind]]
    if n_levels := schema.active.is_level.sum():
        kinds[-1] += f" ({n_levels:,} levels)"
    ignored = schema.codebook.select(lambda entry: not entry.is_analysed)
    filled = dict(schema.filled)
    heading = schema.missing_rule.heading
    texts = {
        "Rows": _rows(schema),
        "Variables": ", ".join(kinds),
        "Correlations": "polychoric" if schema.active.is_latent else "",
        "Supplementary": listing(listed["Supplementary"], short.__getitem__, _MAX_LISTED),
        "Left out": listing(ignored, lambda name: f"{shorten(name)} ({ignored[name].why})"),
        heading: listing(listed[heading], lambda n: f"{short[n]} ({filled[n]:,})", _MAX_LISTED),
        "Missing values as a level": listing(
            listed["Missing values as a level"], short.__getitem__, _MAX_LISTED
        ),
    }
    return [(label, text) for label, text in texts.items() if text]


def _rows(schema: Schema) -> str:
    """Say how many rows there are, how they were drawn, and how many were lost."""
    sample = schema.counts
    text = f"{sample.n_rows:,}"
    if schema.weighted:
        text += f", weighted (effective size {schema.answering.effective_size:,.0f})"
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
        levels = [model.schema.captions.level(variable.name, level) for level in variable.levels]
        sides = (_side(levels, sign * loadings, mark) for sign, mark in ((1, "+"), (-1, "−")))
        return f"{short[variable.name]}: {' / '.join(filter(None, sides))} ({share})"

    return listing(ranked, word, _MAX_VARIABLES, "; ") or "none: this component vanished"


def _side(levels: Sequence[Hashable], loadings: Floats, mark: str) -> str:
    """Name the one or two levels that pull a component most towards its positive end."""
    first = np.argsort(-loadings.round(12), kind="stable")[:2]
    short = distinct(levels, 24)
    named = [short[level] for level in first if loadings[level] > max(loadings.max() / 2, 0)]
    return f"{', '.join(named)} {mark}" if named else ""
