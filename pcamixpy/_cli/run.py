"""What the command does with a file: read it, analyse it, and write what was asked for."""

from collections.abc import Hashable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from pcamixpy._analysis.arguments import GoalOptions, SolverOptions, check_components, check_plan
from pcamixpy._analysis.dataset import Dataset
from pcamixpy._analysis.options import DataOptions, resolve
from pcamixpy._analysis.pcamix import fit_pcamix
from pcamixpy._analysis.sparse import SparseAnalysis
from pcamixpy._analysis.study.known import Scaling, run_study
from pcamixpy._core.model.records import Fit
from pcamixpy._files.reading import read_table
from pcamixpy._files.writing import write_csv
from pcamixpy._interpret.components.tables import loadings
from pcamixpy._interpret.scales.scales import Scoring
from pcamixpy._interpret.segments.clusters import ClustersRecord, cluster
from pcamixpy._output.documents.blocks import Document, Sheet
from pcamixpy._output.documents.saving import is_workbook, write_document
from pcamixpy._output.reports.result import ResultReport
from pcamixpy._output.reports.study import StudyReport
from pcamixpy._results.clusters import Clusters
from pcamixpy._results.loading import result_of
from pcamixpy._results.study import Study
from pcamixpy._shared.messages import check_count, listing
from pcamixpy._table.columns.notes import LEFT_OUT
from pcamixpy._table.columns.options import Options, column_list
from pcamixpy._table.columns.overrides import SAMPLE_ROLES
from pcamixpy._table.schema.measuring import read_frame
from pcamixpy._table.schema.schema import Schema

from .flags import READ_OPTIONS, flag_of
from .keys import read_keys

# The flags that were typed, under the names of their options.
Given: TypeAlias = Mapping[str, Any]
_SPARSE_OPTIONS = (*GoalOptions.__annotations__, *SolverOptions.__annotations__)
_STUDY_FLAGS = {
    "keys": None,
    "reverse": None,
    "ends": None,
    "score": None,
    "title": None,
    "notes": True,
}


def run(given: Given) -> list[str]:
    """Do what some flags ask for, and give the lines to print."""
    _check_outputs(given)
    frame = read_table(
        given["file"], **{name: given[name] for name in READ_OPTIONS if name in given}
    )
    if "columns" in given:  # naming a bookkeeping column brings it back
        frame.attrs.pop(LEFT_OUT, None)
    if "by" in given and "study" not in given:
        raise ValueError("--by goes with --study. For one fit, pass --compare.")
    if "study" in given:
        return _run_study(frame, given)
    if stray := [flag_of(name, default) for name, default in _STUDY_FLAGS.items() if name in given]:
        raise ValueError(f"{listing(stray, str)} goes with --study. Add that.")

    options = _keywords(frame, given)
    hue = _classes(frame, given)
    options["supplementary"] = hue + options.get("supplementary", [])
    resolved = resolve(options, frame)
    for names, reason in _excluded(frame, given, resolved):
        resolved = resolved.leaving_out(names, reason)
    if given.keys() & {"types", "write_codebook"}:
        return _show_reading(read_frame(frame, resolved)[0], given)

    data = Dataset.from_frame(frame, resolved)
    count = given.get("components", 2)
    if given.keys().isdisjoint(_SPARSE_OPTIONS):
        fit = fit_pcamix(data, check_components(count))
    else:
        fit = SparseAnalysis.of(data, check_plan(count, options)).fit()
    return _report_fit(frame, fit, hue, given)


def _check_outputs(given: Given) -> None:
    """Refuse to write over a file that is read."""
    targets = [given[name] for name in ("report", "write_codebook") if name in given]
    if "out" in given:
        targets += _out_files(given["out"])
    sources = {
        "the input file": given["file"],
        "the codebook": given.get("codebook"),
        "the keys' file": given.get("keys"),
    }
    for target in targets:
        path = target.expanduser().resolve()
        for role, source in sources.items():
            if (
                source
                and path.exists()
                and source.expanduser().exists()
                and path.samefile(source.expanduser())
            ):
                raise ValueError(f"{target} is {role}. Choose another place for the output.")


