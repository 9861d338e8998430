"""A study with its scales: those that the fit finds, or a questionnaire's own."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import pandas as pd

from pcamixpy._analysis.options import resolve
from pcamixpy._analysis.scales import key_scales
from pcamixpy._interpret.scales.ends import check_ends
from pcamixpy._interpret.scales.keys import Keys, check_keys, subscales
from pcamixpy._interpret.scales.scales import Scoring
from pcamixpy._interpret.study.record import Decision, StudyRecord
from pcamixpy._shared.messages import collecting, counted, listing
from pcamixpy._table.columns.options import column_list, column_names

from .choices import MOST_COMPONENTS
from .recipe import study

_KEYED_FIT = Decision(
    "fit",
    "The scales are those of the keys.",
    "A fit that puts each item in one component shows how far the data agree.",
    "keys=",
)


class Scaling(NamedTuple):
    """What the user said of the scales, as `df.pcamix.scales` takes it."""

    keys: Any = None
    reverse: Any = None
    scoring: Scoring = Scoring()


def run_study(
    frame: pd.DataFrame,
    n_components: int | None,
    by: Any,
    scaling: Scaling,
    given: Mapping[str, Any],
    excluded: Sequence[Hashable] = (),
) -> StudyRecord:
    """Run a study with some data options. The columns `excluded` are left out."""
    if scaling.keys is not None:
        return _with_keys(frame, n_components, by, scaling, given, excluded).concluded()
    if scaling.reverse is not None:
        raise ValueError(
            "reverse= goes with keys=. A study that finds its own scales reverses their items "
            "itself, and study.flip turns a whole scale round."
        )
    ends = scaling.scoring.ends
    check_ends(ends, list(ends) if isinstance(ends, Mapping) else [])
    record = study(frame, n_components, by, given, excluded)
    return replace(record, scoring=scaling.scoring).concluded()


def _with_keys(
    frame: pd.DataFrame,
    n_components: int | None,
    by: Any,
    scaling: Scaling,
    given: Mapping[str, Any],
    excluded: Sequence[Hashable],
) -> StudyRecord:
    """Fit the items of the keys, and score them as the study came to read them."""
    keys = check_keys(scaling.keys, scaling.reverse, column_names(frame))
    items = list(dict.fromkeys(item for scale in keys.values() for item in scale))
    _check_items(frame, items, by, excluded)
    check_ends(scaling.scoring.ends, keys)

    count = n_components
    if count is None:
        count = min(len(subscales(keys)), len(items), MOST_COMPONENTS)
    record = study(frame, count, by, given, excluded, items)
    with collecting():  # The study has the table's warnings, and the scales keep their own.
        options = resolve(record.script.data_options, frame)
        scales = key_scales(frame, scaling.keys, scaling.reverse, scaling.scoring, options)

    reworded = {"fit": _KEYED_FIT}
    if n_components is None:
        reworded["count"] = _keyed_count(record, keys)
    decisions = tuple(reworded.get(choice.step, choice) for choice in record.decisions)
    return replace(
        record, decisions=decisions, scoring=scaling.scoring, has_keys=True, scales=scales
    )


def _check_items(
    frame: pd.DataFrame, items: list[Hashable], by: Any, excluded: Sequence[Hashable]
) -> None:
    if len(items) < 2:
        raise ValueError("A study needs two items or more in keys. For one, use df.pcamix.scales.")
    if both := [name for name in excluded if name in items]:
        raise ValueError(f"{listing(both)} is in the keys, and is left out. Choose one of the two.")
    if isinstance(by, Hashable | list):
        classes = column_list("by", by, column_names(frame))
        if both := [name for name in classes if name in items]:
            raise ValueError(f"{listing(both)} is in by and in keys. Keep it in one.")


def _keyed_count(record: StudyRecord, keys: Keys) -> Decision:
    count = counted(record.fit.model.n_components, "component")
    reason = (
        f"The keys have {counted(len(subscales(keys)), 'separate scale')}. "
        f"Parallel analysis finds {record.parallel.n_components} above chance."
    )
    return Decision("count", f"{count}.", reason, "n_components=")
