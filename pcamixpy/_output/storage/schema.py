"""The part of a saved result that describes the table: its variables, codebook and counts."""

from collections.abc import Callable
from typing import Any, get_args

import numpy as np

from pcamixpy._core.covariance.missing import RULES
from pcamixpy._table.codebook.codebook import Codebook
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.columns.overrides import SAMPLE_ROLES, Kind, Remark, Role
from pcamixpy._table.columns.sample import RowCounts
from pcamixpy._table.columns.transforms import TRANSFORMS
from pcamixpy._table.schema.categorical import Categorical
from pcamixpy._table.schema.latent import Latent
from pcamixpy._table.schema.numeric import Numeric
from pcamixpy._table.schema.ordinal import Ordinal
from pcamixpy._table.schema.passive import Passive
from pcamixpy._table.schema.schema import Schema
from pcamixpy._table.schema.terms import Terms
from pcamixpy._table.schema.values import (
    decode_array,
    decode_choice,
    decode_count,
    decode_flag,
    decode_positive,
    decode_text,
    decode_value,
    encode_value,
)
from pcamixpy._table.schema.variable import Record, Variable
from pcamixpy._table.schema.variables import Variables

_KINDS: dict[str, type[Variable]] = {
    kind.saved_as: kind for kind in (Numeric, Ordinal, Latent, Categorical, Passive)
}


def dump_schema(schema: Schema) -> Record:
    """Give the keys that describe the table."""
    return {
        "active": [_dump_variable(variable) for variable in schema.active.variables],
        "supplementary": [_dump_variable(variable) for variable in schema.supplementary.variables],
        "columns": _dump_columns(schema.codebook),
        "codebook": [_dump_entry(entry) for entry in schema.codebook.values()],
        "filled": [[encode_value(name), count] for name, count in schema.filled],
        "missing": schema.missing_rule.name,
        "sampling": {option: encode_value(name) for option, name in schema.sampling.items()},
        "rows": _dump_counts(schema.counts),
        "blank_rows": _dump_counts(schema.blank),
        "labels": [[encode_value(name), text] for name, text in schema.labels.items()],
    }


def load_schema(record: Record) -> Schema:
    """Undo `dump_schema`, and check that the parts fit each other."""
    codebook = _load_codebook(record["columns"], record["codebook"])
    names = codebook.names
    sampling = record["sampling"].items()
    schema = Schema(
        Terms(Variables.gathered(list(map(_load_variable, record["active"])))),
        Terms(tuple(map(_load_variable, record["supplementary"]))),
        codebook,
        tuple((decode_value(name), decode_count(count)) for name, count in record["filled"]),
        RULES[record["missing"]],
        {decode_choice(option, SAMPLE_ROLES): decode_value(name) for option, name in sampling},
        _load_counts(record["rows"], decode_positive),
        _load_counts(record["blank_rows"], float),
        {decode_value(name): decode_text(text) for name, text in record["labels"]},
    )

    variables = schema.active.variables + schema.supplementary.variables
    analysed = [variable.name for variable in variables if not variable.companion]
    if len(set(names)) < len(names) or len(set(analysed)) < len(analysed):
        raise ValueError("a column stands twice")
    if not {variable.name for variable in variables} | set(dict(schema.filled)) <= set(names):
        raise ValueError("a variable is not among the columns")
    if not schema.active.variables or not schema.active.stands_alone.all():
        raise ValueError("there is no active variable")
    answering = schema.answering
    if min(answering.n_positive - 1, answering.weight, answering.squared_weight) <= 0:
        raise ValueError("under two rows have an answer")
    return schema


def _dump_columns(codebook: Codebook) -> list[list[Any]]:
    counts = zip(codebook.n_levels.tolist(), codebook.n_missing.tolist(), strict=True)
    return [
        [encode_value(name), entry.kind or "ignored", n_levels or None, n_missing, entry.reason]
        for (name, entry), (n_levels, n_missing) in zip(codebook.items(), counts, strict=True)
    ]


def _load_codebook(columns: list[list[Any]], entries: list[Record]) -> Codebook:
    names, _, n_levels, n_missing, _ = zip(*columns, strict=True)
    if len(entries) != len(names):
        raise ValueError("the codebook has other columns than the table")
    return Codebook(
        names=list(map(decode_value, names)),
        entries=tuple(map(_load_entry, entries)),
        which=np.arange(len(names)),
        n_missing=np.array(list(map(decode_count, n_missing))),
        n_levels=np.array([0 if count is None else decode_count(count) for count in n_levels]),
    )


def _dump_entry(entry: Entry) -> Record:
    return {
        "label": entry.label,
        "role": entry.role,
        "kind": entry.kind,
        "levels": [encode_value(level) for level in entry.levels],
        "values": entry.values,
        "missing": [encode_value(answer) for answer in entry.missing],
        "battery": entry.battery,
        "reason": entry.reason,
        "doubt": entry.doubt,
        "transform": entry.transform,
        "value_labels": entry.value_labels,
    }


def _load_entry(record: Record) -> Entry:
    return Entry(
        decode_choice(record["role"], get_args(Role)),
        decode_choice(record["kind"], [*get_args(Kind), None]),
        _load_remarks(decode_text(record["reason"]), decode_text(record["doubt"])),
        tuple(map(decode_value, record["levels"])),
        tuple(decode_array(record["values"], -1).tolist()),
        missing=tuple(map(decode_value, record["missing"])),
        battery=decode_text(record["battery"]),
        label=decode_text(record["label"]),
        transform=decode_choice(record["transform"], ["", *TRANSFORMS]),
        value_labels={code: decode_text(text) for code, text in record["value_labels"].items()},
    )


def _load_remarks(reason: str, doubt: str) -> tuple[Remark, ...]:
    """Take the words as they were saved, since the codes behind them are no part of the format."""
    return (*(Remark("said", phrase) for phrase in reason.split("; ")), Remark("doubt", doubt))


def _dump_counts(counts: RowCounts) -> list[float]:
    whole = counts.n_rows, counts.n_dropped, counts.n_positive
    return [*whole, counts.weight, counts.squared_weight, counts.n_fractional]


def _load_counts(values: list[float], weigh: Callable[[float], float]) -> RowCounts:
    n_rows, n_dropped, n_positive, weight, squared, n_fractional = decode_array(values, 6).tolist()
    return RowCounts(
        decode_count(n_rows),
        decode_count(n_dropped),
        decode_count(n_positive),
        weigh(weight),
        weigh(squared),
        decode_count(n_fractional),
    )


def _dump_variable(variable: Variable) -> Record:
    return {
        "name": encode_value(variable.name),
        "kind": variable.saved_as,
        "weight": variable.weight,
        "answered": variable.answered,
        "companion": variable.companion,
        "passive": [encode_value(value) for value in variable.passive],
        **variable.dump(),
    }


def _load_variable(record: Record) -> Variable:
    kind = _KINDS[record["kind"]]
    shared: Record = {key: decode_positive(record[key]) for key in ("weight", "answered")}
    if shared["answered"] > 1 + 1e-9:
        raise ValueError("a variable is answered by more than all the rows")
    shared["passive"] = tuple(map(decode_value, record["passive"]))
    return kind(
        name=decode_value(record["name"]),
        companion=decode_flag(record["companion"]),
        **shared | kind.fields_of(record),
    )