def _out_files(out: Path) -> list[Path]:
    if is_workbook(out) and not out.expanduser().is_dir():
        return [out]
    return [out / "loadings.csv", out / "scores.csv"]


def _columns(frame: pd.DataFrame, option: str, typed: Any) -> list[Hashable]:
    """Find the columns that a flag names, whatever the type of their names."""
    by_text = {str(name): name for name in frame.columns}
    return [by_text[str(name)] for name in column_list(flag_of(option), typed, list(by_text))]


def _classes(frame: pd.DataFrame, given: Given) -> list[Hashable]:
    named = [_columns(frame, option, given.get(option)) for option in ("hue", "compare", "by")]
    return list(dict.fromkeys(name for names in named for name in names))


def _keywords(frame: pd.DataFrame, given: Given) -> dict[str, Any]:
    """Turn the flags of a fit into the library's keywords."""
    names = {*DataOptions.__annotations__, *_SPARSE_OPTIONS}
    options = {name: value for name, value in given.items() if name in names}
    for name, typed in options.items():
        if name in SAMPLE_ROLES:
            options[name] = _columns(frame, name, typed)[0]
        elif name in ("categorical", "numeric", "supplementary", "ordinal"):
            options[name] = _columns(frame, name, typed) or True  # --ordinal alone means all
        elif name == "groups":
            options[name] = {k: _columns(frame, name, group) for k, group in enumerate(typed, 1)}
        elif name == "variable_weights":
            options[name] = {_columns(frame, name, column)[0]: weight for column, weight in typed}
        elif name == "transforms":
            options[name] = _transforms(frame, typed)
        elif name == "n_variables" and len(typed) == 1:
            options[name] = typed[0]
    return options


def _transforms(frame: pd.DataFrame, typed: list[str]) -> str | dict[Hashable, str]:
    if typed == ["auto"]:
        return "auto"
    pairs = [text.rpartition("=") for text in typed]
    if not all(column for column, _, _ in pairs):
        raise ValueError(
            f"--transforms takes auto alone, or pairs such as income=log; got {listing(typed)}."
        )
    return {_columns(frame, "transforms", column)[0]: how for column, _, how in pairs}


def _excluded(
    frame: pd.DataFrame, given: Given, options: Options
) -> list[tuple[list[Hashable], str]]:
    """Give the columns that --exclude and --columns leave out, each with its reason."""
    only = _columns(frame, "columns", given.get("columns"))
    exclude = _columns(frame, "exclude", given.get("exclude"))
    named = {*only, *options.supplementary, *(options.declared.keys() - options.from_codebook)}
    if both := named.intersection(exclude):
        raise ValueError(f"{listing(both)} is in --exclude and in another flag. Keep it in one.")
    named.update(options.sample_columns.values())
    others: list[Hashable] = [name for name in frame.columns if only and name not in named]
    return [(exclude, "in --exclude"), (others, "not in --columns")]


def _show_reading(schema: Schema, given: Given) -> list[str]:
    lines = [schema.types().to_string()] if "types" in given else []
    if path := given.get("write_codebook"):
        book = schema.codebook_table().reset_index()
        if is_workbook(path):
            write_document(Document("", [Sheet("Codebook", book)]), path)
        else:
            write_csv(path, book)
        lines.append(f"Wrote {path}")
    return lines


