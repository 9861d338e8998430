"""The part of a saved result that describes the table: its variables, codebook and counts."""

from collections.abc import Callable
from typing import Any, get_args

from pcamixpy._core.covariance.missing import RULES
from pcamixpy._table.codebook.entry import Entry
from pcamixpy._table.columns.options import SAMPLE_ROLES, Kind, Use
from pcamixpy._table.columns.sample import RowCounts
from pcamixpy._table.schema.categorical import Categorical
from pcamixpy._table.schema.latent import Latent
from pcamixpy._table.schema.numeric import Numeric
from pcamixpy._table.schema.ordinal import Ordinal
from pcamixpy._table.schema.passive import Passive
from pcamixpy._table.schema.schema import Reading, Schema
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

_KINDS: dict[str, type[Variable]] = {
    kind.saved_as: kind for kind in (Numeric, Ordinal, Latent, Categorical, Passive)
}


def dump_schema(schema: Schema) -> Record:
    """Give the keys that describe the table."""
    return {
        "active": [_dump_variable(variable) for variable in schema.active.variables],
        "supplementary": [_dump_variable(variable) for variable in schema.supplementary.variables],
        "columns": [[encode_value(reading.name), *reading[1:]] for reading in schema.readings],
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
    readings = tuple(_load_reading(*row) for row in record["columns"])
    names = [reading.name for reading in readings]
    sampling = record["sampling"].items()
    schema = Schema(
        Terms(tuple(map(_load_variable, record["active"]))),
        Terms(tuple(map(_load_variable, record["supplementary"]))),
        readings,
        tuple((decode_value(name), decode_count(count)) for name, count in record["filled"]),
        RULES[record["missing"]],
        {decode_choice(option, SAMPLE_ROLES): decode_value(name) for option, name in sampling},
        _load_counts(record["rows"], decode_positive),
        _load_counts(record["blank_rows"], float),
        {decode_value(name): decode_text(text) for name, text in record["labels"]},
        dict(zip(names, map(_load_entry, record["codebook"]), strict=True)),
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


def _load_reading(name: Any, kind: Any, n_levels: Any, n_missing: Any, reason: Any) -> Reading:
    return Reading(
        decode_value(name),
        decode_choice(kind, [*get_args(Kind), "ignored"]),
        None if n_levels is None else decode_count(n_levels),
        decode_count(n_missing),
        decode_text(reason),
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
    }


def _load_entry(record: Record) -> Entry:
    return Entry(
        decode_choice(record["role"], get_args(Use)),
        decode_choice(record["kind"], [*get_args(Kind), None]),
        decode_text(record["reason"]),
        tuple(map(decode_value, record["levels"])),
        tuple(decode_array(record["values"], -1).tolist()),
        missing=tuple(map(decode_value, record["missing"])),
        battery=decode_text(record["battery"]),
        label=decode_text(record["label"]),
        doubt=decode_text(record["doubt"]),
    )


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
