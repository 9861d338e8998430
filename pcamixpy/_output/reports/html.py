"""The template of the interactive page."""

from typing import Any

from pcamixpy._output.documents.templating import fill


def render(name: str, **values: Any) -> str:
    """Fill an HTML template, which escapes whatever it is given."""
    return fill("pcamixpy._output.reports", name, **values)
