"""Checks of the table itself, whatever its components. docs/rules.md has the thresholds."""

import re
from collections.abc import Iterator

import numpy as np

from pcamixpy._core.factor.interface import Factor
from pcamixpy._core.model.records import Observations
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import counted, listing, quoted
from pcamixpy._table.columns.codes import are_serials
from pcamixpy._table.schema.schema import Schema

# These keep the checks quick on wide and on long tables.
_MAX_BINARY = 500
_SERIAL_ROWS = 2_000
# The codebook's remarks that are findings too: the check, and the sign.
_SERIAL_REMARKS = {
    "row number": ("row number", "runs in steps of 1"),
    "named like id": ("identifier", "by its name"),
}


def check_table(schema: Schema, factor: Factor, rows: Observations | None) -> list[Finding]:
    """Look for codes, identifiers, one-hot columns, a matrix given as rows, and too few rows."""
    if rows is not None and _is_matrix(rows):
        count = rows.active.n_rows
        return [Finding("matrix", None, f"{count} × {count} numbers, symmetric", count)]
    findings = check_columns(schema, rows)
    if count := schema.blank.n_positive:
        findings.append(
            Finding("no answers", None, counted(count, "row"), count, _blank_labels(rows))
        )
    return [*findings, *_one_hot(schema, factor), *_size(schema)]


def check_columns(schema: Schema, rows: Observations | None) -> list[Finding]:
    """Look for codes for no answer, and for identifiers and row numbers."""
    return [*doubts_of(schema), *(() if rows is None else _serials(rows, schema))]


def doubts_of(schema: Schema) -> list[Finding]:
    """Give what the reading of the columns found."""
    findings = []
    for profile in schema.coded_numbers:
        codes = profile.far_codes()
        cases = listing(codes.items(), lambda case: f"{case[0]:.10g} in {counted(case[1], 'row')}")
        rest = f"the rest from {profile.extremes.low:g} to {profile.extremes.high:g}"
        cause = f"{quoted(profile.name)} ({cases}; {rest})"
        share = sum(codes.values()) / profile.n_present
        findings.append(Finding("codes", None, cause, share, subjects={profile.name: tuple(codes)}))
    for name, entry in schema.codebook.items():
        for remark, _ in entry.remarks:
            if remark in _SERIAL_REMARKS:
                check, sign = _SERIAL_REMARKS[remark]
                cause = f"{quoted(name)} ({sign})"
                findings.append(Finding(check, None, cause, 1.0, subjects={name: ()}))
    return findings


def _blank_labels(rows: Observations | None) -> str:
    if rows is None or rows.sample.blank is None:
        return ""
    return (
        f" (index {listing(rows.index[rows.sample.blank & (rows.sample.shares > 0)], quoted, 5)})"
    )


def _is_matrix(rows: Observations) -> bool:
    table = rows.active
    numbers = [column for column in table.columns if column.dtype.kind == "f"]
    if not 3 <= len(numbers) == table.n_rows:
        return False
    matrix = np.array(numbers)
    apart = np.abs(matrix - matrix.T) > 1e-6 * np.nanmax(np.abs(matrix))
    return bool((matrix.diagonal() > 0).all() and not apart.any())


def _serials(rows: Observations, schema: Schema) -> Iterator[Finding]:
    known = {name for finding in doubts_of(schema) for name in finding.subjects} | schema.declared
    positive = rows.sample.positive
    counted_rows = (
        np.arange(rows.sample.n_rows) if positive is None else np.flatnonzero(positive)
    )[:_SERIAL_ROWS]
    for variable, values in zip(rows.active.terms.variables, rows.active.columns, strict=True):
        whole = not variable.levels and values[counted_rows[0]].is_integer()
        if whole and variable.name not in known and are_serials(values[counted_rows]):
            cause = f"{quoted(variable.name)} (never repeats)"
            yield Finding("identifier", None, cause, 1.0, subjects={variable.name: ()})


def _one_hot(schema: Schema, factor: Factor) -> Iterator[Finding]:
    """Find sets of 0/1 columns of which every row has one, or which share a prefix and no row."""
    terms = schema.active
    shares = np.array([variable.share_of_ones for variable in terms.variables])
    binary = np.flatnonzero(shares)[:_MAX_BINARY]
    if len(binary) < 2:
        return
    shares = shares[binary]
    ones = np.cumsum(terms.sizes)[binary] - 1
    covariance = factor.covariance(ones)
    units = np.sqrt((shares - shares**2) / covariance.diagonal())
    apart = np.abs(covariance * np.outer(units, units) + np.outer(shares, shares)) < 1e-10
    left = list(range(len(binary)))
    while left:
        members = [left.pop(0)]
        for other in left:
            if apart[other, members].all():
                members.append(other)
        names = [terms.variables[position].name for position in binary[members]]
        total = float(shares[members].sum())
        overlap = schema.counts.n_positive * (total**2 - shares[members] @ shares[members]) / 2
        stems = {re.split("[_=]", str(name))[0] for name in names}
        if total > 1 - 1e-9 or (overlap > 10 and len(stems) == 1):
            left = [member for member in left if member not in members]
            yield Finding("one-hot", None, listing(names, quoted, 4), len(names))


def _size(schema: Schema) -> Iterator[Finding]:
    terms = schema.active
    n_rows = schema.answering.n_positive
    dimensions = terms.n_dimensions
    crowded = np.flatnonzero(terms.sizes > max(n_rows / 5, 10))
    for position in crowded[:10]:
        name = quoted(terms.variables[position].name)
        cause = f"{name} has {terms.sizes[position]:,} levels for {n_rows:,} rows"
        yield Finding("too few rows", None, cause, n_rows / terms.sizes[position])
    if not len(crowded) and 2 * dimensions > n_rows:
        cause = f"{counted(dimensions, 'dimension')} for {n_rows:,} rows"
        yield Finding("too few rows", None, cause, n_rows / dimensions)
