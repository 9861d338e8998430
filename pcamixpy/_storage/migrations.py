"""Older saved formats, restated in the current one with the figures that they hold."""

from typing import Any

import numpy as np


def from_version_1(record: dict[str, Any]) -> dict[str, Any]:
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
