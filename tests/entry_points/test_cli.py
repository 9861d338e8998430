"""The `pcamix` command."""

import inspect
import os
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy._cli import demo, main
from pcamixpy._cli.flags import _first_sentence, _numbers_or_word, build_parser
from pcamixpy._cli.run import _transforms
from tests.support import (
    assert_close,
    with_holes,
)


@pytest.fixture
def run(capsys):
    def run(line):
        try:
            status = main(line.split())
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def frame():
    frame = pcamixpy.datasets.load_heart(labels=True).assign(w=1 + np.arange(270) % 2)
    frame.to_csv("heart.csv", index=False)
    return frame


def test_no_arguments_run_the_heart_analysis():
    done = subprocess.run([sys.executable, "-m", "pcamixpy"], capture_output=True, check=True)
    out, picture = done.stdout.decode(errors="replace"), Path("pcamix-heart.png").resolve()
    assert all(text in out for text in ("35.41%", "27.77%", "0.86", str(picture)))
    assert not done.stderr
    assert plt.imread(picture).std() > 0.05


def test_transforms_are_typed_as_pairs_or_as_auto(run, frame):
    transforms = {"age": "log", "oldpeak": "log1p"}
    _, out, _ = run("heart.csv --transforms age=log oldpeak=log1p")
    assert repr(pcamixpy.read_table("heart.csv").pcamix.fit(transforms=transforms)) in out
    assert run("heart.csv --transforms auto")[0] == 0
    assert "pairs such as income=log" in run("heart.csv --transforms log")[2]


def test_a_full_analysis(run, frame):
    status, out, err = run(
        "heart.csv --components 3 --sparsity 0.3 --hue heart_disease --weights w "
        "--supplementary age sex --categorical number_vessels --out results --report heart.html"
    )
    options = {"supplementary": ["heart_disease", "age", "sex"], "categorical": "number_vessels"}
    expected = frame.pcamix.sparse(3, sparsity=0.3, weights="w", **options)
    assert (status, err) == (0, "")
    assert repr(expected) in out
    assert_close(pd.read_csv("results/loadings.csv", index_col="term"), expected.loadings)
    scores = pd.read_csv("results/scores.csv", index_col="row")
    assert scores.pop("heart_disease").tolist() == frame["heart_disease"].tolist()
    assert_close(scores, expected.scores)
    assert Path("heart.html").read_text(encoding="utf-8").count("<img") == 7


def test_formulas_stay_text_in_the_output(run, heart):
    frame = heart.rename(columns={"age": "=1+1", "sex": "@hue"})
    frame["@hue"] = frame["@hue"].cat.rename_categories(["+a", "-b"])
    frame.to_csv("odd.csv", index=False)
    assert run("odd.csv --hue @hue --out .")[0] == 0
    assert pd.read_csv("loadings.csv")["term"][0] == "'=1+1"
    scores = pd.read_csv("scores.csv")
    assert set(scores["'@hue"]) == {"'+a", "'-b"}
    assert scores["dim1"].min() < 0


def test_warnings_are_lines_that_name_flags(run, heart):
    with_holes(heart).to_csv("holed.csv", index=False)
    status, _, err = run("holed.csv")
    assert (status, len(err.splitlines())) == (0, 1)
    assert err.startswith("pcamix: warning: Filled 80 missing cells")
    assert "--missing" in err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("absent.csv", "no file absent.csv"),
        ("heart.csv --hue disease", "--hue names 'disease'"),
        ("heart.csv --components 99", "--components 99 is more than the rank"),
        ("heart.csv --components many", "invalid int"),
        ("heart.csv --sparsity 2", "must lie in [0, 1]"),
        ("heart.csv --weights sex", "must hold numbers"),
        ("heart.csv --out heart.csv", "heart.csv"),
        ("heart.csv --report absent/a.html", "folder does not exist"),
        ("heart.csv --report .", "it is a folder"),
        ("--components 3", "need a FILE"),
    ],
)
def test_errors_are_one_line(run, frame, line, message):
    status, _, err = run(line)
    assert status != 0
    assert len(err.splitlines()) == 1
    assert message in err


@pytest.mark.parametrize(
    "line",
    ["scores.csv --out .", "heart.csv --report new/../heart.csv", "heart.csv --report scores.csv"],
)
def test_the_input_is_never_overwritten(run, frame, line):
    os.link("heart.csv", "scores.csv")
    before = Path("heart.csv").read_bytes()
    status, _, err = run(line)
    assert (status, "is the input file" in err) == (1, True)
    assert Path("heart.csv").read_bytes() == Path("scores.csv").read_bytes() == before


