"""Saved results. docs/saving.md describes the format.

Every key is spelt out here, so that renaming an attribute cannot change the format. A change to
the format needs a new version, a migration from the old one, and a fixture of each.
"""

import json
import os
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import numpy as np

from pcamixpy._core.covariance.missing import RULES, MissingRule
from pcamixpy._core.model.cutoffs import N_BANDS, Cutoffs
from pcamixpy._core.model.effective_sizes import EffectiveSizes
from pcamixpy._core.model.records import Blocks, Goal, Kind, Model, Related, Run
from pcamixpy._core.solvers.regression import Regression
from pcamixpy._files.writing import write_atomically
from pcamixpy._interpret.diagnostics.components import check_components
from pcamixpy._shared.findings import CHECKS, Finding
from pcamixpy._shared.typing import Floats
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
from pcamixpy._table.schema.variable import Record

from .migrations import MIGRATIONS
from .schema import dump_schema, load_schema

FORMAT = "pcamixpy"
VERSION = 5


def save_model(model: Model, path: str | os.PathLike[str]) -> None:
    """Write a model as JSON."""
    record = {
        "format": FORMAT,
        "version": VERSION,
        **_dump_kind(model),
        **dump_schema(model.schema),
        "weighted_loadings": model.loadings.tolist(),
        "projection": model.projection.tolist(),
        "variance": model.variance.tolist(),
        "score_root": model.root.tolist(),
        "covariance": model.covariance.tolist(),
        "observed_covariance": _listed(model.observed_covariance),
        "supplementary_covariance": model.supplementary.covariance.tolist(),
        "regression": (regression := model.missing_rule.regression)
        and {"covariance": regression.covariance.tolist(), "ridge": regression.ridge},
        "names": list(model.names),
        "rotation": model.rotation,
        "findings": [
            [finding.check, finding.component, finding.cause, finding.value]
            for finding in model.findings
        ],
        "supplementary_rows": {
            "mean": model.supplementary.mean.tolist(),
            "spread": model.supplementary.spread.tolist(),
            "count": model.supplementary.n_rows.tolist(),
            "effective_size": model.supplementary.size.tolist(),
            "pairs": _listed(model.supplementary.pairs),
        },
        "pairs": _listed(model.pairs),
        "cutoffs": model.cutoffs
        and [
            model.cutoffs.moments.tolist(),
            model.cutoffs.usual,
            model.cutoffs.excuses_rare_levels,
        ],
        "worth": model.effective_sizes
        and [
            [w.by_term.tolist(), w.by_variable.tolist(), w.freedom] for w in model.effective_sizes
        ],
    }
    write_atomically(path, json.dumps(record, allow_nan=False) + "\n")


def load_model(path: str | os.PathLike[str]) -> Model:
    """Read a model, or say why the file is not one."""
    try:
        record = json.loads(Path(path).expanduser().read_bytes())
    except (ValueError, RecursionError) as error:
        raise ValueError(
            f"{path} is not a saved result: it is cut short, or is not JSON. Save the result again."
        ) from error
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise ValueError(f"{path} is JSON, but not a result saved by pcamixpy.")
    version = record.get("version")
    if isinstance(version, int) and version > VERSION:
        raise ValueError(
            f"{path} has format version {version}, newer than the {VERSION} that this pcamixpy "
            "reads. Upgrade pcamixpy."
        )
    try:
        if version not in range(1, VERSION + 1):
            raise ValueError(f"unknown version {version!r}")
        for migrate in MIGRATIONS[int(record["version"]) - 1 :]:
            record = migrate(record)
        model = _load_model(record)
        # Version 1 has no findings; those that need only the model are made again.
        return replace(model, findings=tuple(check_components(model))) if version == 1 else model
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise ValueError(f"{path} is damaged ({error!r}). Save the result again.") from error


def _dump_kind(model: Model) -> Record:
    record: Record = {"kind": model.kind}
    if model.eigenvalues is not None:
        record.update(eigenvalues=model.eigenvalues.tolist())
    if run := model.run:
        record.update(
            sparsity=run.sparsity,
            sparsity_reason=run.reason,
            method=run.method,
            polish=run.polish,
            groups=run.groups,
            pca_variance=run.pca_variance,
            n_iter=run.n_iter,
            converged=run.converged,
            plain_variance=run.plain_variance,
            plain_count=run.plain_count,
            goal=run.goal,
            share=run.share,
        )
    if blocks := model.blocks:
        record.update(
            blocks=[encode_value(name) for name in blocks.names],
            groups=blocks.index.tolist(),
            block_rv=blocks.rv.tolist(),
        )
    return record


