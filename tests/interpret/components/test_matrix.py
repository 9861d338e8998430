"""`component_matrix`."""

import numpy as np
import pytest

from pcamixpy._interpret.components.matrix import matrix_note
from tests.designs import rating_items
from tests.support import assert_close, items


def test_it_holds_r_and_eta_with_blanks_under_the_cut(heart):
    result = heart.pcamix.fit(3)
    table, squares = result.component_matrix(sort=False), result.squared_loadings
    assert_close(table.iloc[:, :3] ** 2, squares)
    assert_close(table.loc[result.correlations.index].iloc[:, :3], result.correlations)
    assert_close(table["communality"], squares.sum(axis=1))
    cut = result.component_matrix(cut=0.5)
    assert cut.iloc[:, :3].notna().equals((squares >= 0.25).loc[cut.index])
    assert cut["dim1"].abs()[:5].is_monotonic_decreasing
    assert "NaN" not in repr(cut) + cut._repr_html_()


def test_an_oblique_rotation_gives_its_pattern_and_keeps_the_communality():
    result = rating_items().pcamix.fit()
    rotated = result.rotate(method="oblimin")
    table = rotated.component_matrix(sort=False)
    assert_close(table.iloc[:, :2], rotated.pattern)
    assert_close(table["communality"], result.squared_loadings.sum(axis=1))


def test_a_sparse_fit_shows_its_selection_in_the_table_and_the_heat_map(heart):
    result = heart.pcamix.sparse(3, sparsity=0.3)
    table = result.component_matrix().iloc[:, :3]
    assert (table != 0).equals(result.selected.loc[table.index])
    ax = result.plot.loadings(values="pattern", sort=True, unselected=True)
    assert [label.get_text() for label in ax.get_yticklabels()] == list(table.index)
    assert_close(ax.collections[0].get_array().filled(0).reshape(table.shape), table)


def test_the_matrix_explains_its_blanks_and_prints_beside_text(heart):
    matrix = heart.pcamix.sparse(3, sparsity=0.35).component_matrix(cut=0.3)
    note = " ".join(repr(matrix).split())
    assert "A blank means that the variable was not selected" in note
    assert "it can reach k − 1" in note
    assert "NaN" not in matrix.to_latex()
    assert r"max\_heart\_rate" in matrix.to_latex()
    matrix["wording"] = "Some words"
    assert "Some words" in repr(matrix)


@pytest.mark.parametrize(("levels", "n_sentences"), [([0.5, 1.5], 0), ("ab", 1), ("abc", 2)])
def test_the_note_speaks_of_nominal_variables_only_as_far_as_there_are_any(levels, n_sentences):
    model = items(60, 3).assign(x=np.resize(list(levels), 60)).pcamix.fit()._fit.model
    assert matrix_note(model).count("nominal variable") == n_sentences
