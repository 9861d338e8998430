"""The tree of clusters."""

import numpy as np
from matplotlib.colors import to_hex

from pcamixpy._output.plots.colours import COLOURS, GREY
from tests.support import items, quietly


def test_branches_have_their_share_of_the_rows_and_their_clusters_colour_below_the_cut():
    frame = items(200, 2, strength=0) + np.repeat([0, 20, 50], [100, 60, 40])[:, None]
    with quietly():
        clusters = frame.pcamix.fit().cluster(3)
    ax = clusters.plot.tree(top=2)
    assert sorted(int(label.get_text()) for label in ax.get_xticklabels()) == [20, 30, 50]
    links = clusters.plot.tree(top=200).collections
    n_links = {to_hex(link.get_color()[0]).upper(): len(link.get_segments()) for link in links}
    assert n_links == {COLOURS[0]: 99, COLOURS[1]: 59, COLOURS[2]: 39, GREY: 2}


def test_a_profiles_columns_have_the_clusters_shares():
    with quietly():
        clusters = (items(100, 2) + np.repeat([0, 20], [70, 30])[:, None]).pcamix.fit().cluster(2)
    assert [label.get_text() for label in clusters.plot.profiles().get_xticklabels()] == [
        "1\n(70%)",
        "2\n(30%)",
        "all",
    ]
