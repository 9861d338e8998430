"""What a survey export needs once its columns are typed."""

from collections.abc import Hashable
from typing import Any

import pandas as pd

from pcamixpy._shared.labels import unique_label
from pcamixpy._shared.messages import few_names, quoted, warn
from pcamixpy._table.columns.notes import QUESTIONS, note_left_out, notes
from pcamixpy._table.columns.options import column_list

from .bookkeeping import bookkeeping
from .headers import Heading
from .several import find_choices, option_columns
from .ticks import read_ticks

_SPLIT = "several answers, each in its own column"


def survey_frame(
    columns: dict[str, "pd.Series[Any]"],
    headings: dict[str, Heading],
    split: Any,
    ticks: Any,
    unticked: str | None,
    tidy: bool,
) -> pd.DataFrame:
    """Read tick boxes and cells of several answers, and note the questions and the bookkeeping."""
    questions = {name: heading.question for name, heading in headings.items() if heading.question}
    left_out = bookkeeping(columns, questions) if tidy else {}
    to_split = _asked("split", split, columns)
    boxes = _asked("ticks", ticks, columns)
    answers = {
        name: column
        for name, column in columns.items()
        if name not in left_out or name in (boxes or ())
    }
    columns = columns | read_ticks(answers, headings, boxes, unticked)
    of_tool = dict(left_out)
    columns = _with_options(columns, questions, left_out, to_split)
    warn_of_bookkeeping(of_tool)
    return annotated(pd.DataFrame(columns, copy=False), questions, left_out)


def _with_options(
    columns: dict[str, "pd.Series[Any]"],
    questions: dict[Any, str],
    left_out: dict[Any, str],
    to_split: list[Any] | None,
) -> dict[str, "pd.Series[Any]"]:
    """Follow each column of several answers with one for each option.

    The new columns' wording is added to `questions`, and their sources to `left_out`.
    """
    arranged = {}
    doubtful = []
    split_by_guess = []
    taken: set[Hashable] = set(columns)
    left_out.update(dict.fromkeys(_already_split(columns), _SPLIT))
    for name, column in columns.items():
        arranged[name] = column
        asked = name in (to_split or ()) and left_out.get(name) != _SPLIT
        may_guess = to_split is None and name not in left_out and column.dtype.kind == "O"
        choices = find_choices(column.rename(name), asked) if asked or may_guess else None
        if choices is None:
            continue
        if not (asked or choices.sure):
            doubtful.append(quoted(name))
            continue

        left_out[name] = _SPLIT
        if not asked:
            split_by_guess.append(quoted(name))
        for option, marks in option_columns(column.rename(name), choices).items():
            label = unique_label(f"{name} [{option}]", taken)
            arranged[label] = marks
            if name in questions:
                questions[label] = f"{questions[name]} - {option}"
    _warn_of_guesses(split_by_guess, doubtful)
    return arranged


def _already_split(columns: dict[str, Any]) -> list[str]:
    """Find Kobo's cells of several answers, which it follows with a 0/1 column for each option."""
    if "_uuid" not in columns:
        return []
    parents = {name.rpartition("/")[0] for name in columns}
    return [name for name in columns if name in parents]


def _warn_of_guesses(parted: list[str], doubtful: list[str]) -> None:
    if parted:
        warn(
            f"Split into a yes/no column for each answer: {few_names(parted)}. split=False keeps "
            "them whole."
        )
    if doubtful:
        warn(
            f"Kept whole, but their cells may hold several answers: {few_names(doubtful)}. Name "
            "them in split= for a yes/no column an option, or pass split=False."
        )


def warn_of_bookkeeping(reasons: dict[Any, str]) -> None:
    """Name a survey tool's own columns, if there are any."""
    if reasons:
        first = next(iter(reasons.values()))
        names = few_names(map(quoted, reasons))
        warn(f"Analyses will leave out the {first}: {names}. tidy=False keeps it in.")


def annotated(
    frame: pd.DataFrame, questions: dict[Any, str], left_out: dict[Any, str]
) -> pd.DataFrame:
    """Note the questions and the columns to leave out."""
    note_left_out(frame, left_out)
    if questions:
        frame.attrs[QUESTIONS] = {**notes(frame, QUESTIONS), **questions}
    return frame


def _asked(option: str, value: Any, columns: dict[str, Any]) -> list[Any] | None:
    """Give the columns that an option names, or None if they are to be found."""
    if value is None or value is True:
        return None
    return [] if value is False else column_list(option, value, list(columns))
