"""Which variables and levels a map has room for."""

from pcamixpy._output.plots.marks import find_marks, strongest
from tests.support import assert_close, items, quietly


def shown(result, count, **options):
    model = result._fit.model
    return strongest(model, find_marks(model, [0, 1], None), count, **options)["label"].tolist()


def test_a_marks_cos2_is_its_share_in_the_plane_and_each_variable_has_its_own_number(small):
    marks = find_marks(small._fit.model, [0, 1], None)
    assert_close(marks["cos2"][: len(small.cos2)], small.cos2.iloc[:, :2].sum(axis=1))
    assert marks["variable"].unique().tolist() == list(range(8))


def test_a_third_of_the_places_go_to_supplementary_marks_however_weak(small):
    best = small.cos2.iloc[:, :2].sum(axis=1).nlargest(4).index.tolist()
    labels = shown(small, 6)
    assert labels[2:] == best
    assert set(labels[:2]) < {"group=a", "group=b", "side"}


def test_a_sparse_fits_selected_variables_come_before_better_represented_ones():
    frame = items(200, 3, strength=9).join(items(200, 3, 1.2, seed=1).add_suffix("b"))
    with quietly():
        result = frame.pcamix.sparse(2, n_variables=2)
    assert set(shown(result, 4)) == set(result.selected.index[result.selected.any(axis=1)])
