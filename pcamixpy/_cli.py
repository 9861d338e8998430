"""The `pcamix` command."""

import argparse
import io
import os
import re
import sys
import warnings
from collections.abc import Hashable, Sequence
from pathlib import Path
from typing import Any, NoReturn, get_args

import pandas as pd

from ._accessor import PCAmixAccessor
from ._demo import run_demo
from ._files.reading import read_table
from ._files.writing import write_csv
from ._messages import PCAmixWarning
from ._results.result import Result
from ._schema.options import DataOptions, Missing, column_list
from ._version import __version__

_EXAMPLES = """examples:
  pcamix                                  the paper's heart analysis, with its picture
  pcamix survey.csv --hue region --report survey.html
  pcamix survey.sav --components 3 --sparsity auto --weights wt --out results
"""
_READ_OPTIONS = ("encoding", "sep", "decimal", "skiprows", "header", "na_values", "sheet")
_FLAGGED = (
    "encoding|sep|decimal|skiprows|na_values|sheet|numeric|categorical|supplementary|weights|"
    "missing|min_frequency|n_components|ordinal|sparsity"
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"pcamix: error: {message} (see pcamix --help)\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="pcamix",
        description="PCA and group-sparse PCA of a table of numbers and categories.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    many: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "COL"}
    add = parser.add_argument
    add(
        "file", nargs="?", type=Path, metavar="FILE", help="CSV, TSV, Excel, Parquet, SPSS or Stata"
    )
    add("--version", action="version", version=f"pcamix {__version__}")

    add = parser.add_argument_group("analysis").add_argument
    add(
        "--components",
        type=_components,
        default=2,
        metavar="N",
        help="how many, or a share of the variance (default: 2)",
    )
    add(
        "--sparsity",
        type=_sparsity,
        metavar="S",
        help="0 to 1, one per component as 0.4,0.2, or auto (default: plain PCAmix)",
    )
    add("--n-variables", type=int, nargs="+", metavar="K", help="in each component, or one each")
    add("--disjoint", action="store_true", help="put each variable in one component at most")
    add(
        "--group",
        nargs="+",
        action="append",
        metavar="COL",
        help="columns that enter and leave together; may be repeated",
    )
    add("--hue", metavar="COL", help="colours the report's observations; is supplementary")
    add("--weights", metavar="COL", help="row weights")
    add("--supplementary", **many, help="related to the components without building them")
    add("--categorical", **many, help="read as categories")
    add("--numeric", **many, help="read as numbers")
    add("--ordinal", nargs="*", metavar="COL", help="read as ranks; alone, all with a known order")
    add(
        "--missing",
        choices=get_args(Missing),
        default="fill",
        help="the rule for missing cells (default: fill)",
    )
    add("--merge-spellings", action="store_true", help="join levels that differ by case")
    add(
        "--min-frequency",
        type=_frequency,
        metavar="F",
        help="pool levels below this share or count",
    )

    add = parser.add_argument_group("output").add_argument
    add("--report", type=Path, metavar="OUT.html", help="write a page of tables and plots")
    add("--out", type=Path, metavar="DIR", help="write loadings.csv and scores.csv there")

    add = parser.add_argument_group("reading (worked out from the file by default)").add_argument
    add("--encoding", metavar="NAME", help="such as utf-8 or cp1252")
    add(
        "--sep",
        type=lambda text: text.replace("\\t", "\t"),
        metavar="CHAR",
        help="between cells; \\t is a tab",
    )
    add("--decimal", choices=(".", ","), metavar="MARK", help="the decimal mark, . or ,")
    add("--skiprows", type=int, metavar="N", help="lines above the header")
    add("--no-header", dest="header", action="store_false", help="the first row is data")
    add("--na-values", nargs="*", metavar="WORD", help="the only words that mean missing")
    add("--sheet", metavar="NAME", help="a workbook's sheet")
    return parser


def _sparsity(text: str) -> Any:
    try:
        values = [] if text == "auto" else [float(part) for part in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(
            f"use numbers from 0 to 1, or auto; got {text!r}"
        ) from None
    return values[0] if len(values) == 1 else values or text


def _components(text: str) -> float:
    try:
        return float(text) if "." in text else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"invalid int or share: {text!r}") from None


def _frequency(text: str) -> float:
    try:
        return int(text) if text.isdigit() else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"use a share or a count; got {text!r}") from None


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    parser = _parser()
    arguments = parser.parse_args(argv)
    if arguments.file is None and arguments != parser.parse_args([]):
        parser.error("options need a FILE, which goes before them")
    os.environ["MPLBACKEND"] = "Agg"
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # a legacy console cannot show every name
    with warnings.catch_warnings():
        warnings.simplefilter("always", PCAmixWarning)
        warnings.showwarning = lambda message, *_, **__: _say("warning", message)
        try:
            if arguments.file is None:
                run_demo(Path("pcamix-heart.png"))
            else:
                _analyse(arguments)
        except (ValueError, OSError, ImportError, MemoryError) as error:
            _say("error", str(error) or type(error).__name__)
            return 1
        except KeyboardInterrupt:
            return 130
    return 0


