"""Templates, and tables for a notebook."""

import functools
from html import escape
from typing import Any


def render(name: str, **values: Any) -> str:
    """Fill an HTML template, which escapes whatever it is given."""
    return str(_environment().get_template(name).render(values))


def titled_table(title: str, html: str) -> str:
    """Wrap a table for a notebook, which would otherwise typeset text between dollar signs."""
    title = escape(title)
    return f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{title}</strong></p>{html}</div>'


@functools.cache
def _environment() -> Any:
    import jinja2

    loader = jinja2.PackageLoader("pcamixpy._reports")
    environment = jinja2.Environment(loader=loader, autoescape=True, trim_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment
