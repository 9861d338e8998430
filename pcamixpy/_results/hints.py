"""What to type instead of a name from another library, or from another kind of result."""

import difflib
from typing import TYPE_CHECKING, Any

from pcamixpy._shared.messages import UnavailableError

_INSTEAD = {
    "components_": "Type .weighted_loadings.T",
    "explained_variance_": 'Type .explained_variance["variance"]',
    "explained_variance_ratio_": 'Type .explained_variance["proportion"]',
    "row_coordinates": "Type .scores, or .transform(df)",
    "column_coordinates_": "Type .correlations or .level_coordinates",
    "predict": "Type .transform(df)",
    "selected": "It is for the results of df.pcamix.sparse",
    "rotate": "It is for the results of df.pcamix.fit",
    "eigenvalues": "Type .explained_variance",
    "blocks": "It is for the results of df.pcamix.mfa",
    "partial": "It is for the results of df.pcamix.mfa",
}


class Hinting:
    """Answers an unknown attribute with the name to use."""

    if not TYPE_CHECKING:  # or a type checker would allow any name

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or hasattr(type(self), name):
                return object.__getattribute__(self, name)  # raises the property's own error
            close = difflib.get_close_matches(name, [n for n in dir(self) if n[0] != "_"], n=1)
            hint = _INSTEAD.get(name) or (f"Did you mean .{close[0]}" if close else "See help()")
            ending = "?" if hint.startswith("Did") else "."
            raise UnavailableError(f"{type(self).__name__} has no {name}. {hint}{ending}")
