"""Older saved formats, restated in the current one with the figures that they hold."""

from typing import Any

import numpy as np


def _from_version_1(record: dict[str, Any]) -> dict[str, Any]:
    """Add what version 2 records. Version 1 measured every variable on all the rows."""
    root, count = np.array(record["score_root"], dtype=float), len(record["supplementary"])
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
        kind = "categorical" if "levels" in old else "ordinal" if old["order"] else "numeric"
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


# The first takes version 1 to version 2, and so on.
MIGRATIONS = (_from_version_1, _from_version_2)
