"""Classes side by side: their means and their distributions."""

import numpy as np
import pytest
from scipy.stats import norm

import pcamixpy
from pcamixpy._interpret.classes.congruence import CongruenceRecord
from pcamixpy._output.plots.classes import plot_mean_panels
from tests.support import assert_close, items, quietly


def compared(small, by):
    with quietly():
        return small.compare(np.resize(np.array(by, dtype=object), 60))


def test_each_components_mean_lies_in_its_classs_band(small):
    ax = compared(small, list("abcdef")).plot()
    assert_close(
        [bars[0].get_ydata() for bars in ax.containers], np.add.outer([-0.2, 0, 0.2], np.arange(6))
    )
    assert [line.get_ydata()[0] for line in ax.lines[3:]] == [0.5, 1.5, 2.5, 3.5, 4.5]
    assert (ax.get_ylim(), ax.get_title("right")) == ((5.5, -0.5), "")
    assert ax.figure.get_figheight() == pytest.approx(4.02)


def test_a_class_of_one_row_is_said_to_have_no_error(small):
    ax = compared(small, ["a"] + ["b", "c"] * 30).plot()
    assert ax.get_title("right") == "a point with no bar has no estimable error"


@pytest.mark.parametrize(
    ("names", "n_ticks", "rotation"),
    [
        (range(20), 10, 0),
        (["w1", "w2", "w3", "w4"], 4, 0),
        ([f"the wave number {k}" for k in range(4)], 4, 45),
        ([*range(1, 20), 10_000], 10, 45),
    ],
)
def test_ordered_classes_have_at_most_sixteen_ticks_which_slant_if_they_are_long(
    small, names, n_ticks, rotation
):
    ax = compared(small, list(names)).plot()
    labels = ax.get_xticklabels()
    assert (len(labels), labels[0].get_rotation()) == (n_ticks, rotation)
    assert_close(ax.containers[0][0].get_xdata()[:2], [-0.1, 0.9])


@pytest.mark.parametrize(("label", "size"), [("a", (5.77, 2.38)), ("a" * 34, (8.01, 2.86))])
def test_panels_stand_three_abreast_with_the_classes_named_at_the_left(label, size):
    comparison = items(60, 5).pcamix.fit(4).compare(np.arange(60) % 2)
    figure = plot_mean_panels(comparison._record, [label, "b"]).figure
    assert [ax.get_yticklabels()[1].get_text() for ax in figure.axes] == ["b", "", "", "b"]
    assert figure.axes[0].get_ylim() == (1.5, -0.5)
    assert_close(figure.get_size_inches(), size, 0.01)


def test_one_components_curve_is_a_normal_kernel_by_silvermans_rule():
    result = items(60, 3).pcamix.fit(1)
    scores = result.scores["dim1"].to_numpy()
    ax = result.plot(np.where(np.arange(60) < 57, "many", "few"))
    marks, curve = ax.lines
    x, density = curve.get_data()
    assert_close(
        density,
        norm.pdf(x[:, None], scores[:57], 0.9 * scores.std() * 57**-0.2).mean(axis=1),
        0.002,
    )
    assert_close(
        [x[0], x[-1]], [scores.min(), scores.max()] + 0.1 * np.ptp(scores) * np.array([-1, 1]), 0.02
    )
    assert_close(marks.get_xdata(), scores[57:])
    assert len(ax.collections) == 1


def test_a_star_marks_each_phi_under_its_threshold(small):
    record = CongruenceRecord(
        small._fit.model,
        compared(small, ["a", "b"])._record.classes,
        np.array([[0.7, 0.99, 0.99]] * 2),
        np.full((2, 3), 0.9),
        np.zeros((2, 6)),
    )
    congruence = pcamixpy.Congruence(record)
    ax = congruence.plot()
    assert [text.get_text().endswith("*") for text in ax.texts] == [True, False, False] * 2
    assert congruence.differs.to_numpy().tolist() == [[True, False, False]] * 2
    assert ax.collections[0].get_clim() == (0.7, 1)