def _say(kind: str, message: object) -> None:
    """Print one line, with the library's keywords spelt as this command's flags."""

    def flag(match: re.Match[str]) -> str:
        return "--" + match[1].removeprefix("n_").replace("_", "-") + (" " if match[2] else "")

    text = re.sub(
        rf"(?<!['\w(])({_FLAGGED})=(?=(['\d])?)", flag, " ".join(str(message).splitlines())
    )
    text = text.replace("n_variables=", "--n-variables").replace("n_variables", "--n-variables")
    text = text.replace("header=False", "--no-header")
    text = text.replace("merge_spellings=True", "--merge-spellings")
    print(f"pcamix: {kind}: {text}", file=sys.stderr)


def _analyse(arguments: argparse.Namespace) -> None:
    folder = arguments.out
    tables = [] if folder is None else [folder / "loadings.csv", folder / "scores.csv"]
    for target in filter(None, [arguments.report, *tables]):
        path = target.expanduser().resolve()
        if path.exists() and path.samefile(arguments.file.expanduser()):
            raise ValueError(f"{target} is the input file. Choose another place for the output.")

    frame = read_table(arguments.file, **{name: getattr(arguments, name) for name in _READ_OPTIONS})
    by_text = {str(name): name for name in frame.columns}

    def columns(flag: str, given: list[str] | None = None) -> list[Hashable]:
        names = column_list(f"--{flag}", given or getattr(arguments, flag), list(by_text))
        return [by_text[str(name)] for name in names]

    hue = columns("hue")
    options: DataOptions = {
        "supplementary": hue + columns("supplementary"),
        "categorical": columns("categorical"),
        "numeric": columns("numeric"),
        "ordinal": arguments.ordinal == [] or columns("ordinal"),
        "weights": next(iter(columns("weights")), None),
        "missing": arguments.missing,
        "merge_spellings": arguments.merge_spellings,
        "min_frequency": arguments.min_frequency,
    }
    accessor = PCAmixAccessor(frame.reset_index(drop=True))
    result: Result
    counts, groups = arguments.n_variables, [columns("group", one) for one in arguments.group or ()]
    if arguments.sparsity is None and not (counts or groups or arguments.disjoint):
        result = accessor.fit(arguments.components, **options)
    else:
        result = accessor.sparse(
            arguments.components,
            sparsity=arguments.sparsity,
            n_variables=counts[0] if counts and len(counts) == 1 else counts,
            disjoint=arguments.disjoint,
            groups=dict(enumerate(groups, 1)),
            **options,
        )
    print(result)

    if tables:
        folder.expanduser().mkdir(parents=True, exist_ok=True)
        write_csv(tables[0], result.loadings.rename_axis("term").reset_index())
        write_csv(tables[1], _scores(result, frame, hue))
        print(f"Wrote {tables[0]} and {tables[1]}")
    if arguments.report is not None:
        result.to_html(arguments.report, hue=next(iter(hue), None))
        print(f"Wrote {arguments.report}")


def _scores(result: Result, frame: pd.DataFrame, hue: list[Hashable]) -> pd.DataFrame:
    """Put each row's label, and its class, beside its scores."""
    scores = result.scores
    rows = frame[hue].iloc[scores.index]
    labels = rows.index.to_frame(index=False)
    labels.columns = ["row" if name is None else name for name in rows.index.names]
    parts = [labels, scores, rows]
    return pd.concat([part.reset_index(drop=True) for part in parts], axis=1)
