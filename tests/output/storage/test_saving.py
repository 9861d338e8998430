"""Saved and pickled results."""

import datetime as dt
import json
import os
import pickle
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from tests.support import HERE, assert_close, assert_same_analysis, items, quietly

LEVELS = {
    7: [1, "1", 2.5],
    ("a", 1): [("x", 1), ("x", 2), ()],
    2.5: pd.cut([1, 2, 3], [0, 1, 2, np.inf]),
    "dates": pd.date_range("2020", periods=3, tz="Europe/Paris"),
    "spans": pd.interval_range(pd.Timestamp("2020"), periods=3),
    "durations": pd.to_timedelta([-1, 1, 10**15]),
    "periods": pd.period_range("2020", periods=3, freq="Q"),
    pd.Timestamp("2020"): [dt.date(2020, 1, 1), dt.time(12), dt.timedelta(1, 0, 5)],
    "é\n$": [True, Decimal("0.1"), b"\xff"],
}


def fits():
    """One result of each kind, over names and levels of many types."""
    patients = pcamixpy.datasets.load_heart().iloc[:, [0, 1, 7, 9, 13]]
    columns = dict(patients.items())
    for step, (name, levels) in enumerate(LEVELS.items(), start=2):
        codes = (np.arange(270) // step) % 3
        columns[name] = pd.Categorical.from_codes(
            codes, pd.Index(list(levels), tupleize_cols=False)
        )
    columns["word"] = ["yes", "Yes", "no", "no", None] * 53 + ["rare"] * 5
    columns["day"] = pd.Timestamp("2020") + pd.to_timedelta(patients["age"] % 7, "D")
    frame = pd.DataFrame(dict(enumerate(columns.values())))
    frame.columns = pd.Index(list(columns), tupleize_cols=False)
    options = {
        "supplementary": "heart_disease",
        "weights": 1 + np.arange(270) % 2,
        "numeric": "day",
    }
    options.update(missing="level", merge_spellings=True, min_frequency=0.05)
    full = frame.pcamix.fit(3, variable_weights={"age": 2}, **options)
    return frame, {
        "pcamix": full,
        "rotated": full.rotate(2),
        "sparse": frame.pcamix.sparse(2, sparsity=[0.3, 0.2], **options),
        "mfa": frame.pcamix.mfa({1: list(columns)[:4], ("b",): list(columns)[5:]}, **options),
    }


def questionnaire_fits():
    """One result of each kind, with missing values, rating scales and named components."""
    frame = pcamixpy.datasets.load_heart().iloc[:, [0, 1, 3, 4, 7, 9, 13]]
    scale = ["low", "fair", "high"]
    frame = frame.assign(mood=pd.cut(frame["age"] % 9, 3, labels=scale).astype(object))
    frame = frame.mask(np.add.outer(np.arange(270), 3 * np.arange(8)) % 11 == 0)
    options = {"supplementary": "heart_disease", "ordinal": {"mood": scale}, "missing": "pairwise"}
    with quietly():
        full = frame.pcamix.fit(3, **options)
        blocks = {"a": list(frame)[:3], "b": [*list(frame)[3:6], "mood"]}
        return frame, {
            "pcamix": full.rename({"dim1": "strain"}),
            "rotated": full.rotate(2, method="promax"),
            "sparse": frame.pcamix.sparse(2, sparsity=0.2, disjoint=True, **options),
            "mfa": frame.pcamix.mfa(blocks, **options),
        }


def study_fits():
    """One result of each kind, with a design, latent items, passive levels and labels."""
    frame, _ = questionnaire_fits()
    rows = np.arange(270)
    frame = frame.assign(w=1 + rows % 4 / 3, ward=rows // 9, site=rows // 90)
    frame = frame.assign(mood=frame["mood"].mask(rows % 13 == 0, "Don't know"))
    frame.iloc[:2, :8] = np.nan
    options = {"weights": "w", "psu": "ward", "strata": "site", "supplementary": "heart_disease"}
    options |= {"ordinal": {"mood": ["low", "fair", "high"]}, "missing": "pairwise"}
    options |= {"passive": {"mood": "Don't know"}, "labels": {"mood": "How is your mood <today>?"}}
    with quietly():
        full = frame.pcamix.fit(3, correlation="polychoric", **options)
        blocks = {"a": list(frame)[:3], "b": [*list(frame)[3:6], "mood"]}
        return frame, {
            "pcamix": full,
            "rotated": full.rotate(2),
            "sparse": frame.pcamix.sparse(2, disjoint=True, **options),
            "mfa": frame.pcamix.mfa(blocks, **options),
        }


def codebook_fits():
    """One result of each kind, read by a codebook."""
    frame, _ = study_fits()
    mood = {"levels": "low | fair | high", "values": "0 | 1 | 2", "missing": "Don't know"}
    book = {"mood": mood | {"label": "Mood", "battery": "self"}, "w": {"role": "weight"}}
    book |= {"ward": {"role": "psu"}, "site": {"role": "left out"}}
    options = {"codebook": book, "missing": "pairwise", "supplementary": "heart_disease"}
    with quietly():
        full = frame.pcamix.fit(3, **options)
        blocks = {"a": list(frame)[:3], "b": [*list(frame)[3:6], "mood"]}
        return frame, {
            "pcamix": full,
            "rotated": full.rotate(2),
            "sparse": frame.pcamix.sparse(2, n_variables=3, **options),
            "mfa": frame.pcamix.mfa(blocks, **options),
        }


def transformed_fits():
    """One result of each kind, with transforms and value labels."""
    frame = pcamixpy.datasets.load_heart().iloc[:, [0, 1, 3, 4, 7, 9, 13]]
    transforms = dict(zip(frame.columns[[2, 3, 5]], ["normal", "log", "log1p"], strict=True))
    book = {"sex": {"value_labels": "0 = female | 1 = male"}}
    options = {"transforms": transforms, "codebook": book, "supplementary": "heart_disease"}
    full = frame.pcamix.fit(3, **options)
    return frame, {
        "pcamix": full,
        "rotated": full.rotate(2),
        "sparse": frame.pcamix.sparse(2, reproduce=0.9, **options),
        "mfa": frame.pcamix.mfa({"a": list(frame)[:3], "b": list(frame)[3:6]}, **options),
    }


KINDS = ["pcamix", "rotated", "sparse", "mfa"]
OWN_TABLES = ("eigenvalues", "selected", "retained", "sparsity", "block_rv", "block_contributions")


def check_loaded(loaded, result, frame, atol):
    assert type(loaded) is type(result)
    assert_same_analysis(loaded, result, atol)
    assert_close(loaded.transform(frame), result.transform(frame), atol)
    assert loaded.terms.equals(result.terms)
    # The labels of rows are never saved.
    assert loaded.summary() == result.summary().replace(" (index 0, 1)", "")
    for name in OWN_TABLES:
        if hasattr(result, name):
            assert_close(getattr(loaded, name), getattr(result, name), atol)


@pytest.mark.parametrize("kind", KINDS)
def test_a_loaded_result_is_identical(kind):
    frame, results = fits()
    results[kind].save("result.json")
    loaded = pcamixpy.load("result.json")
    check_loaded(loaded, results[kind], frame, 0)
    scores = results[kind].scores
    assert loaded.inverse_transform(scores).equals(results[kind].inverse_transform(scores))
    with pytest.raises(ValueError, match="df="):
        loaded.plot.observations()


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("version", "make"), [(1, fits), (2, questionnaire_fits)])
def test_files_of_every_version_open(version, make, kind):
    frame, results = make()
    loaded = pcamixpy.load(HERE / "saved" / f"v{version}-{kind}.json")
    check_loaded(loaded, results[kind], frame, 1e-7)


@pytest.mark.parametrize("kind", KINDS)
def test_version_3_keeps_the_tests_and_the_cut_offs(kind):
    frame, results = study_fits()
    loaded, result = pcamixpy.load(HERE / "saved" / f"v3-{kind}.json"), results[kind]
    with quietly():
        check_loaded(loaded, result, frame, 1e-7)
        pd.testing.assert_frame_equal(*(one.describe(alpha=1).levels for one in (loaded, result)))
        pd.testing.assert_frame_equal(*(one.outliers(df=frame[:30]) for one in (loaded, result)))


@pytest.mark.parametrize("kind", KINDS)
def test_version_4_keeps_the_codebook(kind):
    frame, results = codebook_fits()
    loaded = pcamixpy.load(HERE / "saved" / f"v4-{kind}.json")
    with quietly():
        check_loaded(loaded, results[kind], frame, 1e-7)
    fields = ["label", "role", "kind", "levels", "values", "missing", "battery"]
    assert loaded.codebook[fields].equals(results[kind].codebook[fields])
    assert loaded.codebook.loc["mood", "values"] == "0 | 1 | 2"


@pytest.mark.parametrize("kind", KINDS)
def test_version_5_keeps_the_transforms_and_the_value_labels(kind):
    frame, results = transformed_fits()
    loaded, result = pcamixpy.load(HERE / "saved" / f"v5-{kind}.json"), results[kind]
    check_loaded(loaded, result, frame, 1e-7)
    fields = ["transform", "value_labels"]
    assert loaded.codebook[fields].equals(result.codebook[fields])
    pd.testing.assert_frame_equal(
        *(one.inverse_transform(result.scores) for one in (loaded, result))
    )


@pytest.mark.parametrize(
    ("reason", "goal", "share"),
    [
        ("as given", "sparsity", None),
        ("the sparsest fit on the grid that retains 72.5%", "retain", 0.725),
        ("the fewest variables found that retain 80%", "fewest", 0.8),
        ("n_variables=3", "n_variables", None),
    ],
)
def test_an_older_sparse_fit_gets_the_goal_that_its_words_tell(reason, goal, share):
    record = json.loads((HERE / "saved" / "v4-sparse.json").read_text())
    Path("old.json").write_text(json.dumps(record | {"sparsity_reason": reason}))
    pcamixpy.load("old.json").save("new.json")
    saved = json.loads(Path("new.json").read_text())
    assert (saved["goal"], saved["share"]) == (goal, share)


def test_an_older_file_gets_the_codebook_that_it_implies():
    book = pcamixpy.load(HERE / "saved" / "v3-pcamix.json").codebook
    mood = book.loc["mood", ["levels", "values", "missing"]]
    assert mood.tolist() == ["low | fair | high", "1 | 2 | 3", "Don't know"]
    assert book.loc[["w", "ward", "site"], "role"].tolist() == ["weight", "psu", "stratum"]


def test_an_older_file_counts_its_levels_if_it_had_no_weights():
    frame, _ = questionnaire_fits()
    counts = pcamixpy.load(HERE / "saved" / "v2-pcamix.json").describe(alpha=1).levels["count"]
    assert counts["sex=1"] == (frame["sex"] == 1).sum()
    with pytest.warns(pcamixpy.PCAmixWarning, match="Fit it again"):
        weighted = pcamixpy.load(HERE / "saved" / "v1-pcamix.json").describe(alpha=1)
    assert weighted.levels["count"].isna().all()


@pytest.mark.parametrize("kind", KINDS)
def test_results_pickle_with_their_rows(kind):
    frame, results = fits()
    copy = pickle.loads(pickle.dumps(results[kind]))
    check_loaded(copy, results[kind], frame, 0)
    assert copy.scores.equals(results[kind].scores)


def test_paths_and_stability_pickle(heart):
    with quietly():
        path, stable = heart.pcamix.path(), heart.pcamix.stability(sparsity=0.2, n_resamples=3)
    assert pickle.loads(pickle.dumps(path)).at(0.2).loadings.equals(stable.result.loadings)
    assert pickle.loads(pickle.dumps(stable)).frequency.equals(stable.frequency)


def test_no_row_is_saved(heart):
    names = [f"patient-{i}" for i in range(2700)]
    frame = pd.concat([heart] * 10).set_axis(names).assign(name=names)
    with quietly():
        frame.pcamix.fit().save("long.json")
    heart.pcamix.fit().save("short.json")
    assert "patient-" not in Path("long.json").read_text()
    assert os.path.getsize("long.json") < 1.1 * os.path.getsize("short.json")


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "", "cut short"),
        (lambda text: "[1, 2]", "not a result saved by pcamixpy"),
        (lambda text: json.dumps({**json.loads(text), "version": 6}), "version 6.*Upgrade"),
        (lambda text: json.dumps({**json.loads(text), "projection": [[1]]}), "damaged"),
        (lambda text: text.replace('"active"', '"x"'), "damaged"),
        (lambda text: text.replace('"weight": 1.0', '"weight": NaN', 1), "damaged"),
        (lambda text: text.replace('"weight": 1.0', '"weight": -1', 1), "damaged"),
        (lambda text: text.replace('"scale": ', '"scale": -', 1), "damaged"),
    ],
)
def test_bad_files(heart, spoil, message):
    path = Path("result.json")
    heart.pcamix.fit().save(path)
    path.write_text(spoil(path.read_text()))
    with pytest.raises(ValueError, match=message):
        pcamixpy.load(path)