def test_help(run):
    status, out, _ = run("--help")
    assert status == 0
    assert all(text in out for text in ("--sparsity S", "--report OUT.html", "examples:"))


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("--disjoint --ordinal", {"disjoint": True, "ordinal": True}),
        ("--n-variables 3 --ordinal walk_daily", {"n_variables": 3, "ordinal": "walk_daily"}),
        (
            "--n-variables 3 2 --group walk_daily region",
            {"n_variables": [3, 2], "groups": {"a": ["walk_daily", "region"]}},
        ),
    ],
)
@pytest.mark.parametrize("missing", ["pairwise", "impute"])
def test_a_questionnaire(run, flags, options, missing):
    survey = pcamixpy.datasets.make_questionnaire(random_state=0)
    survey.columns = survey.columns.str.replace(" ", "_")
    survey.to_csv("survey.csv", index=False)
    status, out, err = run(f"survey.csv --missing {missing} {flags}")
    assert (status, err) == (0, "")
    assert repr(survey.pcamix.sparse(missing=missing, **options)) in out


def test_clusters_reach_the_report_the_scores_and_a_workbook(run, frame):
    expected = frame.pcamix.fit(weights="w").cluster(3).labels.tolist()
    status, out, _ = run("heart.csv --weights w --clusters 3 --out . --report heart.html")
    assert (status, "Cluster 3" in out) == (0, True)
    assert "Cluster 3" in Path("heart.html").read_text(encoding="utf-8")
    assert pd.read_csv("scores.csv")["cluster"].tolist() == expected
    assert run("heart.csv --weights w --clusters 3 --out results.xlsx")[0] == 0
    assert (
        pd.read_excel("results.xlsx", "Scores", engine="openpyxl")["cluster"].tolist() == expected
    )
    assert "sharpest elbow" in run("heart.csv --clusters")[1]


def test_every_option_has_a_flag():
    calls = (pd.DataFrame().pcamix.sparse, pcamixpy.read_table)
    options = {name for call in calls for name in list(inspect.signature(call).parameters)[1:]}
    assert options <= vars(build_parser().parse_args([])).keys()


def test_derived_flags_reach_the_fit(run, frame):
    status, out, _ = run(
        "heart.csv --retain 0.7 --max-levels 4 --variable-weights age=2 --mu equal"
    )
    options = {"retain": 0.7, "max_levels": 4, "variable_weights": {"age": 2}, "mu": "equal"}
    assert status == 0
    assert repr(pcamixpy.read_table("heart.csv").pcamix.sparse(**options)) in out
    assert "in --exclude" in run("heart.csv --types --exclude age")[1]


def test_a_study(run, frame):
    status, out, err = run("heart.csv --study --by heart_disease --weights w --report heart.docx")
    expected = pcamixpy.read_table("heart.csv").pcamix.study(by="heart_disease", weights="w")
    assert (status, err) == (0, "")
    assert repr(expected) in out
    assert Path("heart.docx").read_bytes()[:2] == b"PK"
    assert "Left out: 'age'" in run("heart.csv --study --exclude age --components 2")[1]
    assert "cannot go with --sparsity" in run("heart.csv --study --sparsity 0.2")[2]


@pytest.mark.parametrize(("typed", "value"), [("0.3", 0.3), ("0.3,0.1", [0.3, 0.1])])
def test_one_number_stays_one_and_several_make_a_list(typed, value):
    assert _numbers_or_word(typed) == value


def test_a_flags_help_is_the_first_sentence_of_its_option():
    def call():
        """Fit.

        share : float
            Keep 5% of
            the `rows`. Then more.
        """

    assert _first_sentence("share", call) == "Keep 5%% of the rows"


def test_a_transform_without_a_column_is_refused_among_good_ones():
    with pytest.raises(ValueError, match="pairs such as income=log"):
        _transforms(pd.DataFrame({"a": [1]}), ["a=log", "log"])


def test_the_demos_panels_share_limits_that_hold_every_row(monkeypatch):
    figures = []
    monkeypatch.setattr(plt.Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    demo.run_demo(Path("heart.png"))
    left, right = figures[0].axes
    for ax in (left, right):
        assert_close(ax.viewLim.get_points(), left.viewLim.get_points())
        points = ax.collections[0].get_offsets()
        assert ax.viewLim.count_contains(points) == len(points) == 270
    heart = pcamixpy.datasets.load_heart().drop(columns="heart_disease")
    first, second, _ = heart.pcamix.sparse(3, sparsity=0.35).selected.sum()
    assert right.get_title().endswith(f"{first} and {second} variables")
