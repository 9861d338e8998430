"""Templates, and tables for a notebook."""

from html import escape
from typing import Any

from pcamixpy._output.documents.templating import fill


def render(name: str, **values: Any) -> str:
    """Fill an HTML template, which escapes whatever it is given."""
    return fill("pcamixpy._output.reports", name, **values)


def titled_table(title: str, html: str) -> str:
    """Wrap a table for a notebook, which would otherwise typeset text between dollar signs."""
    title = escape(title)
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{title}</strong></p>{html}</div>'