def _load_kind(record: Record, n_terms: int, count: int) -> Record:
    """Give the fields of a model that only its kind has."""
    kind = decode_choice(record["kind"], get_args(Kind))
    if kind == "rotated":
        return {}
    if kind == "pcamix":
        return {"eigenvalues": _load_eigenvalues(record["eigenvalues"], count)}
    groups = np.array([decode_count(group) for group in record["groups"]]).reshape(n_terms)
    if kind == "mfa":
        names = tuple(decode_value(name) for name in record["blocks"])
        if groups.max() >= len(set(names)):
            raise ValueError("a term has no block")
        blocks = Blocks(names, groups, decode_array(record["block_rv"], len(names), len(names)))
        return {"eigenvalues": _load_eigenvalues(record["eigenvalues"], count), "blocks": blocks}
    if groups.max() >= n_terms:
        raise ValueError("there are more groups than terms")
    plain_variance = record["plain_variance"]
    run = Run(
        tuple(decode_array(record["sparsity"], count).tolist()),
        decode_text(record["sparsity_reason"]),
        decode_text(record["method"]),
        decode_flag(record["polish"]),
        tuple(groups.tolist()),
        decode_positive(record["pca_variance"]),
        decode_count(record["n_iter"]),
        decode_flag(record["converged"]),
        None if plain_variance is None else decode_positive(plain_variance),
        0 if plain_variance is None else decode_count(record["plain_count"]),
        decode_choice(record["goal"], get_args(Goal)),
        None if record["share"] is None else decode_positive(record["share"]),
    )
    return {"run": run}


def _load_eigenvalues(values: Any, count: int) -> Floats:
    eigenvalues = _sizes(values, len(values))
    if len(eigenvalues) < count:
        raise ValueError("there are fewer eigenvalues than components")
    return eigenvalues


def _sizes(values: Any, *shape: int) -> Floats:
    """Read variances or counts, which only rounding can take below zero."""
    sizes = decode_array(values, *shape)
    if (sizes < -1e-9 * np.abs(sizes).max(initial=1)).any():
        raise ValueError("a variance or a count is negative")
    return sizes


def _load_model(record: Record) -> Model:
    schema = load_schema(record)
    count = len(record["variance"])
    shape = len(schema.active), count
    n_active = len(schema.active.variables)
    rotations = ["varimax", "promax", "oblimin"] if record["kind"] == "rotated" else [None]
    observed = record.get("observed_covariance")
    return Model(
        record["kind"],
        schema,
        decode_array(record["weighted_loadings"], *shape),
        decode_array(record["projection"], *shape),
        _sizes(record["variance"], count),
        decode_array(record["score_root"], count, count),
        decode_array(record["covariance"], *shape),
        _load_related(record, schema, count),
        pairs=_optional(record["pairs"], n_active, n_active),
        observed_covariance=None if observed is None else decode_array(observed, *shape),
        cutoffs=_load_cutoffs(record["cutoffs"]),
        effective_sizes=_load_effective_sizes(record["worth"], schema, count),
        findings=tuple(_load_finding(count, *finding) for finding in record["findings"]),
        missing_rule=_load_missing_rule(RULES[record["missing"]], record["regression"], shape[0]),
        rotation=decode_choice(record["rotation"], rotations),
        renamed=_load_names(record["names"], count),
        **_load_kind(record, *shape),
    )


def _load_cutoffs(saved: Any) -> Cutoffs | None:
    if saved is None:
        return None
    moments, usual, excuses = saved
    return Cutoffs(
        decode_array(moments, N_BANDS, 2, 2), float(decode_array(usual)), decode_flag(excuses)
    )


def _load_effective_sizes(
    saved: Any, schema: Schema, count: int
) -> tuple[EffectiveSizes, EffectiveSizes] | None:
    if saved is None:
        return None
    active, others = saved
    return _load_sizes_of_terms(schema.active, count, *active), _load_sizes_of_terms(
        schema.supplementary, count, *others
    )


def _load_names(names: list[str], count: int) -> tuple[str, ...]:
    if len({name for name in names if isinstance(name, str)}) != len(names) or len(names) != count:
        raise ValueError("the components' names are not distinct text")
    return tuple(names)


def _load_finding(count: int, check: str, component: Any, cause: str, value: float) -> Finding:
    is_placed = component is None or (type(component) is int and 0 <= component < count)
    if check not in CHECKS or not is_placed:
        raise ValueError(f"unknown finding {check!r}")
    return Finding(check, component, str(cause), float(value))


def _load_missing_rule(rule: MissingRule, record: Record, size: int) -> MissingRule:
    if not rule.predicts:
        return rule
    covariance = decode_array(record["covariance"], size, size)
    return replace(rule, regression=Regression(covariance, decode_positive(record["ridge"])))


def _listed(array: Floats | None) -> Any:
    return None if array is None else array.tolist()


def _optional(values: Any, *shape: int) -> Floats | None:
    return None if values is None else _sizes(values, *shape)


def _load_sizes_of_terms(
    terms: Terms, count: int, by_term: Any, by_variable: Any, freedom: float
) -> EffectiveSizes:
    arrays = (
        decode_array(by_term, len(terms), count),
        decode_array(by_variable, len(terms.variables), count),
    )
    return EffectiveSizes(*arrays, decode_positive(freedom))


def _load_related(record: Record, schema: Schema, count: int) -> Related:
    terms = schema.supplementary
    rows = record["supplementary_rows"]
    size = len(terms.variables)
    return Related(
        decode_array(record["supplementary_covariance"], len(terms), count),
        decode_array(rows["mean"], size, count),
        decode_array(rows["spread"], size, count, count),
        _sizes(rows["count"], size),
        _sizes(rows["effective_size"], size),
        _optional(rows["pairs"], size, len(schema.active.variables)),
    )
