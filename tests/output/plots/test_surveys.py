"""Plots of what surveys have: many waves, tick boxes, rare levels and weights."""

import numpy as np
import pandas as pd
import pytest

from pcamixpy._table.guesses.yes import no_and_yes
from tests.support import assert_close, items, quietly


def labelled(ax):
    return {text.get_text() for text in ax.texts}


def test_every_wave_has_its_own_colour_on_a_bar():
    waves = pd.Series([f"wave {1 + at % 31}" for at in range(len(items()))], name="wave")
    ax = items().pcamix.fit().plot(hue=waves)
    assert len(np.unique(ax.collections[0].get_facecolors(), axis=0)) == 31
    ticks = [text.get_text() for text in ax.figure.axes[1].get_yticklabels()]
    assert (ticks[:2], ticks[-1]) == (["wave 1", "wave 4"], "wave 31")
    assert ax.get_legend() is None


def test_a_yes_or_no_is_drawn_once():
    result = (items() > 0).assign(sex=np.where(items()["q0"] > 1, "f", "m")).pcamix.fit()
    assert labelled(result.plot.levels()) == {f"q{at}=True" for at in range(6)} | {"sex=f", "sex=m"}
    assert len(labelled(result.plot.levels(both_levels=True))) == 14


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        (["Oui", "Non"], 1),
        (["Not mentioned", "Mentioned"], 0),
        ([0, 1], 0),
        ([1, 2], -1),
        (["No car", "Van"], -1),
    ],
)
def test_which_level_says_no(levels, expected):
    pair = no_and_yes(levels)
    assert (levels.index(pair[0]) if pair else -1) == expected


def test_the_map_has_the_levels_that_contribute_most():
    rng = np.random.default_rng(0)
    noisy = np.tile(items(), 3) + rng.normal(size=(len(items()), 18))
    frame = pd.DataFrame(np.digitize(noisy, [-2.6, 0, 0.3])).add_prefix("q").astype("category")
    result = frame.pcamix.fit()
    leading = result.level_contributions.max(axis=1).nlargest(12).index
    assert labelled(result.plot.levels(top=12)) == set(leading)
    assert set(result.cos2.sum(axis=1).nlargest(12).index) != set(leading)


def test_a_common_yes_counts_with_its_rare_no():
    frame = items()
    frame = (frame > 0).assign(q0=frame["q0"] > -2, twin=frame["q0"] > -1.9)
    with quietly():
        result = frame.pcamix.fit()
    leading = result.contributions.max(axis=1).nlargest(2).index
    assert labelled(result.plot.levels(top=2)) == {f"{name}=True" for name in leading}


def test_a_piles_area_follows_the_weights():
    frame = items()[["q0", "q1"]] > 0
    weights = np.where(frame["q0"], 3, 1)
    ax = frame.pcamix.fit(weights=weights).plot()
    areas, mass = (
        ax.collections[0].get_sizes(),
        pd.Series(weights).groupby([frame["q0"], frame["q1"]]).sum(),
    )
    assert_close(np.sort(areas) / areas.sum(), np.sort(mass) / mass.sum())


def test_a_disjoint_fit_does_not_claim_a_sparsity_of_zero():
    with quietly():
        plain, sparse = (
            items().pcamix.sparse(disjoint=True, **one) for one in ({}, {"sparsity": 0.2})
        )
    assert "at most\n" in plain.summary()
    assert "at most; 0.2 (as given)" in sparse.summary()


def test_a_heat_map_keeps_its_cells_at_the_width_of_a_journals_column():
    labels = {f"q{at}": f"{at} things that the council could do better" for at in range(6)}
    ax = items().pcamix.fit(3, labels=labels).plot.loadings(figsize=(3.5, 4))
    ax.figure.canvas.draw()
    boxes = [text.get_window_extent() for text in ax.get_xticklabels()]
    assert boxes[0].x1 < boxes[1].x0
