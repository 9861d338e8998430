"""A study as the ordinary calls that repeat it."""

import datetime as dt
import decimal
import math
import os
import textwrap
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from pcamixpy._table.columns.frames import align
from pcamixpy._table.columns.options import is_one_name
from pcamixpy._table.columns.overrides import SAMPLE_ROLES

# A line of this length fits a page in the report's type.
_LINE = 84
_INDENT = "    "


@dataclass(frozen=True)
class Script:
    """The call of `sparse` on a frame, and the methods that were then called on its result."""

    frame: pd.DataFrame
    n_components: int
    options: Mapping[str, Any]
    steps: tuple[tuple[str, Sequence[object]], ...] = ()

    def then(self, method: str, arguments: Sequence[object]) -> "Script":
        """Add a call on the result."""
        return replace(self, steps=(*self.steps, (method, arguments)))

    @property
    def data_options(self) -> dict[str, Any]:
        """The options of a disjoint fit that say how to read the table."""
        return {option: value for option, value in self.options.items() if option != "disjoint"}

    def write(
        self, of_scales: Mapping[str, Any] | None, by: Sequence[Hashable], with_rows: bool
    ) -> str:
        """Write Python that takes `df`. Values given row by row are kept only `with_rows`.

        `of_scales` has the arguments of `scales`, or is None if there are no scales.
        """
        has_keys = of_scales is not None and "keys" in of_scales
        if has_keys:  # The fit and the scales read the table alike.
            lines = self._call("options = dict", self.data_options, with_rows)
            lines.append(
                f"result = df.pcamix.sparse({self.n_components}, disjoint=True, **options)"
            )
        else:
            lines = self._call("result = df.pcamix.sparse", self.options, with_rows)
            lines.insert(1, f"{_INDENT}{self.n_components},")
        for method, arguments in self.steps:
            lines.append(f"result = result.{method}({', '.join(map(self._literal, arguments))})")

        if of_scales is not None and has_keys:
            lines += self._call("scales = df.pcamix.scales", of_scales, with_rows)
            lines.insert(-1, f"{_INDENT}**options,")
        elif of_scales is not None:
            pairs = (f"{name}={self._literal(value)}" for name, value in of_scales.items())
            lines.append(f"scales = result.scales({', '.join(pairs)})")
        if by:
            compared = "result" if of_scales is None else "scales"
            lines.append(f"by = {self._literal(list(by))}")
            lines.append(f"comparisons = {{name: {compared}.compare(name) for name in by}}")
        return "\n".join(["import pandas as pd", "import pcamixpy", "", *lines, ""])

    def _call(self, opening: str, keywords: Mapping[str, Any], with_rows: bool) -> list[str]:
        """Write a call with each keyword on its own lines."""
        lines = [f"{opening}("]
        for option, value in keywords.items():
            lines += self._option(option, value, with_rows)
        return [*lines, ")"]

    def _option(self, option: str, value: Any, with_rows: bool) -> list[str]:
        if option in SAMPLE_ROLES and not is_one_name(value, list(self.frame.columns)):
            if not with_rows:
                return [f"{_INDENT}{option}={option},  # given row by row"]
            value = align(option, value, self.frame.index)
        elif isinstance(value, pd.Series):
            value = value.to_dict()

        line = f"{_INDENT}{option}={self._literal(value)},"
        if len(line) <= _LINE or not pd.api.types.is_list_like(value):
            return [line]
        inner = 2 * _INDENT
        if isinstance(value, Mapping):
            entries = [f"{inner}{self._pair(*pair)}," for pair in value.items()]
            return [f"{_INDENT}{option}={{", *entries, f"{_INDENT}}},"]
        # Lines may break between the items alone, so the spaces within them are hidden.
        items = " ".join(self._literal(item).replace(" ", "\0") + "," for item in value)
        wrapped = textwrap.wrap(
            items, _LINE - len(inner), break_long_words=False, break_on_hyphens=False
        )
        entries = [inner + part.replace("\0", " ") for part in wrapped]
        return [f"{_INDENT}{option}=[", *entries, f"{_INDENT}],"]

    def _pair(self, key: Any, value: Any) -> str:
        return f"{self._literal(key)}: {self._literal(value)}"

    def _literal(self, value: Any) -> str:
        """Write a value as Python that gives it back."""
        value = _without_numpy(value)
        if value is pd.NA or value is pd.NaT:
            return "None"
        if isinstance(value, float) and not math.isfinite(value):
            return f"float('{value}')"
        if value is None or isinstance(value, str | bytes | int | float):
            return repr(value)
        if isinstance(value, os.PathLike):
            return repr(os.fspath(value))
        if isinstance(value, Mapping):
            return "{" + ", ".join(self._pair(*pair) for pair in value.items()) + "}"
        if isinstance(value, Hashable) and value in (names := list(self.frame.columns)):
            return f"df.columns[{names.index(value)}]"
        if pd.api.types.is_list_like(value):
            items = ", ".join(map(self._literal, value))
            # A tuple may be a level, and a list cannot stand for that.
            if isinstance(value, tuple):
                return f"({items},)" if len(value) == 1 else f"({items})"
            return f"[{items}]"
        if isinstance(value, pd.Interval):
            ends = f"{self._literal(value.left)}, {self._literal(value.right)}"
            return f"pd.Interval({ends}, {value.closed!r})"
        return _by_pandas(value)


def _without_numpy(value: Any) -> Any:
    if isinstance(value, np.datetime64):
        return pd.Timestamp(value)
    if isinstance(value, np.timedelta64):
        return pd.Timedelta(value)
    if isinstance(value, decimal.Decimal):
        return float(value)
    return value.item() if isinstance(value, np.generic) else value


def _by_pandas(value: Any) -> str:
    """Write dates and times with no import but pandas, and any other object as its text."""
    if isinstance(value, dt.datetime):
        return f"pd.Timestamp({value.isoformat()!r})"
    if isinstance(value, dt.date):
        return f"pd.Timestamp({value.isoformat()!r}).date()"
    if isinstance(value, dt.time):
        return f"pd.Timestamp({value.isoformat()!r}).time()"
    if isinstance(value, dt.timedelta):
        return f"pd.{pd.Timedelta(value)!r}"
    return f"pd.{value!r}" if isinstance(value, pd.Period) else repr(str(value))
