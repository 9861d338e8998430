"""Shares drawn as bars."""

import pytest

from tests.support import assert_close, items, quietly


def ticks(axis):
    return [label.get_text() for label in axis.get_ticklabels()]


def test_the_even_share_is_one_over_the_variables(small):
    assert small.plot.contributions().lines[-1].get_xdata()[0] == pytest.approx(1 / 6)


def test_a_scree_plot_grows_with_its_bars_and_shows_names_while_they_fit():
    result = items(60, 30).pcamix.fit()
    named = result.rename({1: "size"})
    few, many = named.plot.scree(top=10), named.plot.scree(top=30)
    assert ticks(few.xaxis)[:4] == ["size", "dim2", "3", "4"]
    assert ticks(many.xaxis)[:2] == ticks(result.plot.scree(top=3).xaxis)[::2] == ["1", "3"]
    assert (few.figure.get_figwidth(), many.figure.get_figwidth()) == (6.5, 12)


@pytest.mark.parametrize(("reverse", "note"), [([], ""), (["q3"], "(R): reversed")])
def test_every_items_bar_shows_with_its_value_under_its_scales_reliability(reverse, note):
    with quietly():
        scales = items(60, 5).pcamix.scales(
            {"a": ["q0", "q1"], "b": ["q2", "q3", "q4"]}, reverse=reverse
        )
    ax = scales.plot()
    rests = scales.items["item_rest"]
    assert ticks(ax.yaxis)[0] == f"a, α = {scales.reliability['alpha'].iloc[0]:.2f}"
    assert [float(text.get_text().replace("−", "-")) for text in ax.texts] == rests.round(
        2
    ).tolist()
    assert_close(ax.get_xlim(), [rests.min() - 0.15 if reverse else 0, 1])
    assert_close(ax.get_ylim(), [6.6, -0.6])
    assert ax.get_title("right") == note
