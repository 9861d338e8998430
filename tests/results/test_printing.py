"""Small results print their own numbers."""

import numpy as np
import pandas as pd
import pytest

import pcamixpy
from pcamixpy._results.shown import _entry
from tests.support import (
    items,
)


def test_a_parallel_analysis_prints_its_count_its_arches_and_two_more_eigenvalues():
    survey = pcamixpy.datasets.make_questionnaire(random_state=0).dropna()
    found = survey.pcamix.suggest_components(0, n_permutations=10)
    text = " ".join(repr(found).split())
    assert text.startswith(f"Parallel analysis suggests {found.n_components} components")
    assert f"curves in earlier ones: {', '.join(found.arches)}" in text
    assert "missing values" not in text
    last = found.eigenvalues.iloc[found.n_components + len(found.arches) + 1]
    assert text.endswith(f"{last.name} {last['observed']:.3f} {last['threshold']:.3f}")


def test_supplementary_variables_print_their_squared_loadings(patients):
    found = patients.pcamix.fit(1, supplementary="sex", labels={"sex": "<Sex>"}).supplementary
    assert repr(found).split()[-2:] == ["<Sex>", f"{found.squared_loadings.iloc[0, 0]:.3f}"]
    assert "&lt;Sex&gt;" in found._repr_html_()
    assert repr(patients.pcamix.fit().supplementary) == "No supplementary variables."


def test_a_comparison_names_its_classes_and_its_confidence():
    printed = str(items(60, 3).pcamix.fit().compare(pd.Series([0, 1] * 30, name="arm"), 0.9))
    assert "Means by arm, with 90% intervals" in printed
    assert "Pairs that differ at 10%" in printed


def test_a_path_prints_every_tenth_sparsity_and_an_encoding_its_shape():
    frame = items(60, 3)
    assert sum(line[:1].isdigit() for line in str(frame.pcamix.path()).splitlines()) == 11
    assert repr(frame.pcamix.encode()).startswith("Encoding of 60 rows as 3 terms: indicator")


def test_a_mistyped_name_gets_a_hint():
    with pytest.raises(AttributeError, match="Did you mean .?loadings"):
        items(60, 3).pcamix.fit().loadngs  # noqa: B018


@pytest.mark.parametrize(("value", "text"), [(0.0, ""), (np.nan, ""), (0.5, "0.50")])
def test_a_matrix_leaves_zeros_and_hidden_entries_blank(value, text):
    assert _entry(value) == text


def test_parallel_analysis_prints_two_eigenvalues_past_those_that_it_counts():
    text = repr(items(100, 8).pcamix.suggest_components(random_state=0))
    assert "dim3" in text
    assert "dim4" not in text


def test_a_propertys_own_error_is_not_taken_for_a_misspelt_name():
    items(30, 3).pcamix.fit().save("fit.json")
    with pytest.raises(AttributeError) as caught:
        pcamixpy.load("fit.json").scores  # noqa: B018
    assert "Did you mean" not in str(caught.value)
