"""The sparsity path, and the sparsity that `retain` picks from it."""

import pytest

from pcamixpy._core.factor import dense
from pcamixpy._core.moments.matrix import TermMatrix
from tests.support import assert_close, assert_same_analysis, items


@pytest.mark.parametrize("options", [{}, {"method": "deflation"}, {"polish": True, "mu": "equal"}])
def test_at_equals_sparse(heart, options):
    path = heart.pcamix.path(3, sparsities=[0.3, 0.1], **options)
    assert path.retained.index.tolist() == [0.1, 0.3]
    for sparsity in (0.3, 0.123, [0.3, 0.2, 0.1]):
        expected = heart.pcamix.sparse(3, sparsity=sparsity, **options)
        assert_same_analysis(path.at(sparsity), expected, 0)
        assert_close(path.at(sparsity).scores, expected.scores, 0)
    assert_close(path.proportion.loc[0.3], path.at(0.3).explained_variance["proportion"])
    assert path.retained[0.3] == pytest.approx(path.at(0.3).retained)


def test_polish_converges_and_gains_along_the_whole_path(heart):
    plain, polished = heart.pcamix.path(3), heart.pcamix.path(3, polish=True)
    assert (polished.retained >= plain.retained - 1e-9).all()
    assert polished.n_selected.equals(plain.n_selected)


def test_the_rows_are_summed_and_decomposed_once(heart, monkeypatch):
    calls = []
    gram, decompose = TermMatrix.gram, dense._decompose
    monkeypatch.setattr(TermMatrix, "gram", lambda *args: calls.append("sum") or gram(*args))
    monkeypatch.setattr(dense, "_decompose", lambda C: calls.append("decompose") or decompose(C))
    heart.pcamix.path(3).at(0.2)
    assert calls == ["sum", "decompose"]


@pytest.mark.parametrize("retain", [0.6, 0.7, 0.8, 0.95, 1])
def test_no_sparsity_gives_the_fewest_variables_that_retain_enough(heart, retain):
    path, result = heart.pcamix.path(3), heart.pcamix.sparse(3, retain=retain)
    assert result.retained >= retain - 1e-9
    enough = path.n_selected[path.retained >= retain - 1e-9]
    assert result.selected.sum().sum() == enough.sum(axis=1).min()
    assert f"{result.sparsity:g} (the sparsest fit on the grid" in repr(result)


def test_the_default_lets_no_component_vanish():
    frame = items(count=8, strength=3)
    path, result = frame.pcamix.path(), frame.pcamix.sparse()
    whole = path.n_selected[(path.retained >= 0.8) & path.n_selected.all(axis=1)]
    assert result.selected.any().all()
    assert result.selected.sum().sum() == whole.sum(axis=1).min()


def test_the_search_goes_past_a_dip_in_the_path(heart):
    retained = heart.pcamix.path(3).retained
    peak = retained.diff().loc[0.4:0.55].idxmax()
    assert retained.loc[:peak].min() < retained[peak] - 0.01
    assert heart.pcamix.sparse(3, retain=retained[peak]).sparsity >= peak


@pytest.mark.parametrize("grid", [[], [0.1, 2], [[0.1]]])
def test_bad_grids(heart, grid):
    with pytest.raises(ValueError, match="sparsities must"):
        heart.pcamix.path(sparsities=grid)
