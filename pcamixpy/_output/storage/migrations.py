"""Older saved formats, restated in the current one with the figures that they hold."""

import re
from typing import Any

import numpy as np

from pcamixpy._table.columns.text import to_number
from pcamixpy._table.schema.values import decode_value

# How the reason for a sparsity began up to version 4.
_GOALS = {
    "automatic": "auto",
    "the sparsest fit": "retain",
    "n_variables=": "n_variables",
    "the fewest variables found": "fewest",
}


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """Add what version 2 records. Version 1 measured every variable on all the rows."""
    root = np.array(record["score_root"], dtype=float)
    count = len(record["supplementary"])
    weight, squared_weight = record["weight_sums"]
    plain = {"answered": 1, "order": [], "off_scale": []}
    return record | {
        "active": [variable | plain for variable in record["active"]],
        "supplementary": [variable | plain for variable in record["supplementary"]],
        "findings": [],
        "names": [f"dim{j + 1}" for j in range(len(root))],
        "rotation": "varimax" if record["kind"] == "rotated" else None,
        "regression": None,
        "supplementary_rows": {
            "mean": np.zeros((count, len(root))),
            "spread": [root.T @ root] * count,
            "count": record["row_counts"][:1] * count,
            "effective_size": [weight**2 / squared_weight] * count,
        },
    }


def _from_version_2(record: dict[str, Any]) -> dict[str, Any]:
    """Add what version 3 records. What version 2 did not measure is null."""

    def variable(old: dict[str, Any]) -> dict[str, Any]:
        kind = "ordinal" if old["order"] else "numeric"
        if "levels" in old:
            kind = "categorical"
        return old | {
            "kind": kind,
            "companion": False,
            "passive": [],
            "counts": [],
            "bounds": [],
            "step": 0,
            "open_ended": True,
        }

    weights = (name for name, *_, reason in record["columns"] if reason == "the row weights")
    return record | {
        "active": list(map(variable, record["active"])),
        "supplementary": list(map(variable, record["supplementary"])),
        "sampling": {"weights": next(weights, None)} if record["weighted"] else {},
        "rows": [*record["row_counts"], *record["weight_sums"], 0],
        "blank_rows": [0] * 6,
        "labels": [],
        "supplementary_rows": record["supplementary_rows"] | {"pairs": None},
        **dict.fromkeys(["pairs", "cutoffs", "worth"]),
    }


def _from_version_3(record: dict[str, Any]) -> dict[str, Any]:
    """Add the codebook, which follows from the variables, and what each level scores."""
    active = [_with_values(variable) for variable in record["active"]]
    supplementary = [_with_values(variable) for variable in record["supplementary"]]
    variables: dict[Any, tuple[str, dict[str, Any]]] = {}
    for role, saved in (("active", active), ("supplementary", supplementary)):
        variables |= {decode_value(v["name"]): (role, v) for v in saved if not v["companion"]}
    sample_roles = {"weights": "weight", "strata": "stratum", "psu": "psu"}
    roles = {decode_value(name): sample_roles[key] for key, name in record["sampling"].items()}
    labels = {decode_value(name): text for name, text in record["labels"]}

    codebook = []
    for saved_name, kind, _, _, reason in record["columns"]:
        name = decode_value(saved_name)
        role, variable = variables.get(name, (roles.get(name, "left out"), {}))
        is_ranked = kind == "ordinal"
        entry = {
            "label": labels.get(name, ""),
            "role": role,
            "kind": None if kind == "ignored" else kind,
            "levels": variable["order"] if is_ranked else [],
            "values": variable["values"] if is_ranked else [],
            "missing": [*variable.get("passive", ()), *variable.get("off_scale", ())],
            "battery": "",
            "reason": reason,
            "doubt": "",
        }
        codebook.append(entry)
    added = {"codebook": codebook, "plain_variance": None}
    return record | added | {"active": active, "supplementary": supplementary}


def _with_values(variable: dict[str, Any]) -> dict[str, Any]:
    """Score levels as version 3 did: by their rising numbers, or two from 0, or more from 1."""
    if variable["kind"] not in ("ordinal", "latent"):
        return variable
    values = np.array([to_number(decode_value(level)) for level in variable["order"]], dtype=float)
    if not (np.diff(values) > 0).all():
        values = np.arange(len(values)) + (1.0 if len(values) > 2 else 0.0)
    return variable | {"values": values.tolist()}


def _from_version_4(record: dict[str, Any]) -> dict[str, Any]:
    """Add that nothing was transformed, and a sparse fit's goal, which only its words told."""
    added = {
        "cutoffs": record["cutoffs"] and [*record["cutoffs"], False],
        "active": [variable | {"transform": None} for variable in record["active"]],
        "supplementary": [variable | {"transform": None} for variable in record["supplementary"]],
        "codebook": [entry | {"transform": "", "value_labels": {}} for entry in record["codebook"]],
    }
    if record["kind"] != "sparse":
        return record | added
    reason = record["sparsity_reason"]
    goal = next((goal for start, goal in _GOALS.items() if reason.startswith(start)), "sparsity")
    percent = re.search(r"([\d.]+) ?%", reason) if goal in ("retain", "fewest") else None
    return record | added | {"goal": goal, "share": percent and float(percent[1]) / 100}


# The first takes version 1 to version 2, and so on.
MIGRATIONS = (_from_version_1, _from_version_2, _from_version_3, _from_version_4)