def _run_study(frame: pd.DataFrame, given: Given) -> list[str]:
    if stray := [flag_of(name) for name in (*_SPARSE_OPTIONS, "clusters") if name in given]:
        raise ValueError(f"--study chooses the fit, so it cannot go with {listing(stray, str)}.")
    options = _keywords(frame, given)
    classes = _classes(frame, given)
    resolved = resolve(
        options | {"supplementary": classes + options.get("supplementary", [])}, frame
    )
    excluded = [name for names, _ in _excluded(frame, given, resolved) for name in names]
    record = run_study(
        frame, given.get("components"), classes, _scaling(frame, given), options, excluded
    )

    lines = [str(Study(record)), *_show_reading(record.fit.model.schema, given)]
    targets = [given["report"]] if "report" in given else []
    if "out" in given and len(_out_files(given["out"])) == 1:
        targets.append(given["out"])
    elif "out" in given:
        lines.append(_write_tables(record.fit, _scores(record.fit, classes, None), given["out"]))
    report = StudyReport(record, given.get("title"), given.get("notes", True))
    for path in targets:
        write_document(report.workbook() if is_workbook(path) else report.page(), path)
        lines.append(f"Wrote {path}")
    return lines


def _scaling(frame: pd.DataFrame, given: Given) -> Scaling:
    """Join what the keys' file and the flags say of the scales. A flag's ends win."""
    ends = tuple(given["ends"]) if "ends" in given else None
    score = given.get("score", "mean")
    named = _columns(frame, "reverse", given.get("reverse"))
    if "keys" not in given:
        return Scaling(None, named or None, Scoring(score=score, ends=ends))

    typed = read_keys(given["keys"], list(frame.columns))
    if stray := [name for name in named if not any(name in items for items in typed.keys.values())]:
        raise ValueError(f"--reverse names {listing(stray)}, which is in no scale. Add it to one.")
    reverse = {
        scale: [item for item in items if item in named or item in typed.reverse.get(scale, ())]
        for scale, items in typed.keys.items()
    }
    return Scaling(typed.keys, reverse, Scoring(score=score, ends=ends or typed.ends or None))


def _report_fit(frame: pd.DataFrame, fit: Fit, hue: list[Hashable], given: Given) -> list[str]:
    result = result_of(fit)
    lines = [str(result)]
    sheets = {}
    for name in _columns(frame, "compare", given.get("compare")):
        comparison = result.compare(name)
        lines.append(f"\n{comparison}")
        sheets["Means"] = comparison.means.reset_index()
    clusters = None
    if "clusters" in given:
        count = (
            None if given["clusters"] == "auto" else check_count("--clusters", given["clusters"])
        )
        clusters = cluster(fit, count, None)
        lines.append(f"\n{Clusters(clusters).describe()}")

    scores = _scores(fit, hue, clusters)
    targets = [given["report"]] if "report" in given else []
    if "out" in given and len(_out_files(given["out"])) == 1:
        targets.insert(0, given["out"])
    elif "out" in given:
        lines.append(_write_tables(fit, scores, given["out"]))
    for path in targets:
        report = ResultReport.of(fit, next(iter(hue), None), clusters)
        more = {"Scores": scores, **sheets}
        write_document(report.workbook(more) if is_workbook(path) else report.page(), path)
        lines.append(f"Wrote {path}")
    return lines


def _write_tables(fit: Fit, scores: pd.DataFrame, folder: Path) -> str:
    of_loadings, of_scores = _out_files(folder)
    folder.expanduser().mkdir(parents=True, exist_ok=True)
    write_csv(of_loadings, loadings(fit.model).rename_axis("term").reset_index())
    write_csv(of_scores, scores)
    return f"Wrote {of_loadings} and {of_scores}"


def _scores(fit: Fit, hue: list[Hashable], clusters: ClustersRecord | None) -> pd.DataFrame:
    """Put each row's label, its class and its cluster beside its scores."""
    rows, scores = fit.in_memory("scores")
    labels = rows.index.to_frame(index=False)
    labels.columns = ["row" if name is None else name for name in rows.index.names]
    parts = [labels, fit.model.by_dim(scores, rows.index), rows.sample.of_frame(rows.frame[hue])]
    if clusters is not None:
        parts.append(clusters.labels.to_frame())
    return pd.concat([part.reset_index(drop=True) for part in parts], axis=1)
