"""Scales from keys that the user gives."""

from dataclasses import replace
from typing import Any

import pandas as pd

from pcamixpy._interpret.diagnostics.table import doubts_of
from pcamixpy._interpret.scales.keys import check_keys
from pcamixpy._interpret.scales.scales import ScalesRecord, Scoring, build_scales
from pcamixpy._shared.findings import warn_of
from pcamixpy._shared.messages import few_names, quoted, warn
from pcamixpy._table.columns.frames import bare, snapshot
from pcamixpy._table.columns.options import Options, column_names

from .dataset import read_rows


def key_scales(
    frame: pd.DataFrame, keys: Any, reverse: Any, scoring: Scoring, options: Options
) -> ScalesRecord:
    """Read the items alone, and measure their scales."""
    checked_keys = check_keys(keys, reverse, column_names(frame))
    items = dict.fromkeys(name for scale in checked_keys.values() for name in scale)
    wanted = {*items, *options.supplementary, *options.sample_columns.values()}
    # Words with a known order are ranks here, and no missing value is filled.
    options = replace(
        options,
        all_ordinal=True,
        scales=tuple(map(tuple, checked_keys.values())),
        missing_rule=replace(options.missing_rule, predicts=True),
    )
    options = replace(
        options, overrides={n: o for n, o in options.overrides.items() if n in wanted}
    )
    schema, rows = read_rows(bare(frame).loc[:, [name in wanted for name in frame]], options)
    variables = {variable.name: variable for variable in schema.active.variables}
    if unused := [name for name in items if name not in variables]:
        reasons = few_names(f"{quoted(name)} ({schema.codebook[name].reason})" for name in unused)
        raise ValueError(f"These cannot be items: {reasons}. Take them out of the keys.")
    if nominal := [quoted(name) for name in items if variables[name].direction is None]:
        raise ValueError(
            f"The levels of {few_names(nominal)} have no known order, so they cannot be averaged. "
            "Give it, lowest first, as ordinal={column: [...]}, or take them out of the keys."
        )
    if transformed := [quoted(name) for name in items if variables[name].transform]:
        warn(
            f"The transform of {few_names(transformed)} changes no scale: scores and reliability "
            "are in the items' own units. Transform the columns first to change those."
        )
    warn_of(doubts_of(schema), [])
    return build_scales(schema, replace(rows, frame=snapshot(frame)), checked_keys, scoring)
