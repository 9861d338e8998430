"""What a study decides, and that its code repeats it."""

import numpy as np
import pandas as pd
import pyreadstat
import pytest

import pcamixpy
from pcamixpy._analysis.study import fitting, recipe
from pcamixpy._core.covariance import missing
from tests.analysis.study.made import decided, repeated
from tests.support import assert_close, items, mixed_frame, quietly


@pytest.fixture
def survey():
    frame = pcamixpy.datasets.make_questionnaire(random_state=0)
    rows = np.arange(len(frame))
    return frame.assign(number=rows + 1, age=20 + rows * 7 % 53, w=1 + rows % 3)


def test_items_get_scales_and_the_classes_are_compared_on_those(survey):
    study = survey.pcamix.study(by="region", weights="w").rename({1: "trust"}).flip("trust")
    assert study.scales.reliability["n_items"].to_dict() == {"trust": 5, "dim2": 4, "dim3": 3}
    roles = study.codebook.loc[["number", "age", "region", "w"], "role"]
    assert roles.tolist() == ["left out", "supplementary", "supplementary", "weight"]
    assert len(study.result.scores) == len(survey)
    assert study.decisions["decision"].is_unique

    names = repeated(study, survey)
    assert names["scales"].scores.equals(study.scales.scores)
    assert names["comparisons"]["region"].tests.equals(study.comparisons["region"].tests)


def test_what_the_user_gives_wins(survey):
    order = ["Strongly agree", "Agree", "Neutral", "Disagree", "Strongly disagree"]
    options = {"missing": "fill", "ordinal": {"sleep well": order}, "supplementary": "play sport"}
    options |= {"weights": survey.pop("w")[::-1], "codebook": {"age": {"role": "active"}}}
    study = survey.pcamix.study(2, **options)
    book = study.codebook
    assert study.result.loadings.shape[1] == 2
    assert book.loc["sleep well", "levels"] == " | ".join(order)
    assert book.loc["walk daily", "kind"] == "ordinal"
    assert book.loc[["play sport", "age"], "role"].tolist() == ["supplementary", "active"]
    assert "Filled cells" in study.result.summary()
    repeated(study, survey)


def test_its_own_codebook_gives_the_same_study(survey):
    study = survey.pcamix.study()
    assert_close(survey.pcamix.study(codebook=study.codebook).result.scores, study.result.scores)