@pytest.mark.skipif(os.name != "posix", reason="permissions are those of POSIX")
def test_a_private_file_is_never_readable_by_others(heart, monkeypatch):
    modes = []
    monkeypatch.setattr(os, "fsync", lambda file: modes.append(os.fstat(file).st_mode & 0o777))
    Path("result.json").touch(0o640)
    heart.pcamix.fit().save("result.json")
    assert (modes, os.stat("result.json").st_mode & 0o777) == ([0o600], 0o640)


def test_a_failed_save_leaves_the_old_file(heart, monkeypatch):
    def full_disk(_):
        raise OSError("No space left on device")

    Path("result.json").write_text("old")
    with pytest.raises(ValueError, match="Cannot save the name or level"):
        heart.assign(kind=[int, str] * 135).pcamix.fit().save("result.json")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="No space"):
        heart.pcamix.fit().save("result.json")
    assert [path.read_text() for path in Path().iterdir()] == ["old"]


def test_a_loaded_result_judges_a_rare_level_as_the_fit_did():
    frame = items(500).assign(kind=["rare"] * 20 + ["common"] * 480)
    result = frame.pcamix.fit()
    result.save("result.json")
    pd.testing.assert_frame_equal(
        pcamixpy.load("result.json").outliers(df=frame), result.outliers()
    )
