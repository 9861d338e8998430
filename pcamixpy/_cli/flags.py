"""The command's flags. Those of a fit and of `read_table` are derived from the options themselves.

A new option gets a flag by its type. One of a type that is not known here fails the tests.
"""

import argparse
import inspect
import re
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal, NoReturn

from pcamixpy._analysis.arguments import SparseOptions
from pcamixpy._analysis.methods import Methods
from pcamixpy._files.reading import read_table
from pcamixpy._interpret.scales.scales import Score
from pcamixpy._table.columns.options import Columns
from pcamixpy._version import __version__

_EXAMPLES = """examples:
  pcamix                                  the paper's heart analysis, with its picture
  pcamix survey.sav --study --by region --report survey.docx
  pcamix trial.csv --study --keys keys.xlsx --score sum --by arm --report trial.docx
  pcamix survey.csv --hue region --report survey.html
  pcamix survey.sav --components 3 --sparsity auto --weights wt --out results
"""
COLUMN = "COL"
_COLUMNS: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": COLUMN}
READ_OPTIONS = tuple(inspect.signature(read_table).parameters)[1:]


def _numbers_or_word(text: str) -> Any:
    """Read one number, several with commas between them, or a word such as auto."""
    if text.isalpha():
        return text
    try:
        values = [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"use numbers with commas between; got {text!r}") from None
    return values[0] if len(values) == 1 else values


def _count_or_share(text: str) -> float:
    try:
        return int(text) if text.lstrip("-").isdigit() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"invalid int or share: {text!r}") from None


def _clusters(text: str) -> int | str:
    if text != "auto" and not text.isdigit():
        raise argparse.ArgumentTypeError(f"use a whole number, or auto; got {text!r}")
    return text if text == "auto" else int(text)


def _weighted_column(text: str) -> tuple[str, float]:
    name, _, weight = text.rpartition("=")
    try:
        return name, float(weight)
    except ValueError:
        raise argparse.ArgumentTypeError(f"use COL=WEIGHT; got {text!r}") from None


def _separator(text: str) -> str:
    return text.replace("\\t", "\t")


# The options whose type alone does not say how they are typed on a command line.
_SPECIAL: dict[str, dict[str, Any]] = {
    "sparsity": {
        "type": _numbers_or_word,
        "metavar": "S",
        "help": "0 to 1, one per component as 0.4,0.2, or auto (default: plain PCAmix)",
    },
    "n_variables": {"type": int, "nargs": "+", "metavar": "K"},
    "mu": {"type": _numbers_or_word, "metavar": "MU"},
    "groups": {
        "nargs": "+",
        "action": "append",
        "metavar": COLUMN,
        "help": "columns that enter and leave together; may be repeated",
    },
    "ordinal": {
        "nargs": "*",
        "metavar": COLUMN,
        "help": "read as ranks; alone, all with a known order",
    },
    "weights": {"metavar": COLUMN},
    "strata": {"metavar": COLUMN},
    "psu": {"metavar": COLUMN},
    "variable_weights": {"type": _weighted_column, "nargs": "+", "metavar": "COL=W"},
    "transforms": {
        "nargs": "+",
        "action": "extend",
        "metavar": "COL=HOW",
        "help": "log, log1p or normal for each long-tailed column, or just auto",
    },
    "passive": {"nargs": "+", "action": "extend", "metavar": "VALUE"},
    "min_frequency": {"type": _count_or_share, "metavar": "F"},
    "labels": {"action": "store_true", "help": "show the file's wording in place of column names"},
    "codebook": {"type": Path, "metavar": "FILE", "help": "what the columns mean, as CSV or Excel"},
    "missing": {"help": "the rule for missing cells (default: fill)"},
    "sep": {"type": _separator, "metavar": "CHAR", "help": "between cells; \\t is a tab"},
    "na_values": {"nargs": "*", "metavar": "WORD"},
    "sheet": {"metavar": "NAME", "help": "a workbook's sheet"},
    "split": {"nargs": "*", "metavar": COLUMN, "help": "cells of several answers; alone, none"},
    "ticks": {"nargs": "*", "metavar": COLUMN, "help": "tick boxes; alone, none"},
    "header": {"help": "the first row is data"},
    "tidy": {"help": "keep totals, stray words and bookkeeping"},
    "progress": {"help": "show no progress bar"},
}
_RENAMED = {"groups": "--group", "n_components": "--components", "n_clusters": "--clusters"}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"pcamix: error: {message} (see pcamix --help)\n")


def flag_of(option: str, default: Any = None) -> str:
    """Spell an option as its flag. One that is on by default has a flag that turns it off."""
    prefix = "--no-" if default is True else "--"
    return _RENAMED.get(option, prefix + option.replace("_", "-"))