def test_a_mixed_table_is_mended_without_losing_a_row():
    frame = mixed_frame(0, 600, 4, 3)
    rows = np.arange(600)
    frame["x0"] = frame["x0"].mask(rows % 20 == 0, -9999)
    frame["c4"] = frame["c4"].mask(rows % 9 == 0, "Don't know")
    frame["town"] = pd.Categorical(frame["x1"].rank(method="first") // 16)
    frame["c5"] = frame["c5"].mask(rows < 3, "odd")
    frame["c6"] = frame["c6"].mask(rows < 3, "odd")
    frame["rare"] = rows < 3
    study = frame.pcamix.study()
    assert study.scales is None
    assert set(study.result.diagnostics()["check"]) <= {"single variable"}
    assert len(study.result.scores) == 600
    for subject in ("'x0' (-9999)", "Don't know", "Supplementary: 'town'"):
        assert subject in decided(study)
    repeated(study, frame)


def test_rare_levels_are_pooled_or_become_missing_values():
    rows = np.arange(600)
    frame = items(count=3, strength=0).assign(rare=rows < 4)
    frame["lone"] = np.where(rows < 4, "odd", np.resize(["a", "b"], 600))
    frame["several"] = np.where(rows < 40, rows // 4, rows % 2 + 20).astype(str)
    frame.loc[:3, "q0"] += 30
    study = frame.pcamix.study(4)
    assert study.codebook.loc["rare", "role"] == "supplementary"
    assert study.codebook.loc["lone", "missing"] == "odd"
    assert "several=(other)" in study.result.loadings.index
    repeated(study, frame)


def test_no_answer_becomes_a_missing_value_where_that_would_drop_its_row():
    frame = mixed_frame(0, 300)
    frame.loc[:29, "c4"] = "Don't know"
    assert len(frame.pcamix.study(missing="drop").result.scores) == 300


def test_the_count_falls_while_a_scale_has_under_three_items():
    first = items(seed=1)
    pair = items(count=2, seed=2).add(0.45 * first.mean(axis=1), axis=0)
    frame = pd.concat([first, pair.add_prefix("b")], axis=1)
    study = frame.apply(lambda item: pd.qcut(item, 5, False) + 1).pcamix.study()
    assert len(study.scales.keys) == 1
    assert "finds 2 above chance. With more" in " ".join(study.decisions["reason"])


def test_noise_makes_no_scale_and_the_study_says_so_first():
    frame = items(strength=0, seed=3).apply(lambda item: pd.qcut(item, 5, False) + 1)
    study = frame.pcamix.study()
    assert study.scales is None
    assert repr(study).splitlines()[3].startswith("No component stands above chance")


def test_a_labelled_file_keeps_its_codes_and_its_wording():
    frame = items().apply(lambda item: pd.qcut(item, 4, False) + 1.0)
    answers = dict(enumerate(["nikdy", "zřídka", "občas", "často"], 1))
    labels = {
        "column_labels": {"q0": "Spánek"},
        "variable_value_labels": dict.fromkeys(frame, answers),
    }
    pyreadstat.write_sav(frame, "wave.sav", **labels)
    wave = pcamixpy.read_table("wave.sav")
    study = wave.pcamix.study()
    assert_close(study.scales.scores["dim1"], frame.mean(axis=1))
    assert not study.codebook["check"].any()  # The rows confirm the codes.
    assert study.codebook.loc["q0", "label"] == "Spánek"
    repeated(study, wave)


def test_names_that_python_cannot_spell_are_found_by_position(survey):
    survey = survey.rename(columns={"age": pd.Timestamp("2020"), "number": ("a", 1)})
    repeated(survey.pcamix.study(), survey)


def test_columns_of_many_levels_go_before_their_components_are_counted(monkeypatch):
    households = pd.Categorical(np.arange(600) // 6)
    frame = items().assign(home=households, address=households[np.r_[1:600, 0]])
    counted = []
    parallel_analysis = fitting.parallel_analysis

    def watched(data, *arguments, **options):
        counted.append(data)
        return parallel_analysis(data, *arguments, **options)

    monkeypatch.setattr(fitting, "parallel_analysis", watched)
    assert set(frame.pcamix.study().codebook["role"][-2:]) == {"supplementary"}
    assert [len(data.schema.active) for data in counted] == [6]


def test_the_code_keeps_the_weights_as_they_were_and_spells_dates_and_tuples():
    levels = [(0, 1), (1, 2), (2, 3)]
    frame = items(150).apply(lambda item: pd.qcut(item, 3, False).map(levels.__getitem__))
    weights = pd.Series(np.linspace(0.5, 3, 150))
    days = pd.Series(pd.date_range("2024-01-01", periods=15).repeat(10)).dt.date
    study = frame.pcamix.study(weights=weights, psu=days, ordinal=dict.fromkeys(frame, levels))
    weights.iloc[:50] = 9.0
    repeated(study, frame)


def test_excluded_columns_go_whatever_a_codebook_says(survey):
    given = {"codebook": {"play sport": {"role": "active"}}}
    record = recipe.study(survey, None, None, given, excluded=["play sport"])
    assert record.fit.model.schema.codebook["play sport"].role == "left out"


@pytest.mark.parametrize("options", [{"n_components": 7}, {"by": "q0"}])
def test_a_bad_argument_is_refused_before_the_long_steps(options, monkeypatch):
    monkeypatch.setattr(fitting, "parallel_analysis", None)
    with pytest.raises(ValueError, match="rank of the table|too many values"):
        items().pcamix.study(**options)


def test_only_the_columns_that_most_rows_lack_are_set_aside_for_that():
    frame = items(count=5)
    rows = np.arange(600)
    frame["q0"] = frame["q0"].mask(rows % 10 < 3)
    frame["asked"] = items(seed=1)["q0"].where(rows < 270)
    frame["asked too"] = items(seed=2)["q0"].where(rows >= 330)
    roles = frame.pcamix.study().codebook["role"]
    assert roles.index[roles != "active"].tolist() == ["asked", "asked too"]


def test_a_wide_table_gets_short_components():
    frame = pd.concat([items(60, 90, 1.0, seed) for seed in (0, 1)], axis=1, ignore_index=True)
    study = frame.pcamix.study()
    assert study.result.selected.sum().max() <= 50
    assert "reproduce=0.95" in study.code
    assert "to reproduce 95%" in decided(study)
    repeated(study, frame)


def test_the_components_are_counted_without_em(monkeypatch):
    frame = items(100).mask(np.random.default_rng(0).random((100, 6)) < 0.1)
    runs = []
    by_em = missing.by_em
    monkeypatch.setattr(missing, "by_em", lambda *given: runs.append(1) or by_em(*given))
    study = frame.pcamix.study(missing="impute")
    assert len(runs) == 1
    assert "For parallel analysis alone" in study.methods


def test_long_tails_are_transformed_only_where_they_shape_a_component():
    frame = np.exp(0.8 * items(300, 4)).assign(height=1.7 + 0.05 * items(300, 1)["q0"])
    frame.loc[20, "height"] *= 100
    study = frame.pcamix.study()
    assert "Transformed: 'q0' (log), 'q1' (log)" in decided(study)
    (caution,) = study.cautions
    assert "may be a typo: 'height'" in caution
    assert "index 20" in caution
    repeated(study, frame)

    assert "Transformed" not in decided(frame.pcamix.study(transforms={"q0": "log"}))
    calm = items(300).assign(pay=np.exp(items(300, seed=1)["q0"]))
    assert "transforms" not in calm.pcamix.study().code


def test_a_wide_table_is_counted_with_few_shuffles_and_no_pairwise_matrix(monkeypatch):
    monkeypatch.setattr(fitting, "_WIDE", 5)
    monkeypatch.setattr(fitting, "_MANY_TERMS", 5)
    frame = items(100).mask(np.random.default_rng(0).random((100, 6)) < 0.2)
    study = frame.pcamix.study()
    with quietly():
        filled = frame.pcamix.suggest_components(n_permutations=20, random_state=0)
    assert_close(study._record.parallel.threshold, filled.eigenvalues["threshold"].to_numpy())
    assert "missing='pairwise'" in study.code
    assert "For parallel analysis alone, a missing number" in study.methods
