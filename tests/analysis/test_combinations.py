"""What must hold under any combination of options. A new option is one line of `OPTIONS`."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from tests.support import (
    assert_close,
    assert_close_up_to_sign,
    assert_same_analysis,
    chunked,
    mixed_frame,
    quietly,
)

AGREE = ["Strongly disagree", "Disagree", "Agree", "Strongly agree"]
OPTIONS = {
    "missing": ["fill", "level", "drop", "pairwise", "impute"],
    "weights": [None, "w"],
    "ordinal": [None, True],
    "supplementary": [None, "c5", ["x0", "r1"]],
    "variable_weights": [None, {"x1": 2, "c4": 0.5}],
    "min_frequency": [None, 0.2],
    "max_levels": [None, 4],
    "passive": [None, None, {"c4": "a", "count": 2}],
    "correlation": ["pearson", "pearson", "polychoric"],
    "codebook": [
        None,
        {"r0": {"levels": AGREE, "values": "0 | 1 | 2 | 3"}, "c6": {"role": "left out"}},
    ],
    "transforms": [None, {"pay": "log"}],
    "psu": [None, "school"],
    "labels": [None, {"x1": "The first measure", "r0": "How far do you agree?"}],
}
ANALYSES = [
    lambda entry_point, **options: entry_point.fit(3, **options),
    lambda entry_point, **options: entry_point.fit(3, **options).rotate(method="promax"),
    lambda entry_point, **options: entry_point.sparse(2, sparsity=0.2, **options),
    lambda entry_point, **options: entry_point.sparse(2, disjoint=True, **options),
    lambda entry_point, **options: entry_point.sparse(2, n_variables=4, polish=True, **options),
    lambda entry_point, **options: entry_point.sparse(2, thorough=True, **options),
]


class Case:
    """A table with missing values, and an analysis of it with random options."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.options = {name: values[rng.integers(len(values))] for name, values in OPTIONS.items()}
        if self.options["missing"] == "impute":
            self.options["correlation"] = "pearson"
        if self.options["missing"] in ("level", "drop"):
            self.options["passive"] = None
        self._analyse = ANALYSES[seed % len(ANALYSES)]
        frame = mixed_frame(seed, 240, 4, 3)
        signal = frame["x1"] / frame["x1"].std()
        for name in ("r0", "r1"):
            frame[name] = pd.qcut(signal + rng.normal(size=240), 4, AGREE).astype(object)
        frame["count"] = pd.qcut(signal + rng.normal(size=240), 3, False)
        frame["pay"] = np.exp((signal - signal.mean() + rng.normal(size=240)) / 3)
        # Sorted rows give chunks unlike means and levels, and weights that go with the answers.
        self.frame = frame.mask(rng.random(frame.shape) < 0.04).sort_values("x1")
        if self.options["psu"]:
            self.frame["school"] = np.arange(240) // 6
        if self.options["weights"]:
            self.frame["w"] = rng.integers(1, 3, 240) * np.where(np.arange(240) < 80, 3, 1)

    def run(self, frame=None, entry_point=None, **changes):
        entry_point = entry_point or (self.frame if frame is None else frame).pcamix
        return self._analyse(entry_point, **self.options | changes)


@pytest.fixture(params=range(30))
def case(request):
    with quietly():
        yield Case(request.param)


def test_the_order_of_rows_and_columns_does_not_matter(case):
    result = case.run()
    assert_same_analysis(case.run(case.frame.sample(frac=1, random_state=0)), result, 1e-7)
    reordered = case.run(case.frame.iloc[:, ::-1])
    assert_close(reordered.squared_loadings, result.squared_loadings, 1e-7)
    assert_close_up_to_sign(reordered.scores, result.scores, 1e-6)


def test_units_do_not_matter(case):
    converted = case.frame.assign(**(1e6 * case.frame.filter(like="x") - 32))
    assert_close(case.run(converted).scores, case.run().scores, 1e-7)


def test_whole_weights_are_repeated_rows(case):
    frame = case.frame.assign(w=case.frame.get("w", 1 + np.arange(240) % 3))
    repeated = frame.loc[frame.index.repeat(frame["w"])].drop(columns="w")
    assert_same_analysis(case.run(frame, weights="w"), case.run(repeated, weights=None), 1e-7)


def test_chunks_give_the_fit_of_one_frame(case):
    if case.options["missing"] == "impute":
        case.options["missing"] = "pairwise"
    if case.options["missing"] == "pairwise":  # chunks have no scores to relate these to
        case.options["supplementary"] = case.options["passive"] = None
    assert_same_analysis(case.run(entry_point=chunked(case.frame, 70)), case.run(), 1e-7)


def test_transform_and_a_saved_result_give_the_same_scores(case):
    result = case.run()
    result.save("result.json")
    loaded = pcamixpy.load("result.json")
    assert_same_analysis(loaded, result, 1e-13)
    assert loaded.summary() == result.summary()
    for name in ("variables", "levels"):
        pd.testing.assert_frame_equal(*(getattr(r.describe(1), name) for r in (loaded, result)))
    for one in (result, loaded):
        assert_close(one.transform(case.frame.iloc[::-1, ::-1]), result.scores)


def test_a_result_s_codebook_repeats_its_reading(case):
    result = case.run()
    result.codebook.to_csv("book.csv")
    told = dict.fromkeys(["ordinal", "supplementary", "weights", "psu", "passive", "max_levels"])
    told["transforms"] = None
    assert_close(case.run(codebook="book.csv", **told).scores, result.scores)