def fit_options() -> Iterator[tuple[str, Any, Any]]:
    """Give each option of a fit with its type and its default."""
    for name, hint in typing.get_type_hints(SparseOptions, include_extras=True).items():
        kind, default = typing.get_args(hint)
        yield name, kind, default


def read_options() -> Iterator[tuple[str, Any, Any]]:
    """Give the same for `read_table`."""
    parameters = inspect.signature(read_table).parameters
    for name in READ_OPTIONS:
        yield name, parameters[name].annotation, parameters[name].default


def build_parser() -> argparse.ArgumentParser:
    """Declare every flag."""
    parser = _Parser(
        prog="pcamix",
        description="PCA and group-sparse PCA of a table of numbers and categories.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    formats = "CSV, Excel, SPSS, Stata, SAS, Parquet and more"
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help=formats)
    parser.add_argument("--version", action="version", version=f"pcamix {__version__}")
    _add_analyses(parser.add_argument_group("analysis"))
    _add_derived(parser.add_argument_group("options of a fit"), fit_options(), Methods.sparse)
    _add_outputs(parser.add_argument_group("output"))
    reading = parser.add_argument_group("reading (worked out from the file by default)")
    _add_derived(reading, read_options(), read_table)
    return parser


def _add_analyses(group: Any) -> None:
    add = group.add_argument
    add("--study", action="store_true", help="choose the options, and list each choice")
    add("--by", **_COLUMNS, help="with --study, the classes to compare")
    add(
        "--keys",
        type=Path,
        metavar="FILE",
        help="with --study, each known scale's items, as CSV or Excel",
    )
    add("--reverse", **_COLUMNS, help="with --keys, more items that are reverse-scored")
    add(
        "--ends",
        type=float,
        nargs=2,
        metavar=("LOW", "HIGH"),
        help="with --study, the lowest and highest answers that the items allow",
    )
    add("--score", choices=typing.get_args(Score), help="with --study (default: mean)")
    add(
        "--components",
        type=_count_or_share,
        default=2,
        metavar="N",
        help="how many, or a share of the variance (default: 2, or the study's choice)",
    )
    add("--columns", **_COLUMNS, help="analyse only these")
    add("--exclude", **_COLUMNS, help="leave these out")
    add("--hue", metavar=COLUMN, help="colours the report's observations; is supplementary")
    add("--compare", metavar=COLUMN, help="compare its classes' mean scores; is supplementary")
    add(
        "--clusters",
        nargs="?",
        const="auto",
        type=_clusters,
        metavar="N",
        help="find N segments of rows; alone or auto, choose how many",
    )


def _add_outputs(group: Any) -> None:
    add = group.add_argument
    add("--types", action="store_true", help="show how each column is read; fit only under --study")
    add(
        "--write-codebook",
        type=Path,
        metavar="FILE",
        help="write what each column means, as CSV or .xlsx, to edit for --codebook",
    )
    add("--report", type=Path, metavar="OUT.html", help="write a report; also as .docx or .xlsx")
    add("--title", metavar="TEXT", help="with --study, the report's title")
    add(
        "--no-notes",
        dest="notes",
        action="store_false",
        help="with --study, leave the analyst's appendix out of the report",
    )
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="write loadings.csv and scores.csv there; with a name that ends in .xlsx, a workbook",
    )


def _add_derived(group: Any, options: Iterator[tuple[str, Any, Any]], documented: Any) -> None:
    for name, kind, default in options:
        settings = {"help": _first_sentence(name, documented), **_SPECIAL.get(name, {})}
        if settings.keys() == {"help"}:
            settings |= _by_type(name, kind, default)
        group.add_argument(flag_of(name, default), dest=name, **settings)


def _by_type(name: str, kind: Any, default: Any) -> dict[str, Any]:
    if kind is bool:
        return {"action": "store_false" if default else "store_true"}
    if kind == Columns:
        return _COLUMNS
    # What is left is one type, which may also be None.
    kinds = [kind] if typing.get_origin(kind) is Literal else typing.get_args(kind) or [kind]
    kinds = [member for member in kinds if member is not type(None)]
    if typing.get_origin(kinds[0]) is Literal:
        return {"choices": typing.get_args(kinds[0]), "default": default}
    if kinds in ([int], [float], [str]):
        return {"type": kinds[0], "default": default, "metavar": "NAME" if str in kinds else "N"}
    raise TypeError(f"The option {name} needs an entry in _SPECIAL.")


def _first_sentence(name: str, documented: Any) -> str:
    """Take an option's help from a docstring, which may have been stripped."""
    entry = re.search(rf"(?m)^{name} : .*((?:\n    .*)+)", inspect.getdoc(documented) or "")
    text = " ".join(entry[1].split()) if entry else ""
    return re.split(r"\.(?: |$)", text)[0].replace("%", "%%").replace("`", "")
