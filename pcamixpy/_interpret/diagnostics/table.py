"""Checks of the table itself, whatever its components. docs/rules.md has the thresholds."""

import re
from collections.abc import Hashable, Iterator

import numpy as np

from pcamixpy._core.factor.interface import Factor
from pcamixpy._core.model.records import Observations
from pcamixpy._shared.findings import Finding
from pcamixpy._shared.messages import counted, listing, quoted
from pcamixpy._table.schema.schema import Schema

from .measurements import serials, shares_of_a_whole, wild_cells

# This keeps the check of one-hot columns quick on wide tables.
_MAX_BINARY = 500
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
    if rows is not None:
        findings += wild_cells(rows, _subjects(findings))
    if count := schema.blank.n_positive:
        findings.append(
            Finding("no answers", None, counted(count, "row"), count, _blank_labels(rows))
        )
    return [
        *findings,
        *_one_hot(schema, factor),
        *shares_of_a_whole(schema, factor),
        *_size(schema),
    ]


def check_columns(schema: Schema, rows: Observations | None) -> list[Finding]:
    """Look for codes for no answer, and for identifiers and row numbers."""
    findings = doubts_of(schema)
    if rows is not None:
        findings += serials(rows, _subjects(findings) | schema.declared)
    return findings


def _subjects(findings: list[Finding]) -> set[Hashable]:
    return {name for finding in findings for name in finding.subjects}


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
    for name, entry in schema.codebook.select(lambda entry: len(entry.remarks) > 1).items():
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
    if not 3 <= len(table.terms.units) == table.n_rows:
        return False
    matrix = np.vstack([part for part in table.parts if part.dtype.kind == "f"])
    apart = np.abs(matrix - matrix.T) > 1e-6 * np.nanmax(np.abs(matrix))
    return bool((matrix.diagonal() > 0).all() and not apart.any())


def _one_hot(schema: Schema, factor: Factor) -> Iterator[Finding]:
    """Find sets of 0/1 columns of which every row has one, or which share a prefix and no row."""
    terms = schema.active
    shares = terms.variables.each("share_of_ones")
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
