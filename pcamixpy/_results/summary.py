"""A result in a few lines, as text and as HTML."""

from __future__ import annotations

import functools
import textwrap
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._messages import counted, listing
from .._schema.schema import Schema
from .._schema.variables import Numeric

if TYPE_CHECKING:
    import jinja2

    from .result import Result

_MAX_COMPONENTS = 10
_MAX_VARIABLES = 6
_MAX_NAME = 60


@dataclass(frozen=True)
class Component:
    """One line of the variance table, with the variables behind it."""

    name: str
    variance: float
    proportion: float
    cumulative: float
    variables: str


@dataclass(frozen=True)
class Outline:
    """What both forms of the summary say."""

    headline: str
    facts: list[tuple[str, str]]
    components: list[Component]
    n_hidden: int


class Summary(str):
    """Text that shows unquoted, and as HTML in a notebook."""

    _outline: Outline

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return template("summary.html").render(vars(self._outline))


@functools.cache
def template(name: str) -> jinja2.Template:
    """Load an HTML template that escapes whatever it is given."""
    import jinja2

    loader = jinja2.PackageLoader("pcamixpy._results", "")
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    return environment.get_template(name)


def titled_table(title: str, html: str) -> str:
    """Wrap a table for a notebook, which would otherwise typeset text between dollar signs."""
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{title}</strong></p>{html}</div>'


def shorten(name: Any, width: int = _MAX_NAME) -> str:
    """Cut the middle out of a long name: questions often differ only at one end."""
    text = " ".join(str(name).splitlines())
    if len(text) <= width:
        return text
    head, tail = text[: width * 2 // 5], text[-(width * 3 // 5 - 2) :]
    return f"{head.rpartition(' ')[0] or head} … {tail.partition(' ')[2] or tail}"


def summarise(result: Result) -> Summary:
    """Build the summary of a result."""
    table = result.explained_variance
    shares = result.contributions.to_numpy()
    components = [
        Component(table.index[j], variance, share, cumulative, _behind(result, shares[:, j], j))
        for j, (variance, share, cumulative) in enumerate(table.to_numpy()[:_MAX_COMPONENTS])
    ]
    headline = (
        f"{result._title}: {counted(len(table), 'component')}, "
        f"{table['cumulative'].iloc[-1]:.2%} of the variance"
    )
    facts = _facts(result._model.schema) + result._notes()
    outline = Outline(headline, facts, components, len(table) - len(components))
    summary = Summary(_as_text(outline))
    summary._outline = outline
    return summary


def _facts(schema: Schema) -> list[tuple[str, str]]:
    sample, variables = schema.sample, schema.active.variables
    rows = f"{sample.n_rows:,}"
    if schema.weighted:
        rows += f", weighted (effective size {sample.effective_size:,.0f})"
    if sample.n_dropped:
        rows += f"; {sample.n_dropped:,} dropped for missing cells"
    n_numeric = sum(isinstance(variable, Numeric) for variable in variables)
    kinds = [f"{n_numeric:,} numeric"] if n_numeric else []
    if n_numeric < len(variables):
        n_levels = len(schema.active) - n_numeric
        kinds.append(f"{len(variables) - n_numeric:,} categorical ({n_levels:,} levels)")
    ignored = [reading for reading in schema.readings if reading.kind == "ignored"]
    filled = sorted(schema.filled, key=lambda item: -item[1])
    gap_levels = [v.name for v in variables if not isinstance(v, Numeric) and v.gap_position >= 0]
    facts = {
        "Rows": rows,
        "Variables": ", ".join(kinds),
        "Supplementary": listing(schema.supplementary.names, shorten),
        "Left out": listing(ignored, lambda r: f"{shorten(r.name)} ({r.reason.split(';')[0]})"),
        "Filled cells": listing(filled, lambda item: f"{shorten(item[0])} ({item[1]:,})"),
        "Gaps as a level": listing(gap_levels, shorten),
    }
    return [(label, text) for label, text in facts.items() if text]


def _behind(result: Result, shares: Any, j: int) -> str:
    """Name a component's variables by decreasing contribution, with a numeric one's sign."""
    terms = result._terms

    def word(position: int) -> str:
        variable, sign = terms.variables[position], ""
        if isinstance(variable, Numeric):
            sign = "+, " if result._model.loadings[terms.spans[position].start, j] > 0 else "−, "
        share = f"{shares[position]:.0%}" if shares[position] > 0.005 else "<1%"
        return f"{shorten(variable.name)} ({sign}{share})"

    ranked = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
    return listing(ranked, word, _MAX_VARIABLES) or "none: this component vanished"


def _as_text(outline: Outline) -> str:
    def entry(label: str, text: str, indent: int) -> str:
        first, rest = label.ljust(indent), " " * indent
        return textwrap.fill(text, 92, initial_indent=first, subsequent_indent=rest)

    indent = max(len(label) for label, _ in outline.facts) + 2
    lines = [outline.headline, *(entry(label, text, indent) for label, text in outline.facts)]
    lines += ["", "       variance  proportion  cumulative"]
    lines += [
        f"{c.name:<6}{c.variance:>9.3f}{c.proportion:>12.2%}{c.cumulative:>12.2%}"
        for c in outline.components
    ]
    if outline.n_hidden:
        lines.append(f"and {outline.n_hidden} more in .explained_variance")
    lines += ["", "Variables by contribution"]
    lines += [entry(c.name, c.variables, 7) for c in outline.components]
    return "\n".join(lines)
